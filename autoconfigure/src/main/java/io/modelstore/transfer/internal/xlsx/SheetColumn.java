package io.modelstore.transfer.internal.xlsx;

import io.modelstore.database.ColumnType;
import org.jspecify.annotations.Nullable;

/** What the cells of one column turned out to be, over the whole sheet. */
public final class SheetColumn {

    private static final long EXACT_IN_A_DOUBLE = 1L << 53;

    public String name = "";

    final int index;

    private long numbers;
    private long texts;
    private long firstTextLine;
    private boolean fraction;
    private boolean hugeInteger;

    SheetColumn(int index) {
        this.index = index;
    }

    /** This column's cell of a row, which may end before it. */
    public @Nullable Object cellOf(@Nullable Object[] row) {
        return index < row.length ? row[index] : null;
    }

    void see(@Nullable Object cell, long line) {
        if (cell instanceof Number number) {
            numbers++;
            if (Cells.narrowest(number) instanceof Long whole) {
                hugeInteger |= whole > EXACT_IN_A_DOUBLE || whole < -EXACT_IN_A_DOUBLE;
            } else {
                fraction = true;
            }
        } else if (cell instanceof Boolean) {
            numbers++;
        } else if (!Cells.isBlank(cell) && texts++ == 0) {
            firstTextLine = line;
        }
    }

    boolean isEmpty() {
        return numbers + texts == 0;
    }

    /** The line of the first cell, such as "n/a", that is text in a column of mostly numbers; or 0. */
    public long lineOfTextAmongNumbers() {
        return numbers >= texts ? firstTextLine : 0;
    }

    /** The type that loses no value. Text stays text, whatever it looks like. */
    public ColumnType type() {
        if (texts > 0 || numbers == 0 || (fraction && hugeInteger)) {
            return ColumnType.TEXT;
        }
        return fraction ? ColumnType.REAL : ColumnType.INTEGER;
    }
}
