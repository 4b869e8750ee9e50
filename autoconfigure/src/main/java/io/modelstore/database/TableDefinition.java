package io.modelstore.database;

import io.modelstore.connection.internal.text.SqlText;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects what a new table is to have. Each method changes this object and returns it. */
public final class TableDefinition {

    final List<ColumnDefinition> columns = new ArrayList<>();
    final List<ForeignKey> foreignKeys = new ArrayList<>();
    final List<IndexDefinition> indexes = new ArrayList<>();
    List<String> primaryKey = List.of();
    boolean strict;

    /** An empty definition. */
    public TableDefinition() {}

    /** Adds a plain column. */
    public TableDefinition column(String name, ColumnType type) {
        return column(ColumnDefinition.of(name, type));
    }

    /** Adds a column. */
    public TableDefinition column(ColumnDefinition column) {
        columns.add(column);
        return this;
    }

    /** Sets the primary key. A single name that is no column adds an integer column that numbers the rows. */
    public TableDefinition primaryKey(String... names) {
        primaryKey = List.of(names);
        return this;
    }

    /** Adds a foreign key. */
    public TableDefinition foreignKey(ForeignKey key) {
        foreignKeys.add(key);
        return this;
    }

    /** Adds an index. */
    public TableDefinition index(IndexDefinition index) {
        indexes.add(index);
        return this;
    }

    /** Makes SQLite refuse values of the wrong type. */
    public TableDefinition strict() {
        strict = true;
        return this;
    }

    /** A copy in which these columns follow the declared ones, and give their types to those that have none. */
    TableDefinition completedBy(Map<String, ColumnType> found) {
        TableDefinition copy = new TableDefinition();
        Map<String, ColumnDefinition> all = new LinkedHashMap<>();
        columns.forEach(column -> all.put(SqlText.fold(column.name), column));
        found.forEach((name, type) -> all.merge(
                SqlText.fold(name), ColumnDefinition.of(name, type), (declared, plain) -> declared.orType(type)));
        copy.columns.addAll(all.values());
        copy.foreignKeys.addAll(foreignKeys);
        copy.indexes.addAll(indexes);
        copy.primaryKey = primaryKey;
        copy.strict = strict;
        return copy;
    }
}
