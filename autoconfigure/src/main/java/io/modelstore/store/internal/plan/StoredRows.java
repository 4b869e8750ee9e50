package io.modelstore.store.internal.plan;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.PairQueries;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the file as the save so far has left it, with what waits in the batch or for the save's end. */
public final class StoredRows {

    private final Session session;
    private final Models models;
    private final Postponed postponed;
    private final Batch batch;
    private final Runnable flush;
    private final Map<Object, @Nullable Object[]> expected = new HashMap<>();

    private @Nullable LookAhead ahead;

    public StoredRows(Session session, Models models, Postponed postponed, Batch batch, Runnable flush) {
        this.session = session;
        this.models = models;
        this.postponed = postponed;
        this.batch = batch;
        this.flush = flush;
    }

    /** Has each question answered for the coming models too, whose keys the scout finds. */
    public void lookAhead(TableGraph graph, Supplier<ExpectedKeys> scout) {
        ahead = new LookAhead(session, graph, postponed, () -> {
            flush.run();
            return scout.get();
        });
    }

    public boolean looksAhead() {
        return ahead != null;
    }

    /** Precedes code that may change any row. */
    public void forgetAll() {
        ahead = null;
        batch.forgetStored();
    }

    /** Follows code that may have changed rows. */
    public void readAgain() {
        if (ahead != null) {
            ahead.forgetAnswers();
        }
    }

    /** Runs the writing of a batch, which has to see the rows as they are at each of its steps. */
    public void whileWriting(Runnable write) {
        LookAhead paused = ahead;
        ahead = null;
        write.run();
        ahead = paused;
    }

    public void startModel() {
        if (ahead != null) {
            ahead.startModel();
        }
    }

    /** Hears of a row that the save changes, and that is thus no longer as it was read ahead. */
    public void noteQueued(SaveNode node) {
        if (ahead != null) {
            ahead.noteQueued(node);
        }
    }

    private void lock(TableSql table, List<Object> keys) {
        table.locks().lockRows(session, table, keys);
        if (ahead != null) {
            ahead.noteOwnLock();
        }
    }

    public boolean exists(TableSql table, Object key) {
        return absent(table, List.of(key)).isEmpty();
    }

    /** The keys that no row has. It writes nothing, and so is cheap even between the models of a long save. */
    public Set<Object> absent(TableSql table, Collection<Object> keys) {
        Batch.Part part = batch.of(table);
        List<Object> unknown = new ArrayList<>();
        Set<Object> absent = new HashSet<>();
        for (Object key : keys) {
            if (part.isQueued(key) || part.stored.contains(key)) {
                continue;
            }
            Boolean exists = ahead == null ? null : ahead.exists(table, key);
            if (exists == null) {
                unknown.add(key);
            } else if (!exists) {
                absent.add(key);
            }
        }
        absent.addAll(table.keys.absentFrom(
                session, unknown, table.entity.table(), table.entity.id().columnNames()));
        unknown.stream().filter(key -> !absent.contains(key)).forEach(part.stored::add);
        return absent;
    }

    /**
     * Gives each node its {@link SaveNode#storedRow}, with one statement for all. It passes over a row that the save has
     * yet to write for another node.
     */
    public void readAhead(TableSql table, List<SaveNode> nodes) {
        List<SaveNode> unread = ahead == null ? nodes : supply(ahead, table, nodes);
        if (batch.hasSealed() && !unread.isEmpty()) {
            flush.run();
        }
        Batch.Part part = batch.of(table);
        List<SaveNode> settled = new ArrayList<>(unread.size());
        for (SaveNode node : unread) {
            SaveNode writer = part.byKey.getOrDefault(node.key(), node);
            boolean waits = !writer.equals(node) || (!postponed.isEmpty() && postponed.has(node.rowId()));
            if (!waits && node.storedRow == null) {
                node.storedRow = Node.NOTHING;
                settled.add(node);
            }
        }
        if (settled.isEmpty()) {
            return;
        }
        List<Object> keys = settled.stream().map(Node::key).toList();
        lock(table, keys);
        session.forEachRow(table.selectByKeys, new Object[] {table.keys.argument(keys)}, result -> {
            SaveNode node = settled.get(result.getInt(1));
            @Nullable Object[] row = table.reader.row(node.key(), new Object[node.row.length], session, result, 2);
            for (int i = 0; i < row.length; i++) {
                // So that a large value is in memory only once.
                if (Objects.deepEquals(row[i], node.row[i])) {
                    row[i] = node.row[i];
                }
            }
            node.storedRow = row;
            part.stored.add(node.key());
        });
    }

    /** Gives the nodes the rows that are known, and returns those that still lack one. */
    private List<SaveNode> supply(LookAhead known, TableSql table, List<SaveNode> nodes) {
        List<SaveNode> unread = new ArrayList<>();
        for (SaveNode node : nodes) {
            if (node.storedRow != null) {
                continue;
            }
            node.storedRow = known.row(table, node.key(), /* locked= */ true);
            if (node.storedRow == null) {
                unread.add(node);
            } else if (node.storedRow.length > 0) {
                batch.of(table).stored.add(node.key());
            }
        }
        return unread;
    }

    /** Locks and reads the rows of flat models that are about to be saved, for {@link #supplyExpected}. */
    public void expect(TableSql table, List<Object> keys) {
        expected.clear();
        if (!readyFor(table, keys)) {
            return;
        }
        table.locks().lockRows(session, table, keys);
        keys.forEach(key -> expected.put(key, Node.NOTHING));
        session.forEachRow(table.selectByKeys, new Object[] {table.keys.argument(keys)}, result -> {
            Object key = keys.get(result.getInt(1));
            @Nullable Object[] row = new Object[table.entity.columns().size()];
            expected.put(key, postponed.applyTo(table, key, table.reader.row(key, row, session, result, 2)));
        });
    }

    /** Gives the node its {@link SaveNode#storedRow} if that is known. A second node with the key must read it anew. */
    public void supplyExpected(SaveNode node) {
        @Nullable Object[] row = expected.remove(node.key());
        node.storedRow = node.hasGeneratedId ? Node.NOTHING : row;
    }

    /** False if none of the rows exists. Otherwise the file is brought up to date. */
    private boolean readyFor(TableSql table, Collection<Object> keys) {
        if (batch.isEmpty() || keys.isEmpty()) {
            return !keys.isEmpty();
        }
        if (batch.tracksKeys() && absent(table, keys).containsAll(keys)) {
            return false;
        }
        flush.run();
        return true;
    }

    /** The stored row, or an empty array. */
    public @Nullable Object[] row(TableSql table, Object key) {
        @Nullable Object[] known = ahead == null ? null : ahead.row(table, key, /* locked= */ false);
        if (known != null) {
            return known;
        }
        if (!readyFor(table, List.of(key))) {
            return Node.NOTHING;
        }
        @Nullable Object[] row = read(session, table, key);
        if (row.length == 0) {
            return row;
        }
        return postponed.applyTo(table, key, row);
    }

    /** Like {@link #row}, for a check that has to stay true: no other writer can then change the row, or insert it. */
    public @Nullable Object[] lockedRow(TableSql table, Object key) {
        @Nullable Object[] known = ahead == null ? null : ahead.row(table, key, /* locked= */ true);
        if (known != null) {
            return known;
        }
        lock(table, List.of(key));
        return row(table, key);
    }

    public static @Nullable Object[] read(Session session, TableSql table, Object key) {
        return session.query(
                table.selectByKey,
                table.entity.id().arguments(key),
                rows -> rows.next() ? table.reader.row(session, rows, 1) : Node.NOTHING);
    }

    /** By key, the row that each of these points to, if it exists and points to any. */
    public Map<Object, Object> references(TableSql table, Relation relation, Collection<Object> keys) {
        LookAhead known = ahead;
        if (known == null) {
            return readReferences(table, relation, keys);
        }
        Map<Object, Object> targets = new HashMap<>();
        List<Object> unknown = new ArrayList<>();
        for (Object key : keys) {
            List<Link> links = known.links(table, relation, key, /* locked= */ false);
            if (links == null) {
                unknown.add(key);
            } else {
                Link.targetsOf(links).forEach(target -> targets.put(key, target));
            }
        }
        targets.putAll(readReferences(table, relation, unknown));
        return targets;
    }

    private Map<Object, Object> readReferences(TableSql table, Relation relation, Collection<Object> keys) {
        Map<Object, Object> targets = new HashMap<>();
        if (!readyFor(table, keys)) {
            return targets;
        }
        table.pairs.forEachByHolder(session, table.entity.pairsOf(relation), keys, targets::put);
        if (postponed.isEmpty()) {
            return targets;
        }
        for (Object key : keys) {
            if (postponed.has(table.rowId(key), relation.column())) {
                targets.compute(
                        key, (same, inFile) -> relation.target().id().gather(row(table, key), relation.column()));
            }
        }
        return targets;
    }

    /** What one holder has through a relation of any kind. */
    public List<Link> links(TableSql table, Relation relation, Object holder) {
        // Callers merge their changes into these links, and write the result.
        List<Link> known = ahead == null ? null : ahead.links(table, relation, holder, /* locked= */ true);
        if (known != null) {
            return known;
        }
        lock(table, List.of(holder));
        if (relation.isForeignKey()) {
            Object target = references(table, relation, List.of(holder)).get(holder);
            return target == null ? List.of() : List.of(new Link(target, null));
        }
        if (!readyFor(table, List.of(holder))) {
            return List.of();
        }
        if (relation.is(Relation.Trait.MAPPED)) {
            return mapped(table, relation, holder);
        }
        if (relation.hasJoinTable()) {
            return table.joinTable(relation).linksOf(session, List.of(holder)).get(0);
        }
        if (!table.dialect().keepsRowsInOrder()) {
            return requireNonNull(
                    ManyRows.links(session, table, relation, List.of(holder)).get(holder));
        }
        int width = relation.target().id().width();
        return session.list(
                table.links(relation).select,
                link -> new Link(PairQueries.key(session, link, 4, width), session.stored(link, 3)),
                table.keys.argument(List.of(holder)));
    }

    private List<Link> mapped(TableSql table, Relation relation, Object holder) {
        Relation wayBack = requireNonNull(table.entity.twoWayOf(relation)).memberEnd();
        String members = SqlText.fold(relation.target().table());
        List<Link> links = new ArrayList<>();
        table.pairs.forEachByHolder(session, table.entity.pairsOf(relation), List.of(holder), (same, member) -> {
            if (!postponed.has(new RowId(members, member), wayBack.column())) {
                links.add(new Link(member, null));
            }
        });
        return links;
    }

    /** By holder, those of these targets that it has. */
    public Map<Object, Set<Object>> holders(
            TableSql table, Relation relation, TableSql targetTable, Collection<Object> targets) {
        Map<Object, Set<Object>> holders = new LinkedHashMap<>();
        BiConsumer<Object, Object> note = (holder, target) ->
                holders.computeIfAbsent(holder, first -> new LinkedHashSet<>()).add(target);
        List<Object> unknown = new ArrayList<>();
        for (Object target : targets) {
            List<Object> known = ahead == null ? null : ahead.holders(table, relation, targetTable, target);
            if (known == null) {
                unknown.add(target);
            } else {
                known.forEach(holder -> note.accept(holder, target));
            }
        }
        if (readyFor(targetTable, unknown)) {
            targetTable.pairs.forEachByTarget(session, table.entity.pairsOf(relation), unknown, note);
        }
        return holders;
    }

    /** Whether the node's row exists, and saving the node whole would change it or its links. */
    public boolean differsFrom(SaveNode node) {
        @Nullable Object[] row = row(node.table, node.key());
        return row.length > 0 && !holdsSame(node, row, Set.of());
    }

    /** Whether a stored row and its links are what the node would write, apart from some columns. */
    public boolean holdsSame(SaveNode node, @Nullable Object[] row, Set<Integer> ignored) {
        new UnknownData(models, node.table).keep(node, row);
        Set<Integer> sizes = node.table.entity.relations().stream()
                .filter(Relation::isMany)
                .map(Relation::column)
                .collect(Collectors.toSet());
        for (int i = 0; i < row.length; i++) {
            // A collection's stored size may be out of date. It only tells null from empty.
            boolean bothAreSizes = sizes.contains(i) && row[i] != null && node.row[i] != null;
            boolean same = bothAreSizes || RowReader.same(row[i], node.row[i]);
            if (!same && !ignored.contains(i) && node.table.entity.rulesOf(i).updatable()) {
                return false;
            }
        }
        return node.links.entrySet().stream()
                .allMatch(links ->
                        Link.same(links.getKey(), links.getValue(), links(node.table, links.getKey(), node.key())));
    }
}
