package io.modelstore.store.internal;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Layout;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Slot;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the Java values of a node into its stored row. */
final class RowEncoder {

    private RowEncoder() {}

    /** Needs the keys of the node and of its targets. */
    static void encode(Node node) {
        EntityType entity = node.table.entity;
        @Nullable Object[] row = new Object[entity.columns().size()];
        entity.id().spread(node.key, row, 0);
        if (entity.typeColumn() >= 0) {
            row[entity.typeColumn()] = node.variant().name();
        }
        Slot[] slots = node.variant().slots();
        for (int i = 0; i < slots.length; i++) {
            if (slots[i].codec() != null && node.values[i] != Layout.Missing.VALUE) {
                try {
                    row[slots[i].column()] = slots[i].encode(node.values[i]);
                } catch (RuntimeException e) {
                    throw Failures.unsavable(node, slots[i], e);
                }
            }
        }
        for (Edge edge : node.edges) {
            Relation relation = edge.relation;
            Object value = node.values[edge.slot];
            if (!relation.isMany()) {
                relation.target().id().spread(edge.targetKey(0), row, relation.column());
            } else if (value != null && value != Layout.Missing.VALUE) {
                row[relation.column()] = (long) edge.targets.size();
            }
        }
        node.row = row;
    }

    /** Whether two nodes would write the same row and the same links. */
    static boolean sameContent(Node a, Node b) {
        if (!Arrays.deepEquals(a.row, b.row)) {
            return false;
        }
        for (int i = 0; i < a.edges.length; i++) {
            for (int position = 0; position < a.edges[i].targets.size(); position++) {
                if (!Objects.equals(a.edges[i].targetKey(position), b.edges[i].targetKey(position))
                        || !Objects.deepEquals(a.edges[i].mapKey(position), b.edges[i].mapKey(position))) {
                    return false;
                }
            }
        }
        return true;
    }
}
