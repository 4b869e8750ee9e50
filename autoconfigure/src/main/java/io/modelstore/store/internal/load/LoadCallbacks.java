package io.modelstore.store.internal.load;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.lifecycle.GraphLifecycle;
import io.modelstore.store.internal.lifecycle.Lifecycle;
import io.modelstore.store.internal.lifecycle.Phase;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Runs the callbacks for each model of a load once it is whole, and before its holders are built. */
@SuppressWarnings("ReferenceEquality")
final class LoadCallbacks {

    private final GraphLifecycle lifecycles;
    private final LoadedModels loaded;
    /** The members of the cycle that is being built. The first of them always has a late edge. */
    private final List<Node> waiting = new ArrayList<>();

    LoadCallbacks(GraphLifecycle lifecycles, LoadedModels loaded) {
        this.lifecycles = lifecycles;
        this.loaded = loaded;
    }

    void built(Node node) {
        if (waiting.isEmpty() && !hasLateEdge(node)) {
            node.model = call(node);
        } else {
            waiting.add(node);
        }
    }

    private static boolean hasLateEdge(Node node) {
        for (Edge edge : node.edges) {
            if (edge.late) {
                return true;
            }
        }
        return false;
    }

    void cycleClosed() {
        for (Node node : waiting) {
            if (call(node) != node.model) {
                throw new InvalidDataAccessApiUsageException(
                        "Cannot read " + node + ": a callback returned a copy,"
                                + " but other models in its cycle hold the original. Change the model in place, and return it.");
            }
        }
        waiting.clear();
    }

    private Object call(Node node) {
        Lifecycle lifecycle = lifecycles.of(node.subtype());
        Object model = node.model();
        @Nullable Object[] row = node.row;
        if (lifecycle.concernsLoads()) {
            Object id = node.table.entity.idOf(model);
            model = lifecycle.call(Phase.AFTER_CONVERT, lifecycle.call(Phase.POST_LOAD, model));
            if (!Objects.equals(id, node.table.entity.idOf(model))) {
                throw new InvalidDataAccessApiUsageException(
                        "Cannot read " + node + ": a callback has changed its id. Leave the id as it is.");
            }
            if (!node.table.immutable) {
                row = rowOf(node.subtype(), model, row);
            }
        }
        loaded.add(node.table, model, row, node.edges);
        return model;
    }

    /** The baseline is what the caller gets, so that a callback's change is not taken for an edit. */
    private static @Nullable Object[] rowOf(SubtypeMapping subtype, Object model, @Nullable Object[] stored) {
        @Nullable Object[] row = stored.clone();
        @Nullable Object[] values = subtype.valuesOf(model);
        for (int i = 0; i < values.length; i++) {
            PropertyMapping slot = subtype.slots()[i];
            if (slot.kind() == PropertyMapping.Kind.VALUE && values[i] != ObjectAccessor.Missing.VALUE) {
                try {
                    row[slot.column()] = slot.encode(values[i]);
                } catch (BadValueException unstorable) {
                    // Only a save has to refuse it.
                    row[slot.column()] = stored[slot.column()];
                }
            }
        }
        return row;
    }
}
