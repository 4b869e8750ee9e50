package io.modelstore.store.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.QueryPlan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the result of {@code EXPLAIN QUERY PLAN}. */
final class SqlitePlans {

    private SqlitePlans() {}

    static QueryPlan planOf(Session session, BoundSql statement) {
        // The driver keeps the statement, and SQLite would not notice that an index has come or gone since.
        long schemaVersion = session.number("PRAGMA schema_version");
        String explain = "EXPLAIN QUERY PLAN /* " + schemaVersion + " */ " + statement.sql();
        Map<Integer, String> indentById = new HashMap<>();
        List<String> steps = session.list(
                explain,
                row -> {
                    String indent = indentById.getOrDefault(row.getInt("parent"), "");
                    indentById.put(row.getInt("id"), indent + "  ");
                    return indent + row.getString("detail");
                },
                statement.arguments().toArray());
        return new QueryPlan(
                steps,
                steps.stream().map(String::strip).anyMatch(SqlitePlans::scansTable),
                steps.stream().anyMatch(step -> step.contains("USE TEMP B-TREE") && step.endsWith("ORDER BY")));
    }

    /** An automatic index is built for the one statement, by reading its whole table. */
    private static boolean scansTable(String step) {
        boolean isNoTable = step.contains("VIRTUAL TABLE") || step.contains("CONSTANT ROW");
        return (step.startsWith("SCAN ") && !isNoTable) || step.contains("USING AUTOMATIC");
    }
}
