package io.modelstore.store.internal;

import io.modelstore.Ref;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Slot;
import io.modelstore.mapping.internal.Variant;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import org.jspecify.annotations.Nullable;

/** Builds one model from its stored row and the models it holds. */
final class ModelBuilder {

    private ModelBuilder() {}

    static Variant variantOf(EntityType entity, @Nullable Object[] row) {
        try {
            return entity.variantOf(row);
        } catch (BadValueException e) {
            throw Failures.unreadable(entity, row, StoreIntrospector.TYPE_PROPERTY, e);
        }
    }

    static Object build(EntityType entity, @Nullable Object[] row, Edge[] edges) {
        Variant variant = variantOf(entity, row);
        Slot[] slots = variant.slots();
        @Nullable Object[] values = new Object[slots.length];
        int nextEdge = 0;
        for (int i = 0; i < slots.length; i++) {
            Slot slot = slots[i];
            try {
                values[i] = switch (slot.kind()) {
                    case VALUE, PRESENCE -> slot.decode(row[slot.column()]);
                    case ID -> id(entity.id(), row);
                    case RELATION -> related(edges[nextEdge++], row);
                };
            } catch (RuntimeException e) {
                throw Failures.unreadable(
                        entity, row, entity.columns().get(slot.column()).name(), e);
            }
        }
        try {
            return variant.layout().assemble(values);
        } catch (RuntimeException e) {
            throw Failures.unreadable(entity, row, null, e);
        }
    }

    private static Object id(IdType id, @Nullable Object[] row) {
        Object key = id.gather(row, 0);
        if (key == null) {
            throw new BadValueException("the id is NULL");
        }
        return id.fromKey(key);
    }

    private static @Nullable Object related(Edge edge, @Nullable Object[] row) {
        Relation relation = edge.relation;
        if (relation.isMany() && row[relation.column()] == null && edge.targets.isEmpty()) {
            return null;
        }
        if (relation.is(Relation.Trait.BACK)) {
            return relation.container().wrap(null);
        }
        return edge.assemble(target -> element(relation, target));
    }

    private static Object element(Relation relation, Node target) {
        if (relation.is(Relation.Trait.LAZY)) {
            return Ref.to(relation.refMapping(), relation.target().id().fromKey(target.key()));
        }
        if (!relation.elementType().isInstance(target.model())) {
            throw new BadValueException("it refers to " + target + ", which is now a "
                    + target.model().getClass().getSimpleName() + " and no "
                    + relation.elementType().getSimpleName());
        }
        return target.model();
    }

    static void setBackReferences(Node node) {
        for (Edge edge : node.edges) {
            if (edge.relation.is(Relation.Trait.BACK)) {
                try {
                    node.variant()
                            .slots()[edge.slot]
                            .property()
                            .set(node.model(), edge.assemble(parent -> element(edge.relation, parent)));
                } catch (RuntimeException e) {
                    throw Failures.unreadable(node.table.entity, node.row, edge.relation.name(), e);
                }
            }
        }
    }
}
