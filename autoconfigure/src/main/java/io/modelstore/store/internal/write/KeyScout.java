package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.check.UnsavedEdits;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.plan.ExpectedKeys;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the keys in the models that a save comes to next. It changes nothing, and calls no callback. */
final class KeyScout {

    /** A forced model is one that was passed to the save, or is owned by such a one. */
    private record Visit(TableSql table, Object model, boolean forced) {}

    private final TableGraph graph;
    private final ExpectedKeys keys = new ExpectedKeys();
    private final Deque<Visit> next = new ArrayDeque<>();
    private final IdentityHashMap<Object, Visit> seen = new IdentityHashMap<>();

    private KeyScout(TableGraph graph) {
        this.graph = graph;
    }

    static ExpectedKeys keysIn(TableGraph graph, List<?> models) {
        KeyScout scout = new KeyScout(graph);
        try {
            for (Object model : models) {
                scout.add(new Visit(graph.root, model, /* forced= */ true));
                while (!scout.next.isEmpty()) {
                    scout.visit(scout.next.remove());
                }
            }
        } catch (RuntimeException unsavable) {
            // It is another table's, or its own save fails in the same way and says why.
            return scout.keys;
        }
        return scout.keys;
    }

    private void add(Visit visit) {
        Visit earlier = seen.get(visit.model);
        if (earlier == null || (visit.forced && !earlier.forced)) {
            seen.put(visit.model, visit);
            next.add(visit);
        }
    }

    private void visit(Visit visit) {
        TableSql table = visit.table;
        SubtypeMapping subtype = table.entity.subtypeOf(visit.model.getClass());
        @Nullable Object[] values = subtype.valuesOf(visit.model);
        Object key = keyOf(table, visit.model);
        Baseline baseline = table.known.baselineOf(visit.model);
        if (baseline != null && !baseline.isOf(table.entity.id(), key)) {
            baseline = null;
        }
        boolean changed = visit.forced || baseline == null || UnsavedEdits.hasEditedValue(subtype, values, baseline);
        for (int edge = 0; edge < subtype.relationSlots().length; edge++) {
            int slot = subtype.relationSlots()[edge];
            Relation relation = requireNonNull(subtype.slots()[slot].relation());
            List<@Nullable Object> now = follow(visit, relation, values[slot]);
            if (baseline != null && !baseline.isImmutable()) {
                changed |= noteEdit(table, relation, keysBefore(baseline, edge, relation), now);
            }
        }
        if (key != null) {
            keys.metIn(table).add(key);
            if (changed) {
                keys.changedIn(table).add(key);
            }
        }
    }

    private static @Nullable Object keyOf(TableSql table, Object model) {
        Object id = table.entity.idOf(model);
        if (id == null || DerivedIds.isIncomplete(table.entity, model)) {
            return null;
        }
        Object key = table.entity.id().toKey(id);
        if (Ids.isUnset(table.entity.id(), key, () -> table.known.baselineOf(model))) {
            return null;
        }
        // The server would refuse to look for it, and the save has a better way to say so.
        table.requireStorableKey(table.entity.id().arguments(key));
        return key;
    }

    /** Returns the keys of what the property holds, with null for a model that has none. */
    private List<@Nullable Object> follow(Visit holder, Relation relation, @Nullable Object value) {
        TableSql table = graph.of(relation.target());
        List<@Nullable Object> held = new ArrayList<>();
        for (Object target : NodeUpdates.modelsIn(relation, value)) {
            if (target == null) {
                continue;
            }
            boolean lazy = relation.is(Relation.Trait.LAZY);
            Object key = lazy ? NodeUpdates.keyOf(relation, target) : keyOf(table, target);
            held.add(key);
            if (key != null) {
                keys.metIn(table).add(key);
            }
            if (!lazy && !relation.is(Relation.Trait.REFERENCE)) {
                add(new Visit(table, target, holder.forced && relation.is(Relation.Trait.OWNED)));
            }
        }
        return held;
    }

    private static List<@Nullable Object> keysBefore(Baseline baseline, int edge, Relation relation) {
        Baseline.Elements elements = baseline.elements[edge];
        List<@Nullable Object> before = new ArrayList<>();
        if (elements == null) {
            before.add(relation.target().id().gather(baseline.row, relation.column()));
        } else {
            before.addAll(Arrays.asList(elements.keys()));
        }
        before.removeIf(Objects::isNull);
        return before;
    }

    /** True if the property was edited. In a two-way relation, that also changes those who join or leave. */
    private boolean noteEdit(
            TableSql table, Relation relation, List<@Nullable Object> before, List<@Nullable Object> now) {
        if (before.equals(now)) {
            return false;
        }
        Set<@Nullable Object> stayers = new HashSet<>(before);
        stayers.retainAll(new HashSet<>(now));
        Set<@Nullable Object> movers = new HashSet<>(before);
        movers.addAll(now);
        movers.removeAll(stayers);
        if (table.entity.twoWayOf(relation) != null) {
            TableSql targets = graph.of(relation.target());
            for (Object mover : movers) {
                if (mover != null) {
                    keys.metIn(targets).add(mover);
                    keys.changedIn(targets).add(mover);
                }
            }
        }
        boolean unordered = relation.container().isSet() || relation.mapKey() != null;
        return !movers.isEmpty() || !unordered;
    }
}
