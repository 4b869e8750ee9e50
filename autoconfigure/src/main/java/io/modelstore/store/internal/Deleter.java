package io.modelstore.store.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.springframework.dao.DataIntegrityViolationException;

/** Deletes models and, level by level, the children that nothing owns any more. */
final class Deleter {

    private final Session session;
    private final Graph graph;
    /** By rank, so that holders go before the models they point to. */
    private final NavigableMap<Integer, Set<Object>> released = new TreeMap<>();

    private final Map<EntityType, List<Object>> deleted = new LinkedHashMap<>();

    Deleter(Session session, Graph graph) {
        this.session = session;
        this.graph = graph;
    }

    /** Deletes models of the graph's own table, and returns how many there were. */
    long delete(List<Object> keys) {
        long count = deleteRows(graph.root, keys);
        deleteReleased();
        return count;
    }

    /** Deletes selected models. Their keys are read only if something may depend on them. */
    long delete(Selection rows) {
        TableSql table = graph.root;
        boolean owner = table.entity.relations().stream().anyMatch(relation -> relation.is(Relation.Trait.OWNED));
        if (!owner && Referrers.of(session, table.entity).isEmpty()) {
            Condition delete = rows.select(rows.rowId()).wrap("DELETE FROM " + table.name + " WHERE _rowid_ IN (", ")");
            return session.update(delete.sql(), delete.arguments().toArray());
        }
        return delete(keysOf(rows));
    }

    List<Object> keysOf(Selection rows) {
        Condition select = rows.select(
                SqlText.qualifyAll(graph.root.name, graph.root.entity.id().columnNames()));
        return graph.root.reader.keys(session, select.sql(), select.arguments().toArray());
    }

    /** Notes owned children whose holder may have let go of them. */
    void release(EntityType child, List<Object> keys) {
        if (!keys.isEmpty()) {
            released.computeIfAbsent(graph.of(child).rank, rank -> new LinkedHashSet<>())
                    .addAll(keys);
        }
    }

    /** Notes the children that these holders have now, before the holders change. */
    void releaseTargets(TableSql table, Relation relation, List<Object> holders) {
        RowReader target = graph.of(relation.target()).reader;
        release(relation.target(), target.keys(session, table.selectTargetKeys(relation), Keys.toJson(holders)));
    }

    void deleteReleased() {
        while (!released.isEmpty()) {
            Map.Entry<Integer, Set<Object>> next = released.pollLastEntry();
            TableSql table = graph.tables.get(next.getKey());
            deleteRows(table, withoutOwner(table.entity, List.copyOf(next.getValue())));
        }
        deleted.forEach((entity, keys) -> Referrers.of(session, entity).requireNone(keys, true));
    }

    /** A child may have moved to another holder, or be in its holder's list twice. */
    private List<Object> withoutOwner(EntityType child, List<Object> candidates) {
        List<Object> keys = candidates;
        for (TableSql holder : graph.tables) {
            for (Relation relation : holder.entity.relations()) {
                if (relation.is(Relation.Trait.OWNED) && relation.target().equals(child)) {
                    String table = relation.isMany() ? relation.links() : holder.entity.table();
                    keys = Keys.filter(session, keys, table, relation.targetColumns(), false);
                }
            }
        }
        return keys;
    }

    private long deleteRows(TableSql table, List<Object> keys) {
        if (keys.isEmpty()) {
            return 0;
        }
        table.entity.relations().stream()
                .filter(relation -> relation.is(Relation.Trait.OWNED))
                .forEach(relation -> releaseTargets(table, relation, keys));
        deleted.computeIfAbsent(table.entity, entity -> new ArrayList<>()).addAll(keys);
        try {
            return session.update(table.deleteByKeys, Keys.toJson(keys));
        } catch (DataIntegrityViolationException e) {
            Referrers.of(session, table.entity).requireNone(keys, false);
            throw e;
        }
    }
}
