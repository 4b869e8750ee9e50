package io.modelstore.store.internal.graph;

import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.LargeValue;
import io.modelstore.store.internal.sql.TableSql;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes the {@link Baseline} of a node. */
public final class Baselines {

    private static final Baseline.@Nullable Elements[] NO_ELEMENTS = {};

    private Baselines() {}

    /** It may keep the row. The save is null for a load. */
    public static Baseline of(TableSql table, @Nullable Object[] row, Edge[] edges, Baseline.@Nullable Outcome save) {
        if (table.immutable) {
            return new Baseline(Node.NOTHING, NO_ELEMENTS, save);
        }
        return new Baseline(small(table, row), elementsOf(edges), save);
    }

    private static @Nullable Object[] small(TableSql table, @Nullable Object[] row) {
        @Nullable Object[] kept = row;
        for (int i = table.entity.id().width(); i < row.length; i++) {
            Object stored = row[i];
            if (stored != null && LargeValue.isNeededFor(stored) && !table.isReference(i)) {
                kept = kept.clone();
                kept[i] = new LargeValue(stored, table.entity.columns().get(i).codec());
            }
        }
        return kept;
    }

    private static Baseline.@Nullable Elements[] elementsOf(Edge[] edges) {
        Baseline.@Nullable Elements[] all = edges.length == 0 ? NO_ELEMENTS : new Baseline.Elements[edges.length];
        for (int i = 0; i < edges.length; i++) {
            if (edges[i].relation.isMany()) {
                @Nullable Object[] keys = new Object[edges[i].targets.size()];
                Arrays.setAll(keys, edges[i]::targetKey);
                all[i] = new Baseline.Elements(keys, edges[i].mapKeys);
            }
        }
        return all;
    }
}
