package io.modelstore.database;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.ddl.ExtractSpec;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that {@link Table#extract} gives. Each method changes this object and returns it. */
public final class ExtractOptions {

    private @Nullable String table;

    private @Nullable String foreignKey;

    private final Map<String, String> renames = new HashMap<>();

    /** The defaults: the lookup table is named after the columns, joined by underscores. */
    public ExtractOptions() {}

    /** Names the lookup table, which may exist already. */
    public ExtractOptions table(String name) {
        table = name;
        return this;
    }

    /** Names the new column; by default, the lookup table's name and {@code _id}. */
    public ExtractOptions foreignKey(String column) {
        foreignKey = column;
        return this;
    }

    /** Gives a column another name in the lookup table. */
    public ExtractOptions rename(String column, String newName) {
        renames.put(SqlText.fold(column), newName);
        return this;
    }

    ExtractSpec spec() {
        return new ExtractSpec(table, foreignKey, renames);
    }
}
