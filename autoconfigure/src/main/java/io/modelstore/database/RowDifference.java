package io.modelstore.database;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row in which two databases differ.
 *
 * @param table its table
 * @param key its primary key, or its row id if the table has none
 * @param left the row in the first database, or null if that lacks it
 * @param right the row in the second database, or null if that lacks it
 */
public record RowDifference(
        String table,
        @Nullable Object key,
        @Nullable Map<String, Object> left,
        @Nullable Map<String, Object> right) {}
