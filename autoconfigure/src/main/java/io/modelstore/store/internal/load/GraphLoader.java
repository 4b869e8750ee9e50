package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.graph.GraphWalk;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** Loads any graph: a {@link LevelReader} reads its rows into nodes, and a walk has a {@link NodeBuilder} build them. */
public final class GraphLoader implements RowLoader {

    private final Session session;
    private final TableGraph graph;
    private final int maxDepth;
    private final NodeBuilder builder;

    /** Whether each row becomes its model at once. */
    private final boolean direct;

    private final List<Object> models = new ArrayList<>();
    private final List<Node> roots = new ArrayList<>();
    private @Nullable LevelReader levels;

    public GraphLoader(Session session, TableGraph graph, int maxDepth) {
        this.session = session;
        this.graph = graph;
        this.maxDepth = maxDepth;
        this.builder = new NodeBuilder(session, graph);
        this.direct = builder.buildsAtOnce(graph.root);
    }

    /** Loads the model with this key, if there is one. */
    public List<Object> loadOne(Object key) {
        TableSql table = graph.root;
        if (!session.locksReads()) {
            addRootBy(table.selectByKey, key);
            return finish();
        }
        // A row that exists is locked and read in one statement. It comes as the last writer left it.
        addRootBy(table.selectByKey + table.locks().lockingClause(session, table), key);
        if (models.isEmpty() && roots.isEmpty()) {
            table.locks().lockRow(session, table, key);
            addRootBy(table.selectByKey, key);
        }
        return finish();
    }

    private void addRootBy(String select, Object key) {
        session.forEachUnnamedRow(select, graph.root.entity.id().arguments(key), row -> addRoot(row, 1));
    }

    /** Loads the models with these keys, in their order. */
    public List<Object> load(List<Object> keys) {
        TableSql table = graph.root;
        if (session.locksReads()) {
            table.locks().lockRows(session, table, keys);
        }
        session.forEachUnnamedRow(
                table.selectInOrderOfKeys,
                new Object[] {table.keys.argument(keys)},
                row -> addRoot(table.loadReader.row(keys.get(row.getInt(1)), table.newRow(), session, row, 2)));
        return finish();
    }

    /** The same for any table of the graph. */
    public List<Object> load(TableSql table, List<Object> keys) {
        if (table.equals(graph.root)) {
            return load(keys);
        }
        keys.forEach(key -> roots.add(levels().wantedNode(table, key)));
        levels().loadWantedRows();
        roots.removeIf(node -> !node.isLoaded());
        return finish();
    }

    /** Loads the models that a {@link TreeLoader} wants of some tables. */
    void loadInto(List<TableRows> tables) {
        for (TableRows rows : tables) {
            rows.keys().forEach(key -> roots.add(levels().wantedNode(rows.table, key)));
        }
        levels().loadWantedRows();
        Iterator<Object> built = finish().iterator();
        for (TableRows rows : tables) {
            for (int place = 0; place < rows.size(); place++) {
                rows.setModel(place, built.next());
            }
        }
    }

    @Override
    public void addRoot(ResultSet result, int firstColumn) throws SQLException {
        TableSql table = graph.root;
        Object model = direct ? builder.buildWithoutRow(table, result, firstColumn) : null;
        if (model == null) {
            addRoot(table.loadReader.row(session, result, firstColumn));
        } else {
            models.add(model);
        }
    }

    @Override
    public void addRoots(Session reader, BoundSql select, int firstColumn, Session.RowHandler listener) {
        if (!session.locksReads()) {
            RowLoader.super.addRoots(reader, select, firstColumn, listener);
            return;
        }
        LockedRows.select(reader, graph.root, select.sql(), select.arguments().toArray(), row -> {
                    listener.handle(row);
                    return graph.root.loadReader.row(reader, row, firstColumn);
                })
                .forEach(this::addRoot);
    }

    void addRoot(@Nullable Object[] row) {
        TableSql table = graph.root;
        if (direct) {
            builder.noteRead(table, row);
            models.add(builder.build(table, row, Node.NO_EDGES));
            return;
        }
        Node node = new Node(table);
        node.key = table.entity.id().gather(row, 0);
        if (node.key == null) {
            throw Failures.unreadable(table.entity, row, null, new BadValueException("the id is NULL"));
        }
        levels().addRoot(node, row);
        roots.add(node);
    }

    /** Follows the relations of the rows added so far, and builds their models. */
    @Override
    public List<Object> finish() {
        if (!roots.isEmpty()) {
            walk(roots);
            roots.forEach(root -> models.add(root.model()));
        }
        builder.publish();
        return models;
    }

    /** Throws if the stored rows with these keys, of any table in the graph, would not load. It builds nothing. */
    public void check(TableSql table, Collection<Object> keys, Function<String, DataAccessException> failure) {
        builder.onlyCheck(failure);
        List<Node> nodes =
                keys.stream().map(key -> levels().wantedNode(table, key)).toList();
        levels().loadWantedRows();
        walk(nodes.stream().filter(Node::isLoaded).toList());
    }

    private void walk(List<Node> starts) {
        levels().followAll();
        GraphWalk walk = new GraphWalk(maxDepth, builder);
        starts.forEach(walk::walk);
    }

    /** Made on first use, since a flat read needs none. */
    private LevelReader levels() {
        if (levels == null) {
            levels = new LevelReader(session, graph, builder);
        }
        return levels;
    }
}
