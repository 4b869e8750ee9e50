package io.modelstore.database;

import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Changes to a table's definition. Columns go by their present names. Each method changes this object and returns it. */
public final class Transform {

    final Map<String, ColumnType> types = new LinkedHashMap<>();
    final Map<String, String> renames = new LinkedHashMap<>();
    final List<String> drops = new ArrayList<>();
    final List<ColumnDefinition> additions = new ArrayList<>();
    final Map<String, Boolean> notNull = new LinkedHashMap<>();
    final Map<String, Optional<Clause>> defaults = new LinkedHashMap<>();
    final List<ForeignKey> addedKeys = new ArrayList<>();
    final List<String> droppedKeys = new ArrayList<>();
    List<String> order = List.of();

    @Nullable
    List<String> primaryKey;

    @Nullable
    Boolean strict;

    /** No changes yet. */
    public Transform() {}

    /** Changes a column's type. Values that can be read as that type are converted, and the rest stay as they are. */
    public Transform type(String column, ColumnType type) {
        types.put(column, type);
        return this;
    }

    /** Renames a column, also in indexes, triggers, views and the search index. */
    public Transform rename(String column, String newName) {
        renames.put(column, newName);
        return this;
    }

    /** Drops columns, with the indexes and keys that hold no others. */
    public Transform drop(String... columns) {
        drops.addAll(List.of(columns));
        return this;
    }

    /** Adds a column. */
    public Transform add(ColumnDefinition column) {
        additions.add(column);
        return this;
    }

    /** Sets the primary key. With no names, the table is left with its row id. */
    public Transform primaryKey(String... columns) {
        primaryKey = List.of(columns);
        return this;
    }

    /** Sets whether a column refuses nulls. */
    public Transform notNull(String column, boolean required) {
        notNull.put(column, required);
        return this;
    }

    /** Sets a column's default; null removes it. */
    public Transform defaultValue(String column, @Nullable Object value) {
        defaults.put(column, Optional.ofNullable(value).map(ColumnDefinition::literalDefault));
        return this;
    }

    /** Sets a default that SQLite computes for each row. */
    public Transform defaultExpression(String column, String sql) {
        defaults.put(column, Optional.of(ColumnDefinition.expressionDefault(sql)));
        return this;
    }

    /** Puts these columns first. */
    public Transform order(String... columns) {
        order = List.of(columns);
        return this;
    }

    /** Adds a foreign key, which every row must already satisfy. */
    public Transform addForeignKey(ForeignKey key) {
        addedKeys.add(key);
        return this;
    }

    /** Drops the foreign keys that include a column. */
    public Transform dropForeignKey(String column) {
        droppedKeys.add(column);
        return this;
    }

    /** Sets whether SQLite refuses values of the wrong type. */
    public Transform strict(boolean value) {
        strict = value;
        return this;
    }
}
