package io.modelstore.store.internal.load;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Refill;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.graph.Node;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Builds one model from its stored row and the models it holds. */
final class ModelBuilder {

    /** Gives the value of a model's property that holds others, by its index among those. */
    interface Held {
        @Nullable
        Object valueOf(int relation, PropertyMapping slot);
    }

    private ModelBuilder() {}

    static SubtypeMapping subtypeOf(EntityType entity, @Nullable Object[] row) {
        try {
            return entity.subtypeOf(row);
        } catch (BadValueException e) {
            throw Failures.unreadable(entity, row, StoreIntrospector.TYPE_PROPERTY, e);
        }
    }

    static Object build(EntityType entity, @Nullable Object[] row, Edge[] edges) {
        return build(entity, row, (relation, slot) -> related(slot, edges[relation], row));
    }

    static Object build(EntityType entity, @Nullable Object[] row, Held held) {
        SubtypeMapping subtype = subtypeOf(entity, row);
        PropertyMapping[] slots = subtype.slots();
        @Nullable Object[] values = new Object[slots.length];
        int nextRelation = 0;
        for (int i = 0; i < slots.length; i++) {
            Object ready = subtype.readyValue(i, row);
            if (ready != null) {
                values[i] = ready;
                continue;
            }
            PropertyMapping slot = slots[i];
            try {
                values[i] = switch (slot.kind()) {
                    case VALUE, MIRROR -> slot.decode(row[slot.column()]);
                    case PRESENCE -> presence(subtype, i, row);
                    case ID -> id(entity.id(), row);
                    case RELATION -> held.valueOf(nextRelation++, slot);
                };
            } catch (RuntimeException e) {
                throw Failures.unreadable(entity, row, columnName(entity, slot), e);
            }
        }
        try {
            return subtype.layout().assemble(values);
        } catch (RuntimeException e) {
            throw Failures.unreadable(entity, row, null, e);
        }
    }

    private static @Nullable Object presence(SubtypeMapping subtype, int index, @Nullable Object[] row) {
        PropertyMapping slot = subtype.slots()[index];
        if (slot.hasColumn()) {
            return slot.decode(row[slot.column()]);
        }
        return subtype.holdsEmbedded(index, row) ? true : null;
    }

    private static @Nullable String columnName(EntityType entity, PropertyMapping slot) {
        if (!slot.hasColumn()) {
            return null;
        }
        return entity.columns().get(slot.column()).name();
    }

    static Object id(IdType id, @Nullable Object[] row) {
        Object key = id.gather(row, 0);
        if (key == null) {
            throw new BadValueException("the id is NULL");
        }
        return id.fromKey(key);
    }

    private static @Nullable Object related(PropertyMapping slot, Edge edge, @Nullable Object[] row) {
        Relation relation = edge.relation;
        if (!relation.isMany() && edge.targets.size() > 1) {
            throw new BadValueException(slot.path() + " holds one model, but " + edge.targets + " all point to it");
        }
        if (edge.late) {
            return untilSetLate(slot, edge);
        }

        if (relation.isMany() && edge.targets.isEmpty() && isStoredAsNull(slot, row)) {
            return null;
        }
        return valueOf(edge);
    }

    /** Tells a collection that is null from one that is empty. */
    static boolean isStoredAsNull(PropertyMapping collection, @Nullable Object[] row) {
        return collection.hasColumn() && row[collection.column()] == null;
    }

    /** A constructor needs some argument, and gets an empty one. Any other property is left as it is. */
    private static @Nullable Object untilSetLate(PropertyMapping slot, Edge edge) {
        if (slot.property().isCreatorArgument()) {
            return new Edge(edge.slot, edge.relation).assemble(Node::model);
        }
        return Property.Unset.VALUE;
    }

    private static @Nullable Object valueOf(Edge edge) {
        return edge.assemble(target -> element(edge.relation, target));
    }

    private static Object element(Relation relation, Node target) {
        if (relation.is(Relation.Trait.LAZY)) {
            return refTo(relation, target.key());
        }
        if (!relation.elementType().isInstance(target.model())) {
            throw ofOtherType(relation, target.key(), target.model());
        }
        return target.model();
    }

    static Ref<?> refTo(Relation relation, Object key) {
        return Ref.to(relation.refMapping(), relation.target().id().fromKey(key));
    }

    static BadValueException ofOtherType(Relation relation, Object key, Object model) {
        return new BadValueException("it refers to " + relation.target().name() + " " + key + ", which is now a "
                + model.getClass().getSimpleName() + " and no "
                + relation.elementType().getSimpleName());
    }

    /** Sets what was left out. Single references go first, since the elements of a set may hash on them. */
    static void closeCycle(List<Node> members) {
        forEachEdge(members, edge -> edge.late && !edge.relation.isMany(), ModelBuilder::setLate);
        forEachEdge(members, edge -> edge.late && edge.relation.isMany(), ModelBuilder::setLate);
        forEachEdge(members, edge -> edge.relation.isMany(), ModelBuilder::repair);
    }

    private static void forEachEdge(List<Node> nodes, Predicate<Edge> wanted, BiConsumer<Node, Edge> step) {
        for (Node node : nodes) {
            for (Edge edge : node.edges) {
                try {
                    if (wanted.test(edge)) {
                        step.accept(node, edge);
                    }
                } catch (RuntimeException e) {
                    throw Failures.unreadable(node.table.entity, node.row, edge.relation.name(), e);
                }
            }
        }
    }

    private static void setLate(Node node, Edge edge) {
        Object owner = node.subtype().layout().ownerOf(node.model(), edge.slot);
        if (owner != null) {
            node.slotOf(edge).property().set(owner, valueOf(edge));
        }
    }

    /**
     * A setter that keeps the other end in step may have added an element a second time, and a set that was needed to
     * build its holder was filled before its elements were whole.
     */
    private static void repair(Node node, Edge edge) {
        Object owner = node.subtype().layout().ownerOf(node.model(), edge.slot);
        if (owner == null) {
            return;
        }
        Property property = node.slotOf(edge).property();
        Object held = property.state(owner);
        boolean repeated = held instanceof List<?> list && list.size() > edge.targets.size();
        boolean collapsed = held instanceof Set<?> set && set.size() < edge.targets.size();
        if (repeated || collapsed) {
            Refill.with(held, valueOf(edge));
        }
        if (!Refill.rehash(held)) {
            if (owner instanceof Record) {
                throw new BadValueException("its elements hash on their holder, and its constructor copies them into"
                        + " an unmodifiable set before they have one. Keep the set that is passed in");
            }
            property.overwrite(owner, Collections.unmodifiableSet((Set<?>) requireNonNull(valueOf(edge))));
        }
    }
}
