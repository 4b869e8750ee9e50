package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Transaction;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.bean.Property;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Puts generated ids and new versions into the saved objects: in place if they are mutable, else into copies. */
@SuppressWarnings("ReferenceEquality")
final class WriteBack {

    private WriteBack() {}

    /** The nodes come targets first. Changes made in place are taken back if the transaction rolls back. */
    static void apply(List<Node> nodes, Transaction transaction) {
        boolean anyChange = false;
        for (Node node : nodes) {
            for (Edge edge : node.edges) {
                if (!edge.relation.isDeferred() && holdsChange(edge)) {
                    node.change(
                            edge.slot,
                            needsNewContainer(edge) ? edge.assemble(WriteBack::resultOf) : node.values[edge.slot]);
                }
            }
            if (node.changes != null) {
                node.result = change(node, node.model(), node.changes, transaction);
                anyChange = true;
            }
        }
        if (anyChange) {
            nodes.forEach(node -> pointBackToCopies(node, transaction));
        }
    }

    private static Object change(
            Node node, Object model, Map<Integer, @Nullable Object> changes, Transaction transaction) {
        try {
            return node.variant().layout().change(model, changes, transaction::onRollback);
        } catch (RuntimeException e) {
            throw Failures.unsavable(node, null, e);
        }
    }

    private static boolean holdsChange(Edge edge) {
        for (Node target : edge.targets) {
            if (target != null && target.changes != null) {
                return true;
            }
        }
        return false;
    }

    /** A set is built again even around the same objects, whose hash codes may have changed with their ids. */
    private static boolean needsNewContainer(Edge edge) {
        return edge.relation.container().isSet()
                || edge.targets.stream().anyMatch(target -> target != null && resultOf(target) != target.model);
    }

    private static @Nullable Object resultOf(Node node) {
        return node.result != null ? node.result : node.model;
    }

    private static void pointBackToCopies(Node child, Transaction transaction) {
        for (Edge edge : child.edges) {
            if (edge.relation.is(Relation.Trait.BACK) && holdsChange(edge) && needsNewContainer(edge)) {
                Property property = child.variant().slots()[edge.slot].property();
                Object model = requireNonNull(resultOf(child));
                Object before = child.values[edge.slot];
                property.set(model, edge.assemble(WriteBack::resultOf));
                transaction.onRollback(() -> property.set(model, before));
            }
        }
    }
}
