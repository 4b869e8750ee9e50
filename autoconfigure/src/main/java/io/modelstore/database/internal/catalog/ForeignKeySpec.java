package io.modelstore.database.internal.catalog;

import io.modelstore.connection.internal.text.SqlText;
import java.util.List;

/**
 * A foreign key, as a table has it or is to get it. The other table and columns are empty while they are yet to be
 * found. The actions are SQL, such as {@code SET NULL}.
 */
public record ForeignKeySpec(
        List<String> columns, String otherTable, List<String> otherColumns, String onDelete, String onUpdate) {

    public static final String NO_ACTION = "NO ACTION";

    /** A key from these columns to a table that is yet to be named. */
    public static ForeignKeySpec of(String... columns) {
        return new ForeignKeySpec(List.of(columns), "", List.of(), NO_ACTION, NO_ACTION);
    }

    public ForeignKeySpec to(String table, String... targets) {
        return new ForeignKeySpec(columns, table, List.of(targets), onDelete, onUpdate);
    }

    public boolean pointsTo(String table) {
        return SqlText.fold(otherTable).equals(SqlText.fold(table));
    }
}
