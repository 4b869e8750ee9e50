package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.DecodedText;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.MisjudgedException;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A CSV file, which is read through once for its columns and what they hold. */
public final class CsvFile extends RowFile {

    private static final int CHUNK_CHARACTERS = 8192;
    private static final int ROWS_OF_A_START = 4096;

    public final List<CsvColumn> columns;

    /** Whether even the header is quoted, so that quotes do not tell an empty text from none. */
    public final boolean quotesEverything;

    private final DecodedText text;
    private final boolean fenced;
    private final long linesAbove;
    private final CsvDialect dialect;

    /** Null if the whole file was surveyed. */
    private final @Nullable CsvSurvey surveyOfStart;

    public CsvFile(DecodedText text, Format format, ImportSettings settings, List<String> notices) throws IOException {
        this(text, format, settings, notices, /* byItsStart= */ false);
    }

    /** Goes by the first rows, and reads the others only as they are used; see {@link #isPresumed}. */
    public static CsvFile byItsStart(DecodedText text, Format format, ImportSettings settings, List<String> notices)
            throws IOException {
        return new CsvFile(text, format, settings, notices, /* byItsStart= */ true);
    }

    private CsvFile(DecodedText text, Format format, ImportSettings settings, List<String> notices, boolean byItsStart)
            throws IOException {
        super(text.input(), format, settings, notices);
        this.text = text;
        String start = head(text, CsvLayout.HINT_CHARACTERS);
        String hint = CsvLayout.hintIn(start);
        fenced = settings.skipLines == null && CsvLayout.opensFence(start);
        int skipped = Math.max(fenced || !hint.isEmpty() ? 1 : 0, Objects.requireNonNullElse(settings.skipLines, 0));
        String sample = head(below(skipped), CsvLayout.SAMPLE_CHARACTERS);
        if (fenced) {
            sample = sample.replace("\n" + CsvLayout.FENCE, "\n");
            notices.add("Skipped the lines of backticks around the rows; to keep them, set the lines to skip"
                    + " (skipLines, --skip-lines) to 0.");
        }
        CsvLayout layout = CsvLayout.detect(sample, skipped, hint, format, settings, notices);
        linesAbove = layout.linesAbove();
        CsvSurvey survey = byItsStart
                ? surveyStart(layout.dialect())
                : QuoteStyles.settle(layout.dialect(), settings.quote != null, tried -> survey(tried, settings.limit));
        surveyOfStart = byItsStart ? survey : null;
        dialect = survey.dialect;
        columns = survey.columns;
        headerLine = survey.headerLine;
        quotesEverything = survey.quotesEverything;
        notices.addAll(survey.notices);
    }

    private CsvSurvey survey(CsvDialect tried, long rows) {
        return CsvSurvey.of(start(tried), tried, settings, rows);
    }

    /** A smaller file gains nothing, and it takes the whole file to settle odd quotes. */
    private CsvSurvey surveyStart(CsvDialect tried) {
        CsvSurvey survey = survey(tried, ROWS_OF_A_START);
        if (!survey.isWhole() || survey.rows < ROWS_OF_A_START || survey.hasOddQuotes()) {
            throw new MisjudgedException();
        }
        return survey;
    }

    @Override
    public boolean isPresumed() {
        return surveyOfStart != null;
    }

    @Override
    public Charset encoding() {
        return text.charset();
    }

    /** What stands between cells; empty if each line is one cell. */
    public String delimiter() {
        return dialect.delimiter() == CsvDialect.NO_DELIMITER ? "" : String.valueOf(dialect.delimiter());
    }

    /** The rows below the header. One may have fewer cells than there are columns, or more if those are blank. */
    public Iterator<@Nullable String[]> rows(Progress progress) {
        CsvRecords records = start(dialect);
        if (surveyOfStart != null) {
            return iterate(
                    new ConfirmedRows(surveyOfStart, CsvSurvey.begin(records, dialect, settings))::next, progress);
        }
        if (settings.header) {
            records.header();
        }
        return iterate(() -> next(records), progress);
    }

    private @Nullable String @Nullable [] next(CsvRecords records) {
        @Nullable String[] cells = records.next();
        if (cells != null) {
            line = records.line();
        }
        return cells;
    }

    private CsvRecords start(CsvDialect chosen) {
        CsvRecords records = Input.io(() -> new CsvRecords(below(linesAbove), chosen, linesAbove));
        if (fenced) {
            records.expectFence();
        }
        return records;
    }

    /** The text that follows so many lines. */
    private Reader below(long lines) throws IOException {
        if (lines == 0) {
            return text.restart();
        }
        PushbackReader reader = new PushbackReader(text.restart(), CHUNK_CHARACTERS);
        char[] chunk = new char[CHUNK_CHARACTERS];
        long passed = 0;
        char last = '\n';
        for (int read = reader.read(chunk); read >= 0; read = reader.read(chunk)) {
            for (int i = 0; i < read; i++) {
                boolean endsSameLine = chunk[i] == '\n' && last == '\r';
                if (passed == lines && !endsSameLine) {
                    reader.unread(chunk, i, read - i);
                    return reader;
                }
                last = chunk[i];
                if (isLineEnd(last) && !endsSameLine) {
                    passed++;
                }
            }
        }
        long total = isLineEnd(last) ? passed : passed + 1;
        if (total < lines) {
            throw new BadFileException("The file ends after line " + total + ", so " + lines
                    + " lines cannot be skipped. Check the lines to skip (skipLines, --skip-lines).");
        }
        return reader;
    }

    private static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r';
    }
}
