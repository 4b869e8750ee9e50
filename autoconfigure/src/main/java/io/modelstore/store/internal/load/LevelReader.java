package io.modelstore.store.internal.load;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.LinkSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the nodes of a graph level by level: one statement for each table and link table on a level, however many rows. */
final class LevelReader {

    private static final int USUAL_COLLECTION_SIZE = 4;

    private final Session session;
    private final TableGraph graph;
    private final NodeBuilder builder;
    private @Nullable Object[] scratch = Node.NOTHING;

    /** By table: every node so far, so that a shared model is read and built once. */
    private final List<NodeTable> known = new ArrayList<>();
    /** By table: the nodes whose relations have not been followed yet. */
    private final List<List<Node>> arrived = new ArrayList<>();
    /** By table: the nodes that a reference has named, and that may still lack their row. */
    private final List<List<Node>> wanted = new ArrayList<>();

    LevelReader(Session session, TableGraph graph, NodeBuilder builder) {
        this.session = session;
        this.graph = graph;
        this.builder = builder;
        for (int i = 0; i < graph.tables.size(); i++) {
            known.add(new NodeTable());
            arrived.add(new ArrayList<>());
            wanted.add(new ArrayList<>());
        }
    }

    void addRoot(Node node, @Nullable Object[] row) {
        if (graph.leadsBackToRoot) {
            known.get(node.table.rank).add(node);
        }
        arrive(node, row);
    }

    /** Reads all that the nodes so far lead to. */
    void followAll() {
        while (arrived.stream().anyMatch(nodes -> !nodes.isEmpty())) {
            followRelations();
        }
    }

    /** Each row is then locked before it is read, holders first, so that no writer changes half of the graph meanwhile. */
    private boolean locksRows() {
        return builder.isBuilding() && session.locksReads();
    }

    private void arrive(Node node, ResultSet result, int firstColumn) throws SQLException {
        TableSql table = node.table;
        // Nothing keeps the row of an immutable model that holds no others, so one array serves them all.
        boolean reuse = table.immutable && builder.buildsAtOnce(table);
        if (!reuse || scratch.length != table.entity.columns().size()) {
            scratch = table.newRow();
        }
        arrive(node, table.loadReader.row(node.key(), scratch, session, result, firstColumn));
        if (!reuse) {
            scratch = Node.NOTHING;
        }
    }

    /** A model that holds no others is built at once, while its row is still in the processor's cache. */
    private void arrive(Node node, @Nullable Object[] row) {
        builder.noteRead(node.table, row);
        if (builder.buildsAtOnce(node.table)) {
            node.model = builder.build(node.table, row, Node.NO_EDGES);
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
            for (Relation relation : table.entity.allRelations()) {
                if (!relation.isForeignKey() && !holders.get(table.rank).isEmpty()) {
                    loadLinks(table.links(relation), relation, holders.get(table.rank));
                }
            }
        }
        loadWantedRows();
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
    Node wantedNode(TableSql table, Object key) {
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

    /** Reads the rows of all nodes that are wanted so far. */
    void loadWantedRows() {
        List<Session.Read> reads = new ArrayList<>();
        for (TableSql table : graph.tables) {
            List<Node> nodes = wanted.get(table.rank);
            nodes.removeIf(Node::isLoaded);
            if (!nodes.isEmpty()) {
                reads.add(rowsOf(table, nodes));
            }
        }
        session.readTogether(reads);
        wanted.forEach(List::clear);
    }

    private Session.Read rowsOf(TableSql table, List<Node> nodes) {
        List<Object> keys = keysOf(nodes);
        if (locksRows()) {
            table.locks().lockRows(session, table, keys);
        }
        KeyLookup lookup = KeyLookup.of(session, table, keys);
        return new Session.Read(lookup.selectRows(table), lookup.arguments, row -> {
            int place = lookup.place(row.getInt(1));
            if (place != KeyLookup.NOT_ASKED) {
                arrive(nodes.get(place), row, 2);
            }
        });
    }

    private static List<Object> keysOf(List<Node> nodes) {
        List<Object> keys = new ArrayList<>(nodes.size());
        nodes.forEach(node -> keys.add(node.key()));
        return keys;
    }

    /** The holder's edge that a link belongs to, or null if it was not asked for. */
    private static @Nullable Edge edgeOf(int linkIndex, KeyLookup lookup, List<Node> holders, Relation relation) {
        int place = lookup.placeOfHolder(linkIndex);
        return place == KeyLookup.NOT_ASKED ? null : holders.get(place).edge(relation);
    }

    /** The join walks each holder's part of the primary key, and so meets its links in order. */
    private void loadLinks(LinkSql sql, Relation relation, List<Node> holders) {
        TableSql table = graph.of(relation.target());
        boolean lazy = relation.is(Relation.Trait.LAZY);
        int keyColumn = relation.mapKey() == null ? 2 : 3;
        boolean mapped = relation.is(Relation.Trait.MAPPED);
        boolean skipsNull = mapped || relation.hasJoinTable();
        KeyLookup lookup = KeyLookup.ofHolders(session, holders.get(0).table, keysOf(holders), sql);
        boolean alone = sql.readsAlone(holders.size());
        boolean bringsRows = !lazy && !alone;
        Set<Object> locked = locksRows() && bringsRows ? lockTargets(sql, relation, lookup, holders, keyColumn) : null;
        String select = alone ? lookup.selectLinksAlone(sql) : lookup.selectLinks(sql);
        session.forEachUnnamedRow(select, lookup.arguments, link -> {
            int index = link.getInt(1);
            Edge edge = edgeOf(index, lookup, holders, relation);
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
    private Set<Object> lockTargets(
            LinkSql sql, Relation relation, KeyLookup lookup, List<Node> holders, int keyColumn) {
        TableSql table = graph.of(relation.target());
        Set<Object> keys = new HashSet<>();
        session.forEachUnnamedRow(lookup.selectLinks(sql), lookup.arguments, link -> {
            int index = link.getInt(1);
            Object key = index >= 0 ? table.reader.joinedKey(session, link, keyColumn) : null;
            if (key != null && edgeOf(index, lookup, holders, relation) != null) {
                keys.add(key);
            }
        });
        table.locks().lockRows(session, table, keys);
        return keys;
    }
}
