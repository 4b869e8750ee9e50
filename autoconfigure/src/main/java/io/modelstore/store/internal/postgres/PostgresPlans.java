package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.QueryPlan;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the result of {@code EXPLAIN}. */
final class PostgresPlans {

    /** An index without a condition of its own only gives the order in which all rows are tested. */
    private static final Pattern SCAN = Pattern.compile("Seq Scan on |Index (Only )?Scan .*\\n\\s+Filter:");

    private static final Pattern SORT = Pattern.compile("^\\s*(->\\s+)?Sort$");

    /** The lines that give a step's conditions and keys. They show the arguments, which must stay out of logs. */
    private static final Pattern DETAIL = Pattern.compile("^\\s+[A-Z][\\w -]*:");

    private PostgresPlans() {}

    static QueryPlan planOf(Session session, BoundSql statement) {
        List<String> steps = session.list(
                "EXPLAIN (COSTS OFF) " + statement.sql(),
                row -> row.getString(1),
                statement.arguments().toArray());
        return new QueryPlan(
                steps.stream().filter(DETAIL.asPredicate().negate()).toList(),
                SCAN.matcher(String.join("\n", steps)).find(),
                steps.stream().anyMatch(SORT.asPredicate()));
    }
}
