package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.csv.CsvDialect.Quoting;
import io.modelstore.transfer.internal.source.BadFileException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a file, as one dialect reads them.
 *
 * @param broken whether the dialect could read no further, or the text was cut off inside quotes
 */
record CsvSample(List<RowShape> rows, long quotedCells, boolean broken) {

    /** How quotes are written is settled over the whole file. Here the way that reads most rows will do. */
    static CsvSample of(List<String> lines, long linesAbove, CsvDialect dialect) {
        String text = String.join("\n", lines);
        CsvSample best = read(text, linesAbove, dialect);
        if (best.broken && text.contains("\\" + dialect.quote())) {
            best = best.orLonger(read(text, linesAbove, dialect.with(Quoting.BACKSLASH)));
        }
        if (best.broken && dialect.delimiter() == '\t') {
            best = best.orLonger(read(text, linesAbove, dialect.with(Quoting.NONE)));
        }
        return best;
    }

    private CsvSample orLonger(CsvSample other) {
        return other.rows.size() > rows.size() ? other : this;
    }

    private static CsvSample read(String text, long linesAbove, CsvDialect dialect) {
        CsvRecords records = new CsvRecords(new StringReader(text), dialect, linesAbove);
        List<RowShape> rows = new ArrayList<>();
        try {
            while (rows.size() < TitleRows.SAMPLE_ROWS) {
                @Nullable String[] cells = records.next();
                if (cells == null) {
                    break;
                }
                rows.add(RowShape.of(
                        records.line(), records.line() + lineEnds(cells), cells, CsvRecords.isSpaced(cells)));
            }
            return new CsvSample(rows, records.quotedCells(), false);
        } catch (BadFileException wrongDialectOrCutOff) {
            return new CsvSample(rows, records.quotedCells(), true);
        }
    }

    private static long lineEnds(@Nullable String[] cells) {
        return Arrays.stream(cells)
                .filter(cell -> cell != null && cell.indexOf('\n') >= 0)
                .mapToLong(cell ->
                        String.valueOf(cell).chars().filter(c -> c == '\n').count())
                .sum();
    }
}
