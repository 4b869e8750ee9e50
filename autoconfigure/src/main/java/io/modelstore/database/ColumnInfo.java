package io.modelstore.database;

import io.modelstore.database.internal.catalog.Affinity;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table or view.
 *
 * @param name its name
 * @param type its declared type, which may be empty
 * @param notNull whether it refuses nulls
 * @param defaultSql its default as SQL, or null
 * @param primaryKeyPosition its place in the primary key, from 1; or 0
 * @param generated whether it is computed from other columns
 */
public record ColumnInfo(
        String name,
        String type,
        boolean notNull,
        @Nullable String defaultSql,
        int primaryKeyPosition,
        boolean generated) {

    /** The type that SQLite prefers for the column's values. A numeric type such as DECIMAL counts as REAL. */
    public ColumnType affinity() {
        return ApiTypes.toApi(Affinity.ofDeclared(type));
    }
}
