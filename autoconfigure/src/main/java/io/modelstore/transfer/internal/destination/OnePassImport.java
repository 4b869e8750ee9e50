package io.modelstore.transfer.internal.destination;

import io.modelstore.database.Table;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.MisjudgedException;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import java.util.List;
import java.util.OptionalLong;

/**
 * Fills a new table from a file of which only the start has been read. Most files go on as they begin, and so are read
 * once. For any other the write is undone, and the usual import, which reads the file through first, has the last word.
 */
public final class OnePassImport {

    private final Progress listener;
    private long rowsReported = -1;
    private double fractionReported;

    public OnePassImport(Progress listener) {
        this.listener = listener;
    }

    /** The number of rows, or nothing if the write was undone. */
    public OptionalLong tryToFill(Table table, RowFile file) {
        try {
            TableImport rows = new TableImport(file, List.of(), file.settings, this::report);
            return OptionalLong.of(rows.write(table::insertAll));
        } catch (MisjudgedException | BadFileException undone) {
            return OptionalLong.empty();
        }
    }

    private void report(long rows, double fraction) {
        rowsReported = rows;
        fractionReported = fraction;
        listener.advanced(rows, fraction);
    }

    /** For the import that follows a failed attempt. It is silent until it has caught up, so progress never goes back. */
    public Progress restOfProgress() {
        return (rows, fraction) -> {
            boolean firstAtTheEnd = fraction == 1 && fractionReported < 1;
            if (rows > rowsReported || firstAtTheEnd) {
                report(rows, fraction);
            }
        };
    }
}
