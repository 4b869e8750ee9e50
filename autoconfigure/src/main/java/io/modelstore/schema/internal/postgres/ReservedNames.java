package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.fold;

import io.modelstore.SchemaMismatchException;
import io.modelstore.schema.internal.postgres.NativeType.Companion;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Refuses columns that a file keeps apart, and that the server would take for one, or for a column and its companion. */
public final class ReservedNames {

    private ReservedNames() {}

    /** Every column reserves the names of all companions, since its type may change. */
    public static void requireDistinct(String table, Collection<String> columns) {
        Map<String, String> byServerName = new HashMap<>();
        for (String column : columns) {
            String other = byServerName.put(fold(physical(column)), column);
            if (other != null && !fold(other).equals(fold(column))) {
                throw taken(table, column, other);
            }
        }
        for (String column : columns) {
            for (Companion companion : Companion.values()) {
                String other = byServerName.get(fold(NativeColumn.companionName(column, companion)));
                if (other != null) {
                    throw taken(table, other, column);
                }
            }
        }
    }

    private static SchemaMismatchException taken(String table, String column, String owner) {
        return new SchemaMismatchException(
                "Table " + table + " cannot have both " + column + " and " + owner + " on PostgreSQL, where one needs"
                        + " the name of the other for a column of its own.",
                "Give " + column + " another name, with @JsonAlias(\"" + column + "\") if a file holds its data.");
    }
}
