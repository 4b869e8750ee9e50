package io.modelstore.database.internal.catalog;

import org.jspecify.annotations.Nullable;

/** A column as the file describes it. */
public record ColumnMetadata(
        String name,
        String type,
        boolean notNull,
        @Nullable String defaultSql,
        int primaryKeyPosition,
        boolean generated) {

    public Affinity affinity() {
        return Affinity.ofDeclared(type);
    }
}
