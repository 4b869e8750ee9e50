package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.edit.RowWriter;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.database.Database;
import io.modelstore.internal.Mapped;
import io.modelstore.internal.value.Scalars;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Adds the rows of a file to a model's table, with the checks that a row from a form gets. */
final class ModelRows {

    private static final Pattern THOUSANDS_OR_FRACTION = Pattern.compile("\\s*[-+]?[1-9]\\d{0,2}\\.\\d{3}\\s*");

    private ModelRows() {}

    static long insert(Database database, Choices choices, ChosenRows rows) {
        if (choices.mode() != Choices.Mode.ADD) {
            throw new Refusal(
                    400,
                    "Table '" + choices.table() + "' belongs to a model, so a file can only add rows to it. Choose"
                            + " that, or import the file in the application.");
        }
        boolean markIsPoint = choices.reading().get("decimalMark").equals(".");
        List<String> doubtful = markIsPoint ? List.of() : decimalColumns(database, choices.table(), rows);
        Iterable<Map<String, ?>> checked = () -> Mapped.from(rows.iterator(), row -> requireClear(row, doubtful));
        return new RowWriter(database, choices.table()).insertAll(checked);
    }

    /** Decimals are stored as text, so the importer has not weighed their marks. */
    private static List<String> decimalColumns(Database database, String table, ChosenRows rows) {
        ModelTables.Model model = ModelTables.of(database).model(table).orElse(null);
        if (model == null) {
            return List.of();
        }
        return rows.types().keySet().stream()
                .filter(column -> model.fieldOf(column)
                        .map(field -> field.shape().path("kind").asString(""))
                        .filter(Scalars.DECIMAL_KINDS::contains)
                        .isPresent())
                .toList();
    }

    private static Map<String, ?> requireClear(Map<String, ?> row, List<String> decimalColumns) {
        for (String column : decimalColumns) {
            if (row.get(column) instanceof String text
                    && THOUSANDS_OR_FRACTION.matcher(text).matches()) {
                throw new Refusal(
                        400,
                        "The point in " + text + " of column '" + column + "' may stand for thousands. If it does not,"
                                + " set the decimal mark to the point; if it does, write the numbers without it.");
            }
        }
        return row;
    }
}
