package io.modelstore.store.internal.load;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.UsedRows;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.graph.GraphWalk;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.LinkSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataRetrievalFailureException;

/** Loads models level by level: one statement for each table and link table on a level, however many rows. */
public final class GraphLoader implements RowLoader {

    private static final int USUAL_COLLECTION_SIZE = 4;

    private final Session session;
    private final TableGraph graph;
    private final int maxDepth;
    private final LoadedModels loaded;
    private final @Nullable UsedRows used;
    /** Null unless some class has callbacks. They may use the store, and so wait until the rows are read. */
    private final @Nullable LoadCallbacks callbacks;
    /** Whether each row becomes its model at once. */
    private final boolean direct;

    /** False while the rows are only checked for whether they could be built. */
    private boolean building = true;

    private @Nullable Object[] scratch = Node.NOTHING;

    private final List<Object> models = new ArrayList<>();
    private final List<Node> roots = new ArrayList<>();
    /** By table: every node so far, so that a shared model is read and built once. */
    private final List<NodeTable> known = new ArrayList<>();
    /** By table: the nodes whose relations have not been followed yet. */
    private final List<List<Node>> arrived = new ArrayList<>();
    /** By table: the nodes that a reference has named, and that may still lack their row. */
    private final List<List<Node>> wanted = new ArrayList<>();

    public GraphLoader(Session session, TableGraph graph, int maxDepth) {
        this.session = session;
        this.graph = graph;
        this.maxDepth = maxDepth;
        this.loaded = new LoadedModels(session, graph);
        this.used = session.transaction().usedRows();
        this.callbacks = graph.lifecycle().concernsLoads ? new LoadCallbacks(graph.lifecycle(), loaded) : null;
        this.direct = graph.isFlat() && callbacks == null;
        for (int i = 0; !direct && i < graph.tables.size(); i++) {
            known.add(new NodeTable());
            arrived.add(new ArrayList<>());
            wanted.add(new ArrayList<>());
        }
    }

    /** Loads the model with this key, if there is one. */
    public List<Object> loadOne(Object key) {
        TableSql table = graph.root;
        if (!locksRows()) {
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
        if (locksRows()) {
            table.locks().lockRows(session, table, keys);
        }
        session.forEachUnnamedRow(
                table.selectInOrderOfKeys,
                new Object[] {table.keys.argument(keys)},
                row -> addRoot(table.loadReader.row(
                        keys.get(row.getInt(1)),
                        new Object[table.entity.columns().size()],
                        session,
                        row,
                        2)));
        return finish();
    }

    /** The same for any table of the graph. */
    public List<Object> load(TableSql table, List<Object> keys) {
        if (table.equals(graph.root)) {
            return load(keys);
        }
        keys.forEach(key -> roots.add(wantedNode(table, key)));
        loadRows(table);
        roots.removeIf(node -> !node.isLoaded());
        return finish();
    }

    @Override
    public void addRoot(ResultSet result, int firstColumn) throws SQLException {
        addRoot(graph.root.loadReader.row(session, result, firstColumn));
    }

    @Override
    public void addRoots(Session reader, BoundSql select, int firstColumn, Session.RowHandler listener) {
        if (!locksRows()) {
            RowLoader.super.addRoots(reader, select, firstColumn, listener);
            return;
        }
        LockedRows.select(reader, graph.root, select.sql(), select.arguments().toArray(), row -> {
                    listener.handle(row);
                    return graph.root.loadReader.row(reader, row, firstColumn);
                })
                .forEach(this::addRoot);
    }

    /** Each row is then locked before it is read, holders first, so that no writer changes half of the graph meanwhile. */
    private boolean locksRows() {
        return building && session.locksReads();
    }

    private void addRoot(@Nullable Object[] row) {
        TableSql table = graph.root;
        if (direct) {
            noteRead(table, row);
            models.add(build(table, row, Node.NO_EDGES));
            return;
        }
        Node node = new Node(table);
        node.key = table.entity.id().gather(row, 0);
        if (node.key == null) {
            throw Failures.unreadable(table.entity, row, null, new BadValueException("the id is NULL"));
        }
        if (graph.leadsBackToRoot) {
            known.get(table.rank).add(node);
        }
        arrive(node, row);
        roots.add(node);
    }

    /** Follows the relations of the rows added so far, and builds their models. */
    @Override
    public List<Object> finish() {
        if (!roots.isEmpty()) {
            walk(
                    roots,
                    new Building(reason -> new DataRetrievalFailureException(
                            "Cannot read " + graph.root.entity + ": " + reason + ".")));
            roots.forEach(root -> models.add(root.model()));
        }
        loaded.publish();
        return models;
    }

    /** Throws if the stored rows with these keys, of any table in the graph, would not load. It builds nothing. */
    public void check(TableSql table, Collection<Object> keys, Function<String, DataAccessException> failure) {
        building = false;
        List<Node> nodes = keys.stream().map(key -> wantedNode(table, key)).toList();
        loadRows(table);
        walk(nodes.stream().filter(Node::isLoaded).toList(), new Building(failure));
    }

    private void walk(List<Node> starts, Building visitor) {
        while (arrived.stream().anyMatch(nodes -> !nodes.isEmpty())) {
            followRelations();
        }
        GraphWalk walk = new GraphWalk(maxDepth, visitor);
        starts.forEach(walk::walk);
    }

    private Object build(TableSql table, @Nullable Object[] row, Edge[] edges) {
        Object model = ModelBuilder.build(table.entity, row, edges);
        loaded.add(table, model, row, edges);
        return model;
    }

    private void arrive(Node node, ResultSet result, int firstColumn) throws SQLException {
        TableSql table = node.table;
        // Nothing keeps the row of an immutable model that holds no others, so one array serves them all.
        boolean reuse = table.immutable && isBuiltAtOnce(table);
        if (!reuse || scratch.length != table.entity.columns().size()) {
            scratch = new Object[table.entity.columns().size()];
        }
        arrive(node, table.loadReader.row(node.key(), scratch, session, result, firstColumn));
        if (!reuse) {
            scratch = Node.NOTHING;
        }
    }

    /** A model that holds no others is built at once, while its row is still in the processor's cache. */
    private void arrive(Node node, @Nullable Object[] row) {
        noteRead(node.table, row);
        if (isBuiltAtOnce(node.table)) {
            node.model = build(node.table, row, Node.NO_EDGES);
            node.state = Node.State.DONE;
            node.depth = 1;
        } else {
            node.row = row;
            arrived.get(node.table.rank).add(node);
        }
    }

    private void noteRead(TableSql table, @Nullable Object[] row) {
        if (used != null) {
            Object key = table.entity.id().gather(row, 0);
            if (key != null) {
                used.noteRead(table.entity.table(), key);
            }
        }
    }

    private boolean isBuiltAtOnce(TableSql table) {
        return building && callbacks == null && table.entity.allRelations().isEmpty();
    }

    private void followRelations() {
        List<List<Node>> holders = List.copyOf(arrived);
        arrived.replaceAll(nodes -> new ArrayList<>());
        makeRoom(holders);
        holders.forEach(nodes -> nodes.forEach(this::addEdges));
        for (TableSql table : graph.tables) {
            for (Relation relation : table.entity.allRelations()) {
                if (!relation.isForeignKey() && !holders.get(table.rank).isEmpty()) {
                    loadLinks(table.links(relation), relation, holders.get(table.rank));
                }
            }
        }
        graph.tables.forEach(this::loadRows);
    }

    private void makeRoom(List<List<Node>> holders) {
        for (TableSql table : graph.tables) {
            for (Relation relation : table.entity.allRelations()) {
                int targetsEach = relation.isMany() ? USUAL_COLLECTION_SIZE : 1;
                int expected = holders.get(table.rank).size() * targetsEach;
                if (expected > 0 && !relation.is(Relation.Trait.LAZY)) {
                    known.get(graph.of(relation.target()).rank).expect(expected);
                }
            }
        }
    }

    private void addEdges(Node node) {
        SubtypeMapping subtype = ModelBuilder.subtypeOf(node.table.entity, node.row);
        int[] slots = subtype.relationSlots();
        node.subtype = subtype;
        node.edges = new Edge[slots.length];
        for (int i = 0; i < slots.length; i++) {
            Relation relation = requireNonNull(subtype.slots()[slots[i]].relation());
            node.edges[i] = new Edge(slots[i], relation);
            if (relation.isForeignKey()) {
                addReference(node.edges[i], node.row);
            }
        }
    }

    private void addReference(Edge edge, @Nullable Object[] row) {
        Relation relation = edge.relation;
        Object key = relation.target().id().gather(row, relation.column());
        if (key == null) {
            return;
        }
        TableSql table = graph.of(relation.target());
        if (relation.is(Relation.Trait.LAZY)) {
            edge.targets.add(Node.stub(table, key));
        } else {
            edge.targets.add(wantedNode(table, key));
        }
    }

    /** The node with this key. If it is new, its row is read with the rest of the level. */
    private Node wantedNode(TableSql table, Object key) {
        Node node = known.get(table.rank).get(key);
        if (node == null) {
            node = newNode(table, key);
            wanted.get(table.rank).add(node);
        }
        return node;
    }

    /** The node that a link names. Its row, if there is one, comes along with the link. */
    private @Nullable Node linkedNode(Relation relation, TableSql table, @Nullable Object key) {
        if (key == null) {
            return null;
        }
        if (relation.is(Relation.Trait.LAZY)) {
            return Node.stub(table, key);
        }
        Node node = known.get(table.rank).get(key);
        return node != null ? node : newNode(table, key);
    }

    private Node newNode(TableSql table, Object key) {
        Node node = new Node(table);
        node.key = key;
        known.get(table.rank).add(node);
        return node;
    }

    private void loadRows(TableSql table) {
        List<Node> nodes = wanted.get(table.rank);
        nodes.removeIf(Node::isLoaded);
        if (!nodes.isEmpty()) {
            if (locksRows()) {
                table.locks()
                        .lockRows(session, table, nodes.stream().map(Node::key).toList());
            }
            NodeLookup lookup = NodeLookup.of(nodes);
            session.forEachUnnamedRow(lookup.selectRows(table), lookup.arguments, row -> {
                Node node = lookup.node(row.getInt(1));
                if (node != null) {
                    arrive(node, row, 2);
                }
            });
            nodes.clear();
        }
    }

    /** The join walks each holder's part of the primary key, and so meets its links in order. */
    private void loadLinks(LinkSql sql, Relation relation, List<Node> holders) {
        TableSql table = graph.of(relation.target());
        boolean lazy = relation.is(Relation.Trait.LAZY);
        int keyColumn = relation.mapKey() == null ? 2 : 3;
        boolean mapped = relation.is(Relation.Trait.MAPPED);
        boolean skipsNull = mapped || relation.hasJoinTable();
        NodeLookup lookup = NodeLookup.ofHolders(holders, sql);
        boolean alone = sql.readsAlone(holders.size());
        boolean bringsRows = !lazy && !alone;
        Set<Object> locked = locksRows() && bringsRows ? lockTargets(sql, relation, lookup, keyColumn) : null;
        String select = alone ? lookup.selectLinksAlone(sql) : lookup.selectLinks(sql);
        session.forEachUnnamedRow(select, lookup.arguments, link -> {
            int index = link.getInt(1);
            Edge edge = lookup.edge(index, relation);
            if (edge == null) {
                return;
            }
            if (relation.mapKey() != null) {
                edge.mapKeys.add(session.stored(link, 2));
            }
            boolean joined = bringsRows && index >= 0;
            Object key = joined
                    ? table.reader.joinedKey(session, link, keyColumn)
                    : table.reader.key(session, link, keyColumn);
            if (key == null && skipsNull) {
                return;
            }
            if (mapped && Objects.equals(key, edge.targetKey(Math.max(0, edge.targets.size() - 1)))) {
                // The other end's list may name a holder twice.
                return;
            }
            if (key != null && !lazy && (alone || (locked != null && !locked.contains(key)))) {
                edge.targets.add(wantedNode(table, key));
                return;
            }
            Node target = linkedNode(relation, table, key);
            edge.targets.add(target);
            if (joined && target != null && !target.isLoaded()) {
                arrive(target, link, keyColumn + table.entity.id().width());
            }
        });
    }

    /** The links bring their targets' rows along, so they are read once beforehand, for the keys. */
    private Set<Object> lockTargets(LinkSql sql, Relation relation, NodeLookup holders, int keyColumn) {
        TableSql table = graph.of(relation.target());
        Set<Object> keys = new HashSet<>();
        session.forEachUnnamedRow(holders.selectLinks(sql), holders.arguments, link -> {
            int index = link.getInt(1);
            Object key = index >= 0 ? table.reader.joinedKey(session, link, keyColumn) : null;
            if (key != null && holders.edge(index, relation) != null) {
                keys.add(key);
            }
        });
        table.locks().lockRows(session, table, keys);
        return keys;
    }

    /** Builds each model once those that it holds are built. */
    private final class Building implements GraphWalk.Visitor {

        private final Function<String, DataAccessException> failure;

        Building(Function<String, DataAccessException> failure) {
            this.failure = failure;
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
            if (!building) {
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
            if (building) {
                ModelBuilder.closeCycle(members);
            }
            if (callbacks != null) {
                callbacks.cycleClosed();
            }
        }

        @Override
        public DataAccessException failure(String reason) {
            return failure.apply(reason);
        }
    }
}
