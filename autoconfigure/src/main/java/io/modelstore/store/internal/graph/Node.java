package io.modelstore.store.internal.graph;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.sql.TableSql;
import org.jspecify.annotations.Nullable;

/** One model of a graph that is being saved or loaded. */
public class Node {

    /** How far a {@link GraphWalk} walk has got with a node. */
    public enum State {
        NEW,
        OPEN,
        DONE
    }

    public static final Edge[] NO_EDGES = {};
    public static final @Nullable Object[] NOTHING = {};

    public final TableSql table;

    public @Nullable Object key;

    public @Nullable Object model;

    public @Nullable SubtypeMapping subtype;
    /** Stored values, by column. */
    public @Nullable Object[] row = NOTHING;

    public Edge[] edges = NO_EDGES;

    /** The next node in its {@link NodeTable}'s bucket. */
    public @Nullable Node nextInBucket;

    public State state = State.NEW;
    int edgeCursor;
    int targetCursor;
    /** The number of models on the longest chain that starts here. A cycle counts as one. */
    public int depth;

    /** When the walk reached it. */
    int number;

    /** The lowest number among the unfinished nodes that it leads to. */
    int lowest;

    public Node(TableSql table) {
        this.table = table;
    }

    /** A row that is only pointed to: it is neither written nor loaded. */
    public static Node stub(TableSql table, Object key) {
        Node node = new Node(table);
        node.key = key;
        node.state = State.DONE;
        return node;
    }

    public boolean isLoaded() {
        return row.length > 0 || model != null;
    }

    public Object key() {
        return requireNonNull(key);
    }

    public Object model() {
        return requireNonNull(model);
    }

    public SubtypeMapping subtype() {
        return requireNonNull(subtype);
    }

    @Nullable
    @SuppressWarnings("ReferenceEquality")
    public Edge edge(Relation relation) {
        for (Edge edge : edges) {
            if (edge.relation == relation) {
                return edge;
            }
        }
        return null;
    }

    public PropertyMapping slotOf(Edge edge) {
        return subtype().slots()[edge.slot];
    }

    @Override
    public String toString() {
        if (key == null) {
            return table.entity.name();
        }
        return table.entity.name() + " " + key;
    }
}
