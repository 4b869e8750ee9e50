package io.modelstore.database;

import org.jspecify.annotations.Nullable;

/** A column as the file describes it. */
record ColumnMetadata(
        String name,
        String type,
        boolean notNull,
        @Nullable String defaultSql,
        int primaryKeyPosition,
        boolean generated) {

    Affinity affinity() {
        return Affinity.ofDeclared(type);
    }
}
