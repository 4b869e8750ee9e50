package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.plan.SaveNode;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives a model the id, or the parts of it, that its {@code @MapsId} references call for. */
final class DerivedIds {

    private DerivedIds() {}

    static boolean appliesTo(EntityType entity) {
        for (Relation relation : entity.relations()) {
            if (relation.is(Trait.GIVES_ID)) {
                return true;
            }
        }
        return false;
    }

    /** Whether an id still lacks a part, and so is no key yet. */
    static boolean isIncomplete(EntityType entity, Object model) {
        return appliesTo(entity) && Arrays.asList(partsOf(entity.id(), model)).contains(null);
    }

    /** To be run once the other nodes have their ids. A target may derive its own from a further one. */
    static void fill(List<SaveNode> nodes) {
        Set<SaveNode> entered = new HashSet<>();
        nodes.forEach(node -> fill(node, entered));
    }

    private static void fill(SaveNode node, Set<SaveNode> entered) {
        if (node.subtype == null || !appliesTo(node.table.entity) || !entered.add(node)) {
            return;
        }
        IdType id = node.table.entity.id();
        @Nullable Object[] parts = partsOf(id, requireNonNull(node.resultOrModel()));
        for (Edge edge : node.edges) {
            if (edge.relation.is(Trait.GIVES_ID)) {
                for (SaveNode target : targetsOf(node, edge)) {
                    fill(target, entered);
                    parts[edge.relation.column()] = target.key;
                }
            }
        }
        Object key = id.gather(parts, 0);
        if (key == null) {
            throw Failures.unsavable(
                    node,
                    null,
                    new BadValueException(
                            "its id is to come from a @MapsId reference, and is incomplete. Set that reference, and any other part of the id"));
        }
        if (key.equals(node.key)) {
            return;
        }
        if (node.edits != null) {
            throw Failures.unsavable(
                    node,
                    null,
                    new BadValueException(
                            "its @MapsId reference has changed, which would change its id. Delete it, and save a new one"));
        }
        node.key = key;
        node.change(node.subtype().idSlot(), id.fromKey(key));
    }

    /** What the reference holds or, if only the other end has been set, the holder at that end. */
    private static List<SaveNode> targetsOf(SaveNode node, Edge edge) {
        List<SaveNode> targets = SaveNode.targetsOf(edge);
        if (!targets.isEmpty() || node.holder == null || !node.isReachedThrough(edge.relation)) {
            return targets;
        }
        edge.pointTo(node.holder);
        edge.late = true;
        edge.redirected = true;
        return List.of(node.holder);
    }

    /** The id's columns in stored form, with null for each part that is not set. */
    private static @Nullable Object[] partsOf(IdType id, Object model) {
        @Nullable Object[] parts = new Object[id.width()];
        for (int i = 0; i < parts.length; i++) {
            Object value = model;
            for (Property step : id.paths().get(i)) {
                value = value == null ? null : step.get(value);
            }
            parts[i] = id.columns().get(i).codec().encode(value);
        }
        return parts;
    }
}
