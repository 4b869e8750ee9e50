package io.modelstore.store.internal.plan;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.sql.Link;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns the Java values of a node into its stored row. */
public final class RowEncoder {

    private RowEncoder() {}

    /** Needs the keys of the node and of its targets. */
    public static void encode(SaveNode node) {
        EntityType entity = node.table.entity;
        @Nullable Object[] row = new Object[entity.columns().size()];
        entity.id().spread(node.key, row, 0);
        node.table.requireStorableKey(row);
        if (entity.typeColumn() >= 0) {
            row[entity.typeColumn()] = node.subtype().name();
        }
        PropertyMapping[] slots = node.subtype().slots();
        for (int i = 0; i < slots.length; i++) {
            if (slots[i].isEncoded() && node.values[i] != ObjectAccessor.Missing.VALUE) {
                try {
                    row[slots[i].column()] = slots[i].encode(node.values[i]);
                } catch (RuntimeException e) {
                    throw Failures.unsavable(node, slots[i], e);
                }
            }
        }
        for (Edge edge : node.edges) {
            Relation relation = edge.relation;
            if (relation.writesForeignKey()) {
                relation.target().id().spread(edge.targetKey(0), row, relation.column());
            } else if (relation.hasLinkTable() && !node.isNull(edge)) {
                row[relation.column()] = (long) edge.targets.size();
            }
        }
        node.row = row;
    }

    /** The row as the object has it. What is written may differ at the ends of two-way relations. */
    public static @Nullable Object[] asHeld(SaveNode node) {
        @Nullable Object[] row = node.row.clone();
        for (Edge edge : node.edges) {
            Relation relation = edge.relation;
            if (relation.writesForeignKey()) {
                relation.target().id().spread(edge.targetKey(0), row, relation.column());
            } else if (relation.hasLinkTable()) {
                row[relation.column()] = node.isNull(edge) ? null : (Object) 0L;
            }
        }
        for (Relation relation : node.table.entity.relations()) {
            if (relation.is(Relation.Trait.HIDDEN)) {
                putShownValue(node, relation.column(), row);
            }
        }
        return row;
    }

    /** A read-only property may show the column by which the row points to its holder, and is not kept up to date. */
    private static void putShownValue(SaveNode node, int column, @Nullable Object[] row) {
        PropertyMapping[] slots = node.subtype().slots();
        for (int i = 0; i < slots.length; i++) {
            if (slots[i].column() == column && slots[i].isEncoded() && node.values[i] != ObjectAccessor.Missing.VALUE) {
                row[column] = slots[i].encode(node.values[i]);
            }
        }
    }

    /** Whether two nodes would write the same row and the same links. */
    public static boolean sameContent(SaveNode a, SaveNode b) {
        return Arrays.deepEquals(a.row, b.row) && sameLinks(a, b);
    }

    /** Whether they agree on the link tables that both write. */
    public static boolean sameLinks(SaveNode a, SaveNode b) {
        return a.links.entrySet().stream()
                .allMatch(links -> Link.same(
                        links.getKey(), links.getValue(), b.links.getOrDefault(links.getKey(), links.getValue())));
    }
}
