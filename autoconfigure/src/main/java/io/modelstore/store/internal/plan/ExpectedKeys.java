package io.modelstore.store.internal.plan;

import io.modelstore.store.internal.sql.TableSql;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** The rows that the next models of a save are likely to ask about. A wrong guess costs statements, and nothing else. */
public final class ExpectedKeys {
    private final Map<TableSql, Set<Object>> met = new HashMap<>();
    private final Map<TableSql, Set<Object>> changed = new HashMap<>();

    /** The keys that the models have or refer to. */
    public Set<Object> metIn(TableSql table) {
        return met.computeIfAbsent(table, first -> new LinkedHashSet<>());
    }

    /** The keys of the rows that they are to change. No others are locked ahead of time. */
    public Set<Object> changedIn(TableSql table) {
        return changed.computeIfAbsent(table, first -> new LinkedHashSet<>());
    }
}
