package io.modelstore.transfer.internal.csv;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Notices a row of totals at the end of a CSV file or a sheet. The row is kept, since it may be data after all. */
public final class TotalsRow {

    /** A few notes may follow the totals. */
    private static final int LAST_ROWS = 4;

    /** A long row holds no totals, and would cost much memory to keep. */
    private static final int LONGEST_ROW = 20_000;

    private static final Pattern LABEL = Pattern.compile(
            "(?iuU)\\W*((grand|sub|overall)[ -]?)?(totals?|totale|totales|totaal|totalt|totaux|sum|summe|summa|suma"
                    + "|soma|somme|(ins)?gesamt(summe|betrag|ergebnis)?|razem|celkem|toplam|yhteensä|итого|всего"
                    + "|合計|合计|総計|总计|總計|합계)\\b.{0,30}");

    private final @Nullable String[][] rows = new String[LAST_ROWS][];
    private final long[] lines = new long[LAST_ROWS];
    private long seen;
    private long withoutFirstCell;

    /** Sees the next row below the header. Numbers are given as text, and a blank cell as null. */
    public void see(@Nullable String[] cells, long line) {
        int characters = 0;
        for (String cell : cells) {
            characters += cell == null ? 0 : cell.length();
        }
        see(cells, line, characters);
    }

    /** For a reader that has counted the row's characters already. */
    void see(@Nullable String[] cells, long line, long characters) {
        int slot = (int) (seen++ % LAST_ROWS);
        rows[slot] = characters > LONGEST_ROW ? new String[0] : cells;
        lines[slot] = line;
        if (cells.length == 0 || cells[0] == null || "".equals(cells[0])) {
            withoutFirstCell++;
        }
    }

    /** What to tell the user, once all rows are seen. */
    public Optional<String> notice() {
        // The first row has nothing to sum up.
        for (long row = seen - 1; row >= Math.max(1, seen - LAST_ROWS); row--) {
            int slot = (int) (row % LAST_ROWS);
            RowShape shape = RowShape.of(lines[slot], rows[slot]);
            if (isLabelled(shape) || (row == seen - 1 && isOnlyNumbers(shape))) {
                return Optional.of("Line " + lines[slot] + " looks like a row of totals, and was imported like any"
                        + " other; to leave it out, stop after " + row + " rows (limit, --stop-after).");
            }
        }
        return Optional.empty();
    }

    private static boolean isLabelled(RowShape row) {
        String label = filled(row).stream().findFirst().orElse("");
        return LABEL.matcher(label).matches() && row.hasFigure();
    }

    /** The sums may also stand alone, in the only row that has no first cell. */
    private boolean isOnlyNumbers(RowShape row) {
        boolean alone = seen > 2 && withoutFirstCell == 1 && row.cell(0).isEmpty();
        return alone && row.filled() > 0 && filled(row).stream().allMatch(RowShape::isNumber);
    }

    private static List<String> filled(RowShape row) {
        return row.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    }
}
