package io.modelstore.database;

import io.modelstore.database.internal.ddl.TransformSpec;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes to a table's definition. Columns go by their present names. Each method changes this object and returns it. */
public final class Transform {

    private final TransformSpec spec = new TransformSpec();

    /** No changes yet. */
    public Transform() {}

    /** Changes a column's type. Values that can be read as that type are converted, and the rest stay as they are. */
    public Transform type(String column, ColumnType type) {
        spec.types.put(column, ApiTypes.toInternal(type));
        return this;
    }

    /** Renames a column, also in indexes, triggers, views and the search index. */
    public Transform rename(String column, String newName) {
        spec.renames.put(column, newName);
        return this;
    }

    /** Drops columns, with the indexes and keys that hold no others. */
    public Transform drop(String... columns) {
        spec.drops.addAll(List.of(columns));
        return this;
    }

    /** Adds a column. */
    public Transform add(ColumnDefinition column) {
        spec.additions.add(column.spec());
        return this;
    }

    /** Sets the primary key. With no names, the table is left with its row id. */
    public Transform primaryKey(String... columns) {
        spec.primaryKey = List.of(columns);
        return this;
    }

    /** Sets whether a column refuses nulls. */
    public Transform notNull(String column, boolean required) {
        spec.notNull.put(column, required);
        return this;
    }

    /** Sets a column's default; null removes it. */
    public Transform defaultValue(String column, @Nullable Object value) {
        spec.defaults.put(column, Optional.ofNullable(value).map(ColumnDefinition::literalDefault));
        return this;
    }

    /** Sets a default that SQLite computes for each row. */
    public Transform defaultExpression(String column, String sql) {
        spec.defaults.put(column, Optional.of(ColumnDefinition.expressionDefault(sql)));
        return this;
    }

    /** Puts these columns first. */
    public Transform order(String... columns) {
        spec.order = List.of(columns);
        return this;
    }

    /** Adds a foreign key, which every row must already satisfy. */
    public Transform addForeignKey(ForeignKey key) {
        spec.addedKeys.add(ApiTypes.toInternal(key));
        return this;
    }

    /** Drops the foreign keys that include a column. */
    public Transform dropForeignKey(String column) {
        spec.droppedKeys.add(column);
        return this;
    }

    /** Sets whether SQLite refuses values of the wrong type. */
    public Transform strict(boolean value) {
        spec.strict = value;
        return this;
    }

    TransformSpec spec() {
        return spec;
    }
}
