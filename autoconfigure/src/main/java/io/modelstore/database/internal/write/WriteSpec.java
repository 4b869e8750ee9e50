package io.modelstore.database.internal.write;

import io.modelstore.database.internal.ddl.TableSpec;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How rows are written. The maps go by folded column names.
 *
 * @param definition what a table gets that has to be created
 * @param key the primary key of a new table, and the columns by which an upsert finds its row; or empty
 * @param conflict what becomes of a row whose key is taken
 * @param truncate whether all rows are deleted first
 * @param alter whether missing columns are added
 * @param hashId the column that gets a hash of the row, if any
 * @param hashColumns the columns that are hashed; empty for all
 * @param extracts the lookup table of each extracted column
 * @param sqlConversions the SQL expression that a column's values pass through
 * @param conversions the function that a column's values pass through
 */
public record WriteSpec(
        TableSpec definition,
        List<String> key,
        Conflict conflict,
        boolean truncate,
        boolean alter,
        @Nullable String hashId,
        List<String> hashColumns,
        Map<String, String> extracts,
        Map<String, String> sqlConversions,
        Map<String, Function<Object, ?>> conversions) {

    public static final WriteSpec DEFAULTS = new WriteSpec(
            TableSpec.EMPTY, List.of(), Conflict.FAIL, false, false, null, List.of(), Map.of(), Map.of(), Map.of());

    /** What becomes of a row whose key is taken. */
    public enum Conflict {
        FAIL,
        IGNORE,
        REPLACE
    }
}
