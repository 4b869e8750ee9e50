package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Slot;
import io.modelstore.mapping.internal.Variant;
import org.jspecify.annotations.Nullable;

/** One model of a graph that is being saved or loaded. */
class Node {

    /** How far a {@link GraphWalk} walk has got with a node. */
    enum State {
        NEW,
        OPEN,
        DONE
    }

    static final Edge[] NO_EDGES = {};
    static final @Nullable Object[] NOTHING = {};

    final TableSql table;

    @Nullable
    Object key;

    @Nullable
    Object model;

    @Nullable
    Variant variant;
    /** Stored values, by column. */
    @Nullable
    Object[] row = NOTHING;

    Edge[] edges = NO_EDGES;

    /** The next node in its {@link NodeTable}'s bucket. */
    @Nullable
    Node nextInBucket;

    State state = State.NEW;
    int edgeCursor;
    int targetCursor;
    /** The number of models on the longest chain that starts here. A cycle counts as one. */
    int depth;

    /** When the walk reached it. */
    int number;

    /** The lowest number among the unfinished nodes that it leads to. */
    int lowest;

    Node(TableSql table) {
        this.table = table;
    }

    /** A row that is only pointed to: it is neither written nor loaded. */
    static Node stub(TableSql table, Object key) {
        Node node = new Node(table);
        node.key = key;
        node.state = State.DONE;
        return node;
    }

    boolean isLoaded() {
        return row.length > 0 || model != null;
    }

    Object key() {
        return requireNonNull(key);
    }

    Object model() {
        return requireNonNull(model);
    }

    Variant variant() {
        return requireNonNull(variant);
    }

    @Nullable
    @SuppressWarnings("ReferenceEquality")
    Edge edge(Relation relation) {
        for (Edge edge : edges) {
            if (edge.relation == relation) {
                return edge;
            }
        }
        return null;
    }

    Slot slotOf(Edge edge) {
        return variant().slots()[edge.slot];
    }

    @Override
    public String toString() {
        return table.entity.name() + (key == null ? "" : " " + key);
    }
}
