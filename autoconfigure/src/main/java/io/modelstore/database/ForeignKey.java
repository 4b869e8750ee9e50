package io.modelstore.database;

import java.util.List;

/**
 * A foreign key, as a table has it or is to get it.
 *
 * @param columns the referring columns
 * @param otherTable the table they point to; empty to guess it, so that {@code author_id} finds {@code authors}
 * @param otherColumns the columns they point to; empty for that table's primary key
 * @param onDelete what a delete of the target does
 * @param onUpdate what a change of the target's key does
 */
public record ForeignKey(
        List<String> columns, String otherTable, List<String> otherColumns, Action onDelete, Action onUpdate) {

    /** What happens to the referring rows. */
    public enum Action {
        NO_ACTION,
        RESTRICT,
        CASCADE,
        SET_NULL,
        SET_DEFAULT
    }

    /** A key from these columns to a table that is yet to be named, or guessed. */
    public static ForeignKey of(String... columns) {
        return new ForeignKey(List.of(columns), "", List.of(), Action.NO_ACTION, Action.NO_ACTION);
    }

    /** Names the table and, if they are not its primary key, the columns. */
    public ForeignKey to(String table, String... targetColumns) {
        return new ForeignKey(columns, table, List.of(targetColumns), onDelete, onUpdate);
    }

    /** Sets what a delete of the target does. */
    public ForeignKey onDelete(Action action) {
        return new ForeignKey(columns, otherTable, otherColumns, action, onUpdate);
    }

    /** Sets what a change of the target's key does. */
    public ForeignKey onUpdate(Action action) {
        return new ForeignKey(columns, otherTable, otherColumns, onDelete, action);
    }
}
