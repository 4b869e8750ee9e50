package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.ColumnType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the user has chosen for an upload.
 *
 * @param existingTable the table that gets the rows, or empty for a new one
 * @param newTable the name of that new one
 * @param columns by their names in the file, so that a correction outlasts a change of the options
 */
record Choices(ReadOptions reading, String existingTable, String newTable, Mode mode, Map<String, Column> columns) {

    /** What happens to the rows of an existing table. */
    enum Mode {
        ADD("Add the rows; a key that is taken is an error"),
        IGNORE("Add the rows whose key is new"),
        UPSERT("Update the rows whose key is taken, and add the others"),
        TRUNCATE("Delete all the table's rows first");

        final String label;

        Mode(String label) {
            this.label = label;
        }
    }

    /**
     * The corrections of one column.
     *
     * @param name null if it is not renamed
     * @param type null if it is detected
     */
    record Column(@Nullable String name, @Nullable ColumnType type, boolean isKey, boolean isLeftOut) {
        static final Column UNCHANGED = new Column(null, null, false, false);
    }

    static Choices initial(String existingTable, String newTable) {
        return new Choices(ReadOptions.of(new Link("", List.of())), existingTable, newTable, Mode.ADD, Map.of());
    }

    /** The choices that a form states. Its columns are numbered as they were shown. */
    Choices after(Link form, List<PlannedColumn> shown) {
        Map<String, Column> corrected = new HashMap<>(columns);
        Set<String> keys = Set.copyOf(form.all("key"));
        Set<String> leftOut = Set.copyOf(form.all("leaveOut"));
        for (int i = 0; i < shown.size(); i++) {
            PlannedColumn column = shown.get(i);
            Column before = column(column.source());
            String number = String.valueOf(i);
            String name = nameAfter(form.all("name" + i), column.name(), before.name());
            ColumnType type = typeAfter(form.all("type" + i), before.type());
            corrected.put(column.source(), new Column(name, type, keys.contains(number), leftOut.contains(number)));
        }
        String tableName =
                form.all("newTable").isEmpty() ? newTable : form.get("newTable").strip();
        Mode chosen = form.get("mode").isEmpty() ? Mode.ADD : constant(Mode.values(), form.get("mode"));
        return new Choices(ReadOptions.of(form), form.get("existingTable"), tableName, chosen, corrected);
    }

    private static @Nullable String nameAfter(List<String> field, String shown, @Nullable String before) {
        // A browser drops the line ends from a text field, which is no correction by the user.
        if (field.isEmpty() || field.get(0).equals(shown.replaceAll("[\r\n]", ""))) {
            return before;
        }
        return field.get(0).isBlank() ? null : field.get(0).strip();
    }

    private static @Nullable ColumnType typeAfter(List<String> field, @Nullable ColumnType before) {
        if (field.isEmpty()) {
            return before;
        }
        return field.get(0).isEmpty() ? null : constant(ColumnType.values(), field.get(0));
    }

    private static <E extends Enum<E>> E constant(E[] constants, String name) {
        return Arrays.stream(constants)
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Refusal(400, "'" + name + "' is none of " + Arrays.toString(constants) + "."));
    }

    Column column(String source) {
        return columns.getOrDefault(source, Column.UNCHANGED);
    }

    boolean makesTable() {
        return existingTable.isEmpty();
    }

    String table() {
        return makesTable() ? newTable : existingTable;
    }

    /** Whether a preview with the other choices shows the columns that these would give. */
    boolean givesSameColumnsAs(Choices other) {
        return reading.equals(other.reading) && existingTable.equals(other.existingTable);
    }
}
