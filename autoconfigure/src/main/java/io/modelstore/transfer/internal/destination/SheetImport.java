package io.modelstore.transfer.internal.destination;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.ColumnType;
import io.modelstore.internal.Mapped;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.text.NumberText;
import io.modelstore.transfer.internal.xlsx.Cells;
import io.modelstore.transfer.internal.xlsx.SheetColumn;
import io.modelstore.transfer.internal.xlsx.XlsxFile;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet as values for the columns of a table. */
final class SheetImport {

    final Map<String, ColumnType> types = new LinkedHashMap<>();

    private final XlsxFile sheet;
    private final ColumnType[] kinds;

    /** The fixed types are those of the table's columns and those that the user set, by folded name. */
    SheetImport(XlsxFile sheet, Names names, Map<String, ColumnType> fixed) {
        this.sheet = sheet;
        Map<String, String> matched =
                names.match(sheet.columns.stream().map(column -> column.name).toList());
        for (SheetColumn column : sheet.columns) {
            String name = matched.getOrDefault(column.name, column.name);
            ColumnType given = fixed.get(SqlText.fold(name));
            ColumnType detected = sheet.settings.detectTypes ? column.type() : ColumnType.TEXT;
            types.put(name, given == null ? detected : given);
            if (column.lineOfTextAmongNumbers() > 0 && given != ColumnType.TEXT && sheet.settings.detectTypes) {
                sheet.notices.add("Column '" + column.name + "' has numbers, but line "
                        + column.lineOfTextAmongNumbers() + " has text, which is kept as it is.");
            }
        }
        kinds = types.values().toArray(ColumnType[]::new);
    }

    /** Each row's values, in the order of {@link #types}. */
    Iterator<@Nullable Object[]> rows(Progress progress) {
        return Mapped.from(sheet.rows(progress), cells -> {
            @Nullable Object[] values = new Object[kinds.length];
            for (int i = 0; i < kinds.length; i++) {
                SheetColumn column = sheet.columns.get(i);
                Object cell = column.cellOf(cells);
                values[i] = cell == null ? null : value(cell, column, kinds[i]);
            }
            return values;
        });
    }

    private @Nullable Object value(Object cell, SheetColumn column, ColumnType type) {
        if (type != ColumnType.TEXT && cell instanceof Boolean truth) {
            return truth ? 1L : 0L;
        }
        if (type != ColumnType.TEXT && cell instanceof Number number) {
            return type == ColumnType.REAL ? real(number, column) : Cells.narrowest(number);
        }
        String text = Cells.text(cell);
        if (type == ColumnType.INTEGER || type == ColumnType.REAL) {
            return textAmongNumbers(text, column, type);
        }
        return text.isEmpty() && sheet.settings.emptyAsNull ? null : text;
    }

    private Number real(Number number, SheetColumn column) {
        if (number instanceof Long && !NumberText.fitsDouble(number.toString())) {
            throw tooManyDigits(column);
        }
        return number.doubleValue();
    }

    /** SQLite would make a number of such text by its own rules, and round it. */
    private @Nullable Object textAmongNumbers(String text, SheetColumn column, ColumnType type) {
        if (Cells.isBlank(text)) {
            return null;
        }
        String plain = Cells.numberIn(text, sheet.settings.decimalMark);
        if (plain == null && NumberText.plain(text, '.') != null && sheet.settings.decimalMark == null) {
            throw new BadFileException(sheet.line, column.name, CellParser.AMBIGUOUS_NUMBER);
        }
        if (plain == null) {
            return text;
        }
        if (type == ColumnType.INTEGER && NumberText.isWhole(plain) && NumberText.fitsLong(plain)) {
            return Long.valueOf(plain);
        }
        if (!NumberText.fitsDouble(plain)) {
            throw tooManyDigits(column);
        }
        return Double.valueOf(plain);
    }

    private BadFileException tooManyDigits(SheetColumn column) {
        return new BadFileException(
                sheet.line, column.name, "the number has more digits than its column keeps. Make the column TEXT.");
    }
}
