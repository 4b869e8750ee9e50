package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Brings a planned node in step with its object, after auditing or a callback has changed or copied that. */
@SuppressWarnings("ReferenceEquality")
final class NodeUpdates {

    private final TableGraph graph;
    private final SaveNode node;
    /** By edge, what the object held when it was last read. A callback may change a collection in place. */
    private final List<List<@Nullable Object>> held = new ArrayList<>(0);

    NodeUpdates(TableGraph graph, SaveNode node) {
        this.graph = graph;
        this.node = node;
        for (Edge edge : node.edges) {
            held.add(modelsIn(edge.relation, node.values[edge.slot]));
        }
    }

    /** Has the save go on with this object, which is the node's own after a change, or a copy. */
    static void replace(SaveNode node, Object changed) {
        node.result = changed;
        if (node.changes == null) {
            // So that its holders take the copy, and the sets that hold it are hashed again.
            node.changes = new HashMap<>(2);
        }
    }

    /** The key of a model or a {@link Ref}; null if there is none, or it has no id. */
    static @Nullable Object keyOf(Relation relation, @Nullable Object target) {
        if (target == null) {
            return null;
        }
        Object id = target instanceof Ref<?> ref ? ref.id() : relation.target().idOf(target);
        return id == null ? null : relation.target().id().toKey(id);
    }

    /** Reads the object again, if it may have changed. */
    void refresh() {
        if (node.result == null) {
            return;
        }
        PropertyMapping slot = null;
        try {
            @Nullable Object[] values = node.subtype().valuesOf(node.result);
            for (int i = 0; i < values.length; i++) {
                slot = node.subtype().slots()[i];
                if (slot.kind() == PropertyMapping.Kind.VALUE || slot.kind() == PropertyMapping.Kind.PRESENCE) {
                    refreshValue(i, values[i]);
                }
            }
            for (int i = 0; i < node.edges.length; i++) {
                slot = node.slotOf(node.edges[i]);
                refreshEdge(i, values[node.edges[i].slot]);
            }
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, slot, e);
        }
    }

    private void refreshValue(int index, @Nullable Object value) {
        PropertyMapping slot = node.subtype().slots()[index];
        node.values[index] = value;
        if (!slot.hasColumn()) {
            return;
        }
        Object stored = value == ObjectAccessor.Missing.VALUE ? null : slot.encode(value);
        if (!RowReader.same(stored, node.row[slot.column()])) {
            node.row[slot.column()] = stored;
            if (node.table.entity.rulesOf(slot.column()).updatable()) {
                node.setColumn(slot.column(), stored);
            }
        }
    }

    private void refreshEdge(int index, @Nullable Object value) {
        Edge edge = node.edges[index];
        Relation relation = edge.relation;
        List<@Nullable Object> now = modelsIn(relation, value);
        if (isSame(relation, held.get(index), now)) {
            return;
        }
        if (!relation.writesForeignKey() || node.isTwoWay(edge) || relation.is(Relation.Trait.OWNED)) {
            throw new BadValueException("a callback has changed it after the save was planned. Change it before the"
                    + " save, or in a BeforeConvertCallback for the model that is passed to the save");
        }
        Object target = now.get(0);
        Object key = keyOf(relation, target);
        if (target != null && key == null) {
            throw new BadValueException("it has been given a model without an id during the save. Save that first");
        }
        SaveNode link = null;
        if (key != null) {
            link = SaveNode.linkTo(graph.of(relation.target()), key);
            link.model = target;
        }
        edge.pointTo(link);
        relation.target().id().spread(key, node.row, relation.column());
        node.setReference(relation, key);
        node.values[edge.slot] = value;
        held.set(index, now);
    }

    /** A callback must leave the id alone once links have been made with it. */
    void requireSameId(@Nullable Object before) {
        if (!Objects.equals(before, node.table.entity.idOf(requireNonNull(node.resultOrModel())))) {
            throw Failures.unsavable(
                    node,
                    null,
                    new BadValueException("a callback has changed its id after the save was planned. Assign ids in a"
                            + " BeforeConvertCallback"));
        }
    }

    static List<@Nullable Object> modelsIn(Relation relation, @Nullable Object value) {
        Object present = value == ObjectAccessor.Missing.VALUE ? null : value;
        List<@Nullable Object> models = new ArrayList<>();
        if (!relation.isMany()) {
            models.add(relation.container().unwrap(present));
        } else if (present != null) {
            Collections.addAll(models, relation.container().elements(present));
        }
        return models;
    }

    private static boolean isSame(Relation relation, List<@Nullable Object> before, List<@Nullable Object> now) {
        if (before.size() != now.size()) {
            return false;
        }
        // A copy of the holder may have a set or map with an order of its own.
        if (relation.container().isSet() || relation.mapKey() != null) {
            Set<@Nullable Object> known = Collections.newSetFromMap(new IdentityHashMap<>());
            known.addAll(before);
            return known.containsAll(now);
        }
        for (int i = 0; i < now.size(); i++) {
            if (before.get(i) != now.get(i)) {
                return false;
            }
        }
        return true;
    }
}
