package io.modelstore.store.internal.copy;

import io.modelstore.schema.internal.Names;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A table, in terms that both engines can build.
 *
 * @param name its name
 * @param columns the columns that a row has values for, in their order
 * @param primaryKey the columns of its primary key, if it has one
 * @param references its foreign keys
 * @param indexes its indexes, but for those of the primary key and the search
 * @param searchColumns the columns of a model's search index
 * @param lastId the highest id that it has given out, if it counts them
 */
public record TableLayout(
        String name,
        List<Column> columns,
        List<String> primaryKey,
        List<Reference> references,
        List<Index> indexes,
        List<String> searchColumns,
        @Nullable Long lastId) {

    /**
     * One column.
     *
     * @param name its name
     * @param fileType the type that a file declares for it
     * @param content what it holds. Where a shape is recorded, that tells more
     * @param required whether it refuses nulls
     * @param defaultValue its default, in stored form
     */
    public record Column(
            String name,
            String fileType,
            Content content,
            boolean required,
            @Nullable Object defaultValue) {}

    /**
     * What a type such as {@code NUMERIC(10,2)} declares.
     *
     * @param precision the number of digits
     * @param scale how many of them follow the point
     */
    public record Digits(int precision, int scale) {

        private static final Pattern IN_TYPE = Pattern.compile("\\(\\s*([1-9]\\d?)\\s*,\\s*(\\d\\d?)\\s*\\)");

        public static Optional<Digits> of(String type) {
            return IN_TYPE.matcher(type)
                    .results()
                    .map(found -> new Digits(Integer.parseInt(found.group(1)), Integer.parseInt(found.group(2))))
                    .filter(digits -> digits.scale <= digits.precision)
                    .findFirst();
        }
    }

    /** What a column holds, as far as that can be told without a class. */
    public enum Content {
        /** 0 and 1. */
        BOOLEAN,
        INTEGER,
        REAL,
        /** Integers and reals that stand for decimal numbers. */
        DECIMAL,
        /** The same, all of which fit the digits that the file's type declares. */
        FIXED_POINT,
        TEXT,
        /** Text such as {@code 2024-03-01}. */
        DATE,
        /** Text such as {@code 2024-03-01 12:00:00}. */
        TIMESTAMP,
        BYTES
    }

    /**
     * A foreign key.
     *
     * @param columns its columns
     * @param target the table that it refers to
     * @param targetColumns the columns there, in the same order
     * @param actions what follows those in standard SQL, such as {@code " ON DELETE CASCADE"}
     */
    public record Reference(List<String> columns, String target, List<String> targetColumns, String actions) {

        /** The standard SQL for a key's actions, each of which is such as {@code SET NULL}. */
        public static String actions(String onDelete, String onUpdate, boolean deferred) {
            return action("DELETE", onDelete)
                    + action("UPDATE", onUpdate)
                    + (deferred ? " DEFERRABLE INITIALLY DEFERRED" : "");
        }

        private static String action(String event, String action) {
            return action.equals("NO ACTION") ? "" : " ON " + event + " " + action;
        }
    }

    /**
     * An index of plain columns.
     *
     * @param name its name in a file
     * @param columns its columns
     * @param descending those of them that it sorts downwards
     * @param unique whether it refuses duplicates
     */
    public record Index(String name, List<String> columns, List<String> descending, boolean unique) {

        /** An index that follows a class. */
        public static Index managed(String table, List<String> columns, boolean unique) {
            String name =
                    "_modelstore_" + (unique ? "unique_" : "index_") + table + "(" + String.join(",", columns) + ")";
            return new Index(name, columns, List.of(), unique);
        }
    }

    public List<String> columnNames() {
        return columns.stream().map(Column::name).toList();
    }

    public Optional<Column> column(String columnName) {
        return columns.stream()
                .filter(column -> Names.same(column.name(), columnName))
                .findFirst();
    }

    /** The same table, to read just some of its columns. */
    TableLayout withOnly(List<String> names) {
        List<Column> chosen = names.stream()
                .map(chosenName -> column(chosenName).orElseThrow())
                .toList();
        return new TableLayout(name, chosen, primaryKey, references, indexes, searchColumns, lastId);
    }

    /** Whether it holds ModelStore's own records, and none of the user's rows. */
    public boolean isBookkeeping() {
        return name.startsWith("_modelstore_");
    }

    /** Whether its primary key is one column of integers, which then gives the order of its rows. */
    public boolean hasIntegerKey() {
        return primaryKey.size() == 1 && column(primaryKey.get(0)).orElseThrow().content() == Content.INTEGER;
    }
}
