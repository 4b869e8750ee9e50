package io.modelstore.store.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Asks SQLite's planner how it would sort, and remembers the answers until the schema changes. */
final class SortPlans {

    private static final int MOST_REMEMBERED = 512;

    private static final String COLLATED_INDEXES = """
            SELECT 1 FROM pragma_index_list(?) AS i, pragma_index_xinfo(i.name) AS c
            WHERE upper(c.coll) <> 'BINARY'""";

    private final Session session;
    private final Map<String, Boolean> answers = new HashMap<>();

    private SortPlans(Session session) {
        this.session = session;
    }

    static SortPlans of(Session session) {
        return (SortPlans) session.schemaCache().computeIfAbsent(SortPlans.class, key -> new SortPlans(session));
    }

    boolean sortsByIndex(EntityType entity, BoundSql select) {
        Boolean known = answers.get(select.sql());
        if (known != null) {
            return known;
        }
        // Users' conditions may come in endless variety.
        if (answers.size() >= MOST_REMEMBERED) {
            answers.clear();
        }
        boolean answer = entity.reachable().stream().noneMatch(this::hasCollatedIndex) && !needsSort(select);
        answers.put(select.sql(), answer);
        return answer;
    }

    private boolean needsSort(BoundSql select) {
        // A cached EXPLAIN never notices a change of the schema, so each version gets a statement of its own.
        String explain = "EXPLAIN QUERY PLAN /* " + session.number("PRAGMA schema_version") + " */ " + select.sql();
        List<String> steps = session.list(
                explain, row -> row.getString("detail"), select.arguments().toArray());
        return steps.stream().anyMatch(step -> step.startsWith("USE TEMP B-TREE") && step.endsWith("ORDER BY"));
    }

    /** In such an index, values may tie although they differ. */
    private boolean hasCollatedIndex(EntityType entity) {
        return session.number(COLLATED_INDEXES, entity.table()) == 1;
    }
}
