package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.UsedRows;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.GraphWalk;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataRetrievalFailureException;

/** Builds each model of a load once those that it holds are built, and remembers what was read. */
final class NodeBuilder implements GraphWalk.Visitor {

    private final TableGraph graph;
    private final LoadedModels loaded;
    private final @Nullable UsedRows used;

    /** Null unless some class has callbacks. They may use the store, and so wait until the rows are read. */
    private final @Nullable LoadCallbacks callbacks;

    /** Null unless the rows are only checked for whether they could be built. */
    private @Nullable Function<String, DataAccessException> checkFailure;

    NodeBuilder(Session session, TableGraph graph) {
        this.graph = graph;
        this.loaded = new LoadedModels(session, graph);
        this.used = session.transaction().usedRows();
        this.callbacks = graph.lifecycle().concernsLoads ? new LoadCallbacks(graph.lifecycle(), loaded) : null;
    }

    /** From now on it builds nothing, and words this way what could not be built. */
    void onlyCheck(Function<String, DataAccessException> failure) {
        checkFailure = failure;
    }

    boolean isBuilding() {
        return checkFailure == null;
    }

    /** Whether a model of this table needs nothing but its row. */
    boolean buildsAtOnce(TableSql table) {
        return isBuilding() && callbacks == null && table.entity.allRelations().isEmpty();
    }

    Object build(TableSql table, @Nullable Object[] row, Edge[] edges) {
        Object model = ModelBuilder.build(table.entity, row, edges);
        loaded.add(table, model, row, edges);
        return model;
    }

    /** Null if it takes the row after all; see {@link RowReader#model}. */
    @Nullable
    Object buildWithoutRow(TableSql table, ResultSet result, int firstColumn) {
        Object model = used == null ? table.loadReader.model(result, firstColumn) : null;
        if (model != null) {
            loaded.add(table, model, Node.NOTHING, Node.NO_EDGES);
        }
        return model;
    }

    /** Keeps the key for a failure snapshot. */
    void noteRead(TableSql table, @Nullable Object[] row) {
        if (used != null) {
            Object key = table.entity.id().gather(row, 0);
            if (key != null) {
                used.noteRead(table.entity.table(), key);
            }
        }
    }

    void publish() {
        loaded.publish();
    }

    @Override
    public void expand(Node node) {
        if (!node.isLoaded()) {
            throw failure("it refers to " + node + ", which is not in table " + node.table.entity.table()
                    + ". The row was deleted with foreign keys off: restore it, or clear the reference");
        }
    }

    @Override
    public void finish(Node node) {
        if (!isBuilding()) {
            requireDeclaredTypes(node);
        } else if (callbacks == null) {
            node.model = build(node.table, node.row, node.edges);
        } else {
            node.model = ModelBuilder.build(node.table.entity, node.row, node.edges);
            callbacks.built(node);
        }
    }

    private void requireDeclaredTypes(Node node) {
        for (Edge edge : node.edges) {
            for (Node target : edge.targets) {
                if (target == null || target.subtype == null) {
                    continue;
                }
                SubtypeMapping subtype = target.subtype;
                if (!edge.relation.elementType().isAssignableFrom(subtype.type())) {
                    throw failure(node + " ." + edge.relation.name() + " refers to " + target + ", which is a "
                            + subtype.name() + ". Refer to a "
                            + edge.relation.elementType().getSimpleName());
                }
            }
        }
    }

    @Override
    public void closeCycle(List<Node> members) {
        if (isBuilding()) {
            ModelBuilder.closeCycle(members);
        }
        if (callbacks != null) {
            callbacks.cycleClosed();
        }
    }

    @Override
    public DataAccessException failure(String reason) {
        if (checkFailure != null) {
            return checkFailure.apply(reason);
        }
        return new DataRetrievalFailureException("Cannot read " + graph.root.entity + ": " + reason + ".");
    }
}
