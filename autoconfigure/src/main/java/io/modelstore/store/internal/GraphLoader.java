package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Variant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataRetrievalFailureException;

/** Loads models level by level: one statement for each table and link table on a level, however many rows. */
final class GraphLoader {

    private final Session session;
    private final Graph graph;
    private final int maxDepth;
    private final List<Map<Object, Node>> known = new ArrayList<>();
    /** Nodes with a row whose relations have not been followed yet. */
    private List<Node> arrived = new ArrayList<>();

    private final List<Node> roots = new ArrayList<>();
    private final List<Object> models = new ArrayList<>();

    GraphLoader(Session session, Graph graph, int maxDepth) {
        this.session = session;
        this.graph = graph;
        this.maxDepth = maxDepth;
        graph.tables.forEach(table -> known.add(new HashMap<>()));
    }

    /** Runs a statement whose rows hold the graph's own table from this JDBC index on. */
    List<Object> load(String sql, @Nullable Object[] arguments, int firstColumn) {
        session.forEachRow(sql, arguments, row -> addRoot(row, firstColumn));
        return finish();
    }

    void addRoot(ResultSet result, int firstColumn) throws SQLException {
        TableSql table = graph.root;
        @Nullable Object[] row = table.reader.row(session, result, firstColumn);
        if (graph.isFlat()) {
            models.add(ModelBuilder.build(table.entity, row, Node.NO_EDGES));
            return;
        }
        Node node = nodeFor(table, table.entity.id().gather(row, 0));
        arrive(node, row);
        roots.add(node);
    }

    /** Follows the relations of the rows added so far, and builds their models. */
    List<Object> finish() {
        if (roots.isEmpty()) {
            return models;
        }
        // Following a way back and down again can take twice as many levels as the graph is deep.
        for (long level = 0; !arrived.isEmpty() && level <= 2L * maxDepth; level++) {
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

    private Node nodeFor(TableSql table, @Nullable Object key) {
        return known.get(table.rank).computeIfAbsent(key, unseen -> {
            Node node = new Node(table);
            node.key = unseen;
            return node;
        });
    }

    private void arrive(Node node, @Nullable Object[] row) {
        if (!node.hasRow()) {
            node.row = row;
            if (!node.table.entity.relations().isEmpty()) {
                arrived.add(node);
            }
        }
    }

    private void followRelations() {
        Map<TableSql, Set<Node>> wanted = new LinkedHashMap<>();
        Map<TableSql, List<Node>> holders = new LinkedHashMap<>();
        for (Node node : arrived) {
            addEdges(node, wanted);
            holders.computeIfAbsent(node.table, table -> new ArrayList<>()).add(node);
        }
        arrived = new ArrayList<>();
        holders.forEach(this::loadLinks);
        wanted.forEach(this::loadRows);
    }

    private void addEdges(Node node, Map<TableSql, Set<Node>> wanted) {
        Variant variant = ModelBuilder.variantOf(node.table.entity, node.row);
        int[] slots = variant.relationSlots();
        node.variant = variant;
        node.edges = new Edge[slots.length];
        for (int i = 0; i < slots.length; i++) {
            Relation relation = requireNonNull(variant.slots()[slots[i]].relation());
            node.edges[i] = new Edge(slots[i], relation);
            Object key = relation.isMany() ? null : relation.target().id().gather(node.row, relation.column());
            if (key != null) {
                Node target = target(relation, key);
                node.edges[i].targets.add(target);
                if (!target.hasRow() && !relation.is(Relation.Trait.LAZY)) {
                    wanted.computeIfAbsent(target.table, table -> new LinkedHashSet<>())
                            .add(target);
                }
            }
        }
    }

    private Node target(Relation relation, Object key) {
        TableSql table = graph.of(relation.target());
        return relation.is(Relation.Trait.LAZY) ? Node.stub(table, key) : nodeFor(table, key);
    }

    private void loadRows(TableSql table, Set<Node> wanted) {
        List<Node> nodes = wanted.stream().filter(node -> !node.hasRow()).toList();
        if (!nodes.isEmpty()) {
            session.forEachRow(
                    table.selectByKeys,
                    keysOf(nodes),
                    row -> arrive(nodes.get(row.getInt(1)), table.reader.row(session, row, 2)));
        }
    }

    private void loadLinks(TableSql table, List<Node> holders) {
        for (Relation relation : table.entity.relations()) {
            if (relation.isMany()) {
                LinkSql sql = table.links(relation);
                // The join walks each holder's part of the primary key, and so meets its links in order.
                session.forEachRow(
                        relation.is(Relation.Trait.LAZY) ? sql.select : sql.selectWithTargets,
                        keysOf(holders),
                        link -> addLink(holders.get(link.getInt(1)).edge(relation), link));
            }
        }
    }

    private void addLink(@Nullable Edge edge, ResultSet link) throws SQLException {
        if (edge == null) {
            return;
        }
        Relation relation = edge.relation;
        if (relation.mapKey() != null) {
            edge.mapKeys.add(link.getObject(3));
        }
        TableSql table = graph.of(relation.target());
        Object key = table.reader.key(session, link, 4);
        Node target = key == null ? null : target(relation, key);
        edge.targets.add(target);
        if (target != null && !target.hasRow() && !relation.is(Relation.Trait.LAZY)) {
            @Nullable
            Object[] row = table.reader.row(session, link, 4 + table.entity.id().width());
            if (row[0] != null) {
                arrive(target, row);
            }
        }
    }

    private static Object[] keysOf(List<Node> nodes) {
        return new Object[] {Keys.toJson(nodes.stream().map(Node::key).toList())};
    }

    private void requireRow(Node node) {
        if (!node.hasRow()) {
            throw unloadable("it refers to " + node + ", which is not in table " + node.table.entity.table()
                    + ". The row was deleted with foreign keys off: restore it, or clear the reference");
        }
        if (node.variant == null && !node.table.entity.relations().isEmpty()) {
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
