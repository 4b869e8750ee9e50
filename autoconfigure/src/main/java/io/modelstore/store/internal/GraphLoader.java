package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Variant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataRetrievalFailureException;

/** Loads models level by level: one statement for each table and link table on a level, however many rows. */
final class GraphLoader {

    private final Session session;
    private final Graph graph;
    private final int maxDepth;
    private final List<Object> models = new ArrayList<>();
    private final List<Node> roots = new ArrayList<>();
    /** By table: every node so far, so that a shared model is read and built once. */
    private final List<Map<Object, Node>> known = new ArrayList<>();
    /** By table: the nodes whose relations have not been followed yet. */
    private final List<List<Node>> arrived = new ArrayList<>();
    /** By table: the nodes that a reference has named, and that may still lack their row. */
    private final List<List<Node>> wanted = new ArrayList<>();

    GraphLoader(Session session, Graph graph, int maxDepth) {
        this.session = session;
        this.graph = graph;
        this.maxDepth = maxDepth;
        for (int i = 0; !graph.isFlat() && i < graph.tables.size(); i++) {
            known.add(new HashMap<>());
            arrived.add(new ArrayList<>());
            wanted.add(new ArrayList<>());
        }
    }

    /** Runs a statement that selects the rows of the graph's own table. */
    List<Object> load(String sql, @Nullable Object[] arguments) {
        session.forEachRow(sql, arguments, row -> addRoot(row, 1));
        return finish();
    }

    /** Loads the models with these keys, in their order. */
    List<Object> load(List<Object> keys) {
        TableSql table = graph.root;
        session.forEachRow(
                table.selectByKeys,
                new Object[] {Keys.toJson(keys)},
                row -> addRoot(table.reader.row(keys.get(row.getInt(1)), session, row, 2)));
        return finish();
    }

    void addRoot(ResultSet result, int firstColumn) throws SQLException {
        addRoot(graph.root.reader.row(session, result, firstColumn));
    }

    private void addRoot(@Nullable Object[] row) {
        TableSql table = graph.root;
        if (graph.isFlat()) {
            models.add(ModelBuilder.build(table.entity, row, Node.NO_EDGES));
            return;
        }
        Node node = new Node(table);
        node.key = table.entity.id().gather(row, 0);
        if (graph.leadsBackToRoot) {
            known.get(table.rank).put(node.key, node);
        }
        arrive(node, row);
        roots.add(node);
    }

    /** Follows the relations of the rows added so far, and builds their models. */
    List<Object> finish() {
        if (roots.isEmpty()) {
            return models;
        }
        // Following a way back and down again can take twice as many levels as the graph is deep.
        for (long level = 0; level <= 2L * maxDepth && arrived.stream().anyMatch(nodes -> !nodes.isEmpty()); level++) {
            followRelations();
        }
        List<Node> withParents = new ArrayList<>();
        DepthFirst walker =
                new DepthFirst(maxDepth, this::requireRow, node -> build(node, withParents), this::unloadable);
        for (Node root : roots) {
            walker.walk(root);
            models.add(root.model());
        }
        withParents.forEach(ModelBuilder::setBackReferences);
        return models;
    }

    private DataAccessException unloadable(String reason) {
        return new DataRetrievalFailureException("Cannot read " + graph.root.entity + ": " + reason + ".");
    }

    /** A model that holds no others is built at once, while its row is still in the processor's cache. */
    private void arrive(Node node, @Nullable Object[] row) {
        if (node.table.entity.relations().isEmpty()) {
            node.model = ModelBuilder.build(node.table.entity, row, Node.NO_EDGES);
            node.state = Node.State.DONE;
            node.depth = 1;
        } else {
            node.row = row;
            arrived.get(node.table.rank).add(node);
        }
    }

    private void followRelations() {
        List<List<Node>> holders = List.copyOf(arrived);
        arrived.replaceAll(nodes -> new ArrayList<>());
        makeRoom(holders);
        holders.forEach(nodes -> nodes.forEach(this::addEdges));
        for (TableSql table : graph.tables) {
            for (Relation relation : table.entity.relations()) {
                if (relation.isMany() && !holders.get(table.rank).isEmpty()) {
                    loadLinks(table.links(relation), relation, holders.get(table.rank));
                }
            }
        }
        graph.tables.forEach(this::loadRows);
    }

    /** Growing a large map step by step would cost more than filling it. */
    private void makeRoom(List<List<Node>> holders) {
        for (TableSql table : graph.tables) {
            for (Relation relation : table.entity.relations()) {
                int expected = holders.get(table.rank).size() * (relation.isMany() ? 8 : 2);
                if (expected > 0 && !relation.is(Relation.Trait.LAZY)) {
                    int rank = graph.of(relation.target()).rank;
                    known.set(rank, known.get(rank).isEmpty() ? new HashMap<>(expected) : known.get(rank));
                }
            }
        }
    }

    private void addEdges(Node node) {
        Variant variant = ModelBuilder.variantOf(node.table.entity, node.row);
        int[] slots = variant.relationSlots();
        node.variant = variant;
        node.edges = new Edge[slots.length];
        for (int i = 0; i < slots.length; i++) {
            Relation relation = requireNonNull(variant.slots()[slots[i]].relation());
            node.edges[i] = new Edge(slots[i], relation);
            Object key = relation.isMany() ? null : relation.target().id().gather(node.row, relation.column());
            if (key != null) {
                node.edges[i].targets.add(target(relation, graph.of(relation.target()), key, true));
            }
        }
    }

    private Node target(Relation relation, TableSql table, Object key, boolean fetchIfNew) {
        if (relation.is(Relation.Trait.LAZY)) {
            return Node.stub(table, key);
        }
        Node node = known.get(table.rank).get(key);
        if (node == null) {
            node = new Node(table);
            node.key = key;
            known.get(table.rank).put(key, node);
            if (fetchIfNew) {
                wanted.get(table.rank).add(node);
            }
        }
        return node;
    }

    private void loadRows(TableSql table) {
        List<Node> nodes = wanted.get(table.rank);
        nodes.removeIf(Node::isLoaded);
        if (!nodes.isEmpty()) {
            NodeLookup lookup = NodeLookup.of(nodes);
            session.forEachRow(lookup.isRange() ? table.selectByRange : table.selectByKeys, lookup.arguments, row -> {
                Node node = lookup.node(row.getInt(1));
                if (node != null) {
                    arrive(node, table.reader.row(node.key(), session, row, 2));
                }
            });
            nodes.clear();
        }
    }

    /** The join walks each holder's part of the primary key, and so meets its links in order. */
    private void loadLinks(LinkSql sql, Relation relation, List<Node> holders) {
        TableSql table = graph.of(relation.target());
        boolean lazy = relation.is(Relation.Trait.LAZY);
        NodeLookup lookup = NodeLookup.of(holders);
        session.forEachRow(lookup.isRange() ? sql.loadByRange : sql.loadByKeys, lookup.arguments, link -> {
            int index = link.getInt(1);
            Node holder = lookup.node(index < 0 ? ~index : index);
            Edge edge = holder == null ? null : holder.edge(relation);
            if (edge == null) {
                return;
            }
            if (relation.mapKey() != null) {
                edge.mapKeys.add(link.getObject(2));
            }
            boolean joined = !lazy && index >= 0;
            Object key = joined ? table.reader.joinedKey(session, link, 3) : table.reader.key(session, link, 3);
            Node target = key == null ? null : target(relation, table, key, false);
            edge.targets.add(target);
            if (joined && target != null && !target.isLoaded()) {
                arrive(
                        target,
                        table.reader.row(
                                target.key(),
                                session,
                                link,
                                3 + table.entity.id().width()));
            }
        });
    }

    private void requireRow(Node node) {
        if (!node.isLoaded()) {
            throw unloadable("it refers to " + node + ", which is not in table " + node.table.entity.table()
                    + ". The row was deleted with foreign keys off: restore it, or clear the reference");
        }
        if (node.variant == null) {
            throw unloadable(
                    "the models nest deeper than " + maxDepth + " at " + node + ". Raise modelstore.max-depth");
        }
    }

    private static void build(Node node, List<Node> withParents) {
        node.model = ModelBuilder.build(node.table.entity, node.row, node.edges);
        for (Edge edge : node.edges) {
            if (edge.relation.is(Relation.Trait.BACK)) {
                withParents.add(node);
                return;
            }
        }
    }
}
