package io.modelstore.database;

import io.modelstore.database.internal.catalog.ForeignKeySpec;
import io.modelstore.database.internal.ddl.ColumnSpec;
import io.modelstore.database.internal.ddl.IndexSpec;
import io.modelstore.database.internal.ddl.TableSpec;
import java.util.ArrayList;
import java.util.List;

/** Collects what a new table is to have. Each method changes this object and returns it. */
public final class TableDefinition {

    private final List<ColumnSpec> columns = new ArrayList<>();
    private final List<ForeignKeySpec> foreignKeys = new ArrayList<>();
    private final List<IndexSpec> indexes = new ArrayList<>();
    private List<String> primaryKey = List.of();
    private boolean strict;

    /** An empty definition. */
    public TableDefinition() {}

    /** Adds a plain column. */
    public TableDefinition column(String name, ColumnType type) {
        return column(ColumnDefinition.of(name, type));
    }

    /** Adds a column. */
    public TableDefinition column(ColumnDefinition column) {
        columns.add(column.spec());
        return this;
    }

    /** Sets the primary key. A single name that is no column adds an integer column that numbers the rows. */
    public TableDefinition primaryKey(String... names) {
        primaryKey = List.of(names);
        return this;
    }

    /** Adds a foreign key. */
    public TableDefinition foreignKey(ForeignKey key) {
        foreignKeys.add(ApiTypes.toInternal(key));
        return this;
    }

    /** Adds an index. */
    public TableDefinition index(IndexDefinition index) {
        indexes.add(ApiTypes.toInternal(index));
        return this;
    }

    /** Makes SQLite refuse values of the wrong type. */
    public TableDefinition strict() {
        strict = true;
        return this;
    }

    TableSpec spec() {
        return new TableSpec(columns, foreignKeys, indexes, primaryKey, strict);
    }
}
