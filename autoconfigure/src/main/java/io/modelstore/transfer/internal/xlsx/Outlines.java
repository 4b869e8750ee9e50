package io.modelstore.transfer.internal.xlsx;

import static java.util.Objects.requireNonNull;

import io.modelstore.transfer.internal.csv.RowShape;
import io.modelstore.transfer.internal.csv.TitleRows;
import io.modelstore.transfer.internal.xlsx.StoredSheet.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet as the rules for titles and totals, which it shares with CSV, take them. */
final class Outlines {

    private static final int CHARACTERS_SEEN = 80;

    private Outlines() {}

    /** Those rules ask where the figures stand, but not what they are. */
    static @Nullable String[] of(@Nullable Object[] cells) {
        @Nullable String[] outline = new String[cells.length];
        for (int i = 0; i < cells.length; i++) {
            Object cell = cells[i];
            if (cell instanceof Number || cell instanceof Boolean) {
                outline[i] = "0";
            } else if (cell != null) {
                String text = Cells.text(cell).strip();
                outline[i] = text.substring(0, Math.min(text.length(), CHARACTERS_SEEN));
            }
        }
        return outline;
    }

    /** The first rows, without the margin on their left. */
    static List<RowShape> ofFirstRows(StoredSheet sheet) {
        long count = Math.min(sheet.size(), TitleRows.SAMPLE_ROWS);
        int margin = marginOf(sheet, count);
        List<RowShape> shapes = new ArrayList<>();
        Supplier<@Nullable Row> rows = sheet.from(0);
        int widest = 0;
        while (shapes.size() < count) {
            Row row = requireNonNull(rows.get());
            @Nullable String[] cells = of(Arrays.copyOfRange(row.cells(), margin, row.cells().length));
            RowShape shape = RowShape.of(row.number(), cells);
            widest = Math.max(widest, shape.width());
            // A sheet leaves out the empty cells at the end of a row, which fits the header above it all the same.
            int size = shape.filled() > 1 ? widest : shape.width();
            shape = RowShape.of(row.number(), Arrays.copyOf(cells, size));
            boolean banner = shape.filled() == 1 && sheet.merged.containsKey(row.number());
            shapes.add(banner ? setOff(shape) : shape);
        }
        return shapes;
    }

    /** A lone merged cell tells a title as surely as an empty line below it. */
    private static RowShape setOff(RowShape row) {
        return new RowShape(row.line(), row.line() - 1, row.cells(), row.filled(), row.width(), row.prose());
    }

    private static int marginOf(StoredSheet sheet, long count) {
        int margin = Integer.MAX_VALUE;
        Supplier<@Nullable Row> rows = sheet.from(0);
        for (int i = 0; i < count; i++) {
            @Nullable Object[] cells = requireNonNull(rows.get()).cells();
            int blank = 0;
            while (Cells.isBlank(cells[blank])) {
                blank++;
            }
            margin = Math.min(margin, blank);
        }
        return margin;
    }
}
