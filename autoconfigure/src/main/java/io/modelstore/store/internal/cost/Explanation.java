package io.modelstore.store.internal.cost;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableCatalog;
import io.modelstore.store.internal.sql.TableSql;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The text of {@code ModelQuery.explain}: each statement, and under it its plan. */
public final class Explanation {

    private Explanation() {}

    /** The supplier may run statements to find the rows, and gives the one that would then read them. */
    public static String of(Session session, TableSql table, Supplier<BoundSql> select) {
        TableCatalog catalog = table.dialect().catalog();
        Map<String, BoundSql> statements = new LinkedHashMap<>();
        BoundSql last = session.observing(
                (sql, arguments) -> {
                    if (readsRows(sql, table)) {
                        statements.putIfAbsent(sql, BoundSql.of(sql, arguments));
                    }
                },
                select);
        statements.put(last.sql(), last);
        return statements.values().stream()
                .map(statement ->
                        withSteps(statement, catalog.planOf(session, statement).steps()))
                .collect(joining("\n\n"));
    }

    /** False for the questions about plans and indexes that come before. */
    private static boolean readsRows(String sql, TableSql table) {
        boolean isQuery = sql.startsWith("SELECT") || sql.startsWith("WITH");
        return isQuery && sql.contains(table.name);
    }

    public static String withoutTable(BoundSql select) {
        return withSteps(select, List.of("No plan: the table does not exist until the first model is saved."));
    }

    private static String withSteps(BoundSql statement, List<String> steps) {
        return statement.sql() + steps.stream().map(step -> "\n  " + step).collect(joining());
    }
}
