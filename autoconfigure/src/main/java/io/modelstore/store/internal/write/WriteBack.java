package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Transaction;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.Refill;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.plan.SaveNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Puts generated ids and new versions into the saved objects: in place if they are mutable, else into copies. */
@SuppressWarnings("ReferenceEquality")
final class WriteBack {

    private final List<SaveNode> nodes;
    private final Transaction transaction;

    private WriteBack(List<SaveNode> nodes, Transaction transaction) {
        this.nodes = nodes;
        this.transaction = transaction;
    }

    /** The nodes come targets first. Changes made in place are taken back if the transaction rolls back. */
    static void apply(List<SaveNode> nodes, Transaction transaction) {
        for (SaveNode node : nodes) {
            if (node.changes != null || isRedirected(node)) {
                new WriteBack(nodes, transaction).apply();
                return;
            }
        }
    }

    private static boolean isRedirected(SaveNode node) {
        for (Edge edge : node.edges) {
            if (edge.redirected) {
                return true;
            }
        }
        return false;
    }

    private void apply() {
        List<Object> sets = setsIn(nodes);
        if (!sets.isEmpty()) {
            // Registered first, so that it runs once the ids are gone again.
            transaction.onRollback(() -> sets.forEach(Refill::rehash));
        }
        forEachNode(this::changeOrCopy);
        forEachNode(this::setLateEdges);
        forEachNode(this::rehashSets);
    }

    private void forEachNode(Consumer<SaveNode> step) {
        for (SaveNode node : nodes) {
            try {
                step.accept(node);
            } catch (RuntimeException e) {
                throw Failures.unsavable(node, null, e);
            }
        }
    }

    static List<Object> setsIn(List<SaveNode> nodes) {
        List<Object> sets = new ArrayList<>();
        for (SaveNode node : nodes) {
            for (Edge edge : node.edges) {
                if (!edge.relation.container().isSet()) {
                    continue;
                }
                Object set = heldIn(node, node.model(), edge);
                if (set != null) {
                    sets.add(set);
                }
            }
        }
        return sets;
    }

    private static @Nullable Object heldIn(SaveNode node, Object model, Edge edge) {
        Object owner = node.subtype().layout().ownerOf(model, edge.slot);
        if (owner == null) {
            return null;
        }
        return node.slotOf(edge).property().state(owner);
    }

    private void changeOrCopy(SaveNode node) {
        for (Edge edge : node.edges) {
            // An immutable holder may have an immutable set, whose elements' hash codes change with their ids.
            boolean staleSet = !node.subtype().isMutable()
                    && edge.relation.container().isSet()
                    && holds(edge, target -> target.changes != null);
            if (!edge.late && (staleSet || holdsCopy(edge))) {
                node.change(edge.slot, valueOf(edge));
            }
        }
        if (node.changes != null) {
            node.result = node.subtype()
                    .layout()
                    .change(requireNonNull(node.resultOrModel()), node.changes, transaction::onRollback);
        }
    }

    private static boolean holdsCopy(Edge edge) {
        return holds(edge, target -> target.resultOrModel() != target.model);
    }

    private static boolean holds(Edge edge, Predicate<SaveNode> test) {
        for (Node target : edge.targets) {
            if (target != null && test.test((SaveNode) target)) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable Object valueOf(Edge edge) {
        return edge.assemble(target -> ((SaveNode) target).resultOrModel());
    }

    private void setLateEdges(SaveNode node) {
        for (Edge edge : node.edges) {
            if (edge.late && (edge.redirected || holdsCopy(edge))) {
                set(node, edge, valueOf(edge));
            }
        }
    }

    private void rehashSets(SaveNode node) {
        for (Edge edge : node.edges) {
            boolean stale = edge.relation.container().isSet()
                    && !Refill.rehash(heldIn(node, requireNonNull(node.resultOrModel()), edge));
            if (stale && !(node.model instanceof Record)) {
                set(node, edge, valueOf(edge));
            }
        }
    }

    private void set(SaveNode node, Edge edge, @Nullable Object value) {
        Object owner = node.subtype().layout().ownerOf(requireNonNull(node.resultOrModel()), edge.slot);
        if (owner != null) {
            ObjectAccessor.setInPlace(owner, node.slotOf(edge).property(), value, transaction::onRollback);
        }
    }
}
