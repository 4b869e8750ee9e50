package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Variant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One model of a graph that is being saved or loaded. */
final class Node {

    /** How far a {@link DepthFirst} walk has got with a node. */
    enum State {
        NEW,
        OPEN,
        DONE
    }

    static final Edge[] NO_EDGES = {};
    private static final @Nullable Object[] NOTHING = {};

    final TableSql table;

    @Nullable
    Object key;

    @Nullable
    Object model;

    @Nullable
    Variant variant;
    /** Java values, by slot. */
    @Nullable
    Object[] values = NOTHING;
    /** Stored values, by column. */
    @Nullable
    Object[] row = NOTHING;

    Edge[] edges = NO_EDGES;

    State state = State.NEW;
    int edgeCursor;
    int targetCursor;
    /** The number of models on the longest chain that starts here. */
    int depth;

    /** The round in which the row is written, if tables point at each other. */
    int round;
    /** The node that writes this row, if another object has the same id. */
    @Nullable
    Node writtenBy;
    /** The values that the save filled in, by slot. */
    @Nullable
    Map<Integer, @Nullable Object> changes;
    /** What the save gives back for the model. */
    @Nullable
    Object result;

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
    Edge edge(Relation relation) {
        for (Edge edge : edges) {
            if (edge.relation.column() == relation.column()) {
                return edge;
            }
        }
        return null;
    }

    void change(int slot, @Nullable Object value) {
        if (changes == null) {
            changes = new HashMap<>();
        }
        changes.put(slot, value);
        values[slot] = value;
    }

    @Override
    public String toString() {
        return table.entity.name() + (key == null ? "" : " " + key);
    }
}
