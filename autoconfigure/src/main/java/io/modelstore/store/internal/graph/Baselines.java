package io.modelstore.store.internal.graph;

import io.modelstore.connection.internal.Transaction;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.LargeValue;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes the {@link Baseline} of a node. */
public final class Baselines {

    private static final Baseline.@Nullable Elements[] NO_ELEMENTS = {};

    private static final List<Object> SHARED = List.of(
            List.of(),
            Set.of(),
            Map.of(),
            Collections.emptyList(),
            Collections.emptySet(),
            Collections.emptyMap(),
            ObjectAccessor.Missing.VALUE);

    private Baselines() {}

    /** It may keep the row. The save is null for a load that no rollback can take back. */
    public static Baseline of(
            TableSql table,
            @Nullable Object[] row,
            Edge[] edges,
            Baseline.@Nullable Outcome save,
            Function<Node, @Nullable Object> modelOf) {
        if (table.immutable) {
            return new Baseline(Node.NOTHING, NO_ELEMENTS, save);
        }
        Baseline baseline = new Baseline(small(table, row), elementsOf(edges), save);
        baseline.partners = partnersOf(table, edges, modelOf);
        return baseline;
    }

    /** The same for a mutable model without two-way relations, whose collections have these elements. */
    public static Baseline of(
            TableSql table,
            @Nullable Object[] row,
            Baseline.@Nullable Elements[] elements,
            Baseline.@Nullable Outcome save) {
        return new Baseline(small(table, row), elements, save);
    }

    private static List<Baseline.Partner> partnersOf(
            TableSql table, Edge[] edges, Function<Node, @Nullable Object> modelOf) {
        List<Baseline.Partner> partners = new ArrayList<>(0);
        for (int i = 0; i < edges.length; i++) {
            if (table.entity.twoWayOf(edges[i].relation) == null) {
                continue;
            }
            for (Node target : edges[i].targets) {
                if (target == null) {
                    continue;
                }
                Object model = modelOf.apply(target);
                if (model != null) {
                    partners.add(new Baseline.Partner(model, i, target.key()));
                }
            }
        }
        return partners.isEmpty() ? List.of() : partners;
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
        if (edges.length == 0) {
            return NO_ELEMENTS;
        }
        Baseline.@Nullable Elements[] all = new Baseline.Elements[edges.length];
        for (int i = 0; i < edges.length; i++) {
            if (!edges[i].relation.isForeignKey()) {
                boolean holdsNothing = !edges[i].relation.isMany() && edges[i].targetKey(0) == null;
                @Nullable Object[] keys = new Object[holdsNothing ? 0 : edges[i].targets.size()];
                Arrays.setAll(keys, edges[i]::targetKey);
                all[i] = new Baseline.Elements(keys, edges[i].mapKeys);
            }
        }
        return all;
    }

    /** Stands until the transaction, or the savepoint that is open now, is rolled back. */
    public static Baseline.Outcome outcomeOf(Transaction transaction) {
        Baseline.Outcome outcome = new Baseline.Outcome();
        transaction.onRollback(() -> outcome.rolledBack = true);
        transaction.afterCommit(List.of(() -> outcome.committed = true));
        return outcome;
    }

    /**
     * The collections by which a record's copies can be known as its: a record is edited by building another around the
     * same collection. The JDK's shared empty ones tell nothing.
     */
    @SuppressWarnings("ReferenceEquality")
    public static List<Object> twoWayCollections(TableSql table, Object model, Edge[] edges) {
        if (!(model instanceof Record) || edges.length == 0) {
            return List.of();
        }
        SubtypeMapping subtype = table.entity.subtypeOf(model.getClass());
        List<Object> collections = new ArrayList<>(0);
        for (Edge edge : edges) {
            if (edge.relation.isMany() && table.entity.twoWayOf(edge.relation) != null) {
                Object collection = subtype.valuesOf(model)[edge.slot];
                if (collection != null && SHARED.stream().noneMatch(shared -> shared == collection)) {
                    collections.add(collection);
                }
            }
        }
        return collections;
    }
}
