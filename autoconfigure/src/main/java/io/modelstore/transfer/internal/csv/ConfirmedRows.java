package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.MisjudgedException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** Surveys a file while its rows are used, and does not let them end unless it finds what the first rows showed. */
final class ConfirmedRows {

    /** Only the comparison at the end counts. Those before it save the rest of a write that would be undone. */
    private static final int ROWS_BETWEEN_COMPARISONS = 8192;

    private final CsvSurvey.Findings expected;
    private final long rowsOfStart;
    private final CsvSurvey ofAll;

    /** The second survey has read no more than the header. */
    ConfirmedRows(CsvSurvey ofStart, CsvSurvey ofAll) {
        this.expected = ofStart.findings();
        this.rowsOfStart = ofStart.rows;
        this.ofAll = ofAll;
    }

    /** The next row, or null at the end. */
    @Nullable
    String @Nullable [] next() {
        @Nullable String[] cells = read();
        boolean due = ofAll.rows > rowsOfStart && ofAll.rows % ROWS_BETWEEN_COMPARISONS == 0;
        if ((cells == null || due) && !ofAll.findings().equals(expected)) {
            throw new MisjudgedException();
        }
        return cells;
    }

    private @Nullable String @Nullable [] read() {
        try {
            return ofAll.next();
        } catch (UncheckedIOException e) {
            throw e.getCause() instanceof CharacterCodingException ? new MisjudgedException() : e;
        }
    }
}
