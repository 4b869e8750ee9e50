package io.modelstore.store.internal.plan;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.PairQueries;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** Reads or changes any number of rows with one statement. Each read has an answer for every key that it is given. */
public final class ManyRows {

    private ManyRows() {}

    /** By key, the stored row or an empty array. */
    public static Map<Object, @Nullable Object[]> read(Session session, TableSql table, List<Object> keys) {
        Map<Object, @Nullable Object[]> rows = new HashMap<>();
        keys.forEach(key -> rows.put(key, Node.NOTHING));
        if (keys.size() == 1) {
            rows.put(keys.get(0), StoredRows.read(session, table, keys.get(0)));
        } else if (!keys.isEmpty()) {
            session.forEachRow(table.selectByKeys, new Object[] {table.keys.argument(keys)}, result -> {
                Object key = keys.get(result.getInt(1));
                @Nullable Object[] row = new Object[table.entity.columns().size()];
                rows.put(key, table.reader.row(key, row, session, result, 2));
            });
        }
        return rows;
    }

    static Map<Object, Boolean> exist(Session session, TableSql table, List<Object> keys) {
        Map<Object, Boolean> found = new HashMap<>();
        keys.forEach(key -> found.put(key, true));
        table.keys
                .absentFrom(
                        session, keys, table.entity.table(), table.entity.id().columnNames())
                .forEach(key -> found.put(key, false));
        return found;
    }

    /** By holder, what it has through a relation of any kind. */
    static Map<Object, List<Link>> links(Session session, TableSql table, Relation relation, List<Object> holders) {
        Map<Object, List<Link>> links = new HashMap<>();
        if (relation.hasJoinTable() && !relation.is(Relation.Trait.MAPPED)) {
            List<List<Link>> inOrder = table.joinTable(relation).linksOf(session, holders);
            for (int i = 0; i < holders.size(); i++) {
                links.put(holders.get(i), inOrder.get(i));
            }
            return links;
        }
        if (relation.hasLinkTable()) {
            return ofLinkTable(session, table, relation, holders);
        }
        holders.forEach(holder -> links.put(holder, new ArrayList<>()));
        table.pairs.forEachByHolder(
                session,
                table.entity.pairsOf(relation),
                holders,
                (holder, target) -> links.computeIfAbsent(holder, first -> new ArrayList<>())
                        .add(new Link(target, null)));
        return links;
    }

    private static Map<Object, List<Link>> ofLinkTable(
            Session session, TableSql table, Relation relation, List<Object> holders) {
        List<SortedMap<Long, Link>> byPosition = new ArrayList<>();
        holders.forEach(holder -> byPosition.add(new TreeMap<>()));
        int width = relation.target().id().width();
        session.forEachRow(table.links(relation).select, new Object[] {table.keys.argument(holders)}, row -> {
            Link link = new Link(PairQueries.key(session, row, 4, width), session.stored(row, 3));
            byPosition.get(row.getInt(1)).put(row.getLong(2), link);
        });
        Map<Object, List<Link>> links = new HashMap<>();
        for (int i = 0; i < holders.size(); i++) {
            links.put(holders.get(i), List.copyOf(byPosition.get(i).values()));
        }
        return links;
    }

    /** By target, the holders that have it. */
    static Map<Object, List<Object>> holders(
            Session session, TableSql table, Relation relation, TableSql targetTable, List<Object> targets) {
        Map<Object, List<Object>> holders = new HashMap<>();
        targets.forEach(target -> holders.put(target, new ArrayList<>()));
        targetTable.pairs.forEachByTarget(
                session,
                table.entity.pairsOf(relation),
                targets,
                (holder, target) -> holders.computeIfAbsent(target, first -> new ArrayList<>())
                        .add(holder));
        return holders;
    }

    /**
     * Sets columns, given by key and index, with one statement for all rows that get the same ones. It returns the keys
     * that it has dealt with. The caller writes the others one by one, and so learns which of them a constraint refuses.
     */
    public static List<Object> updateWhatFits(
            Session session, TableSql table, Map<Object, Map<Integer, @Nullable Object>> changes) {
        if (changes.size() < 2) {
            return List.of();
        }
        Map<List<Integer>, Map<Object, Map<Integer, @Nullable Object>>> groups = new LinkedHashMap<>();
        changes.forEach((key, values) -> groups.computeIfAbsent(
                        List.copyOf(new TreeSet<>(values.keySet())), first -> new LinkedHashMap<>())
                .put(key, values));
        // The statement would lock them in no particular order.
        table.locks().lockRows(session, table, changes.keySet());
        List<Object> written = new ArrayList<>();
        groups.forEach((columns, rows) -> written.addAll(updateIfAllFit(session, table, columns, rows)));
        return written;
    }

    private static List<Object> updateIfAllFit(
            Session session, TableSql table, List<Integer> columns, Map<Object, Map<Integer, @Nullable Object>> rows) {
        try {
            table.locks().attempt(session, () -> table.updateAll(session, columns, rows));
            return List.copyOf(rows.keySet());
        } catch (DataIntegrityViolationException someDoNotFit) {
            return List.of();
        }
    }
}
