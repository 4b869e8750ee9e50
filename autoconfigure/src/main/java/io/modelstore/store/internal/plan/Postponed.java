package io.modelstore.store.internal.plan;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.TwoWay;
import io.modelstore.store.internal.delete.PendingTies;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.TableSql;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/**
 * Column values that wait for the end of a save, so that constraints judge its end state: a unique value that another
 * row has yet to give up, a reference to a row that has yet to come, and the way back of a child that is leaving.
 */
public final class Postponed implements PendingTies {

    private record Columns(TableSql table, Object key, Map<Integer, @Nullable Object> values) {}

    private final Session session;
    private final Map<RowId, Columns> rows = new LinkedHashMap<>();

    /** Children whose tie to their owner is among the waiting values. Null until it is asked for. */
    private @Nullable Set<RowId> owned;

    public Postponed(Session session) {
        this.session = session;
    }

    public void put(TableSql table, Object key, int column, @Nullable Object value) {
        rows.computeIfAbsent(table.rowId(key), first -> new Columns(table, key, new TreeMap<>()))
                .values
                .put(column, value);
    }

    public void putReference(TableSql table, Object key, Relation relation, @Nullable Object target) {
        @Nullable Object[] parts = relation.target().id().arguments(target);
        for (int i = 0; i < parts.length; i++) {
            put(table, key, relation.column() + i, parts[i]);
        }
    }

    /** Drops what a later write of the row overtakes. */
    public void overtake(SaveNode node) {
        if (rows.isEmpty()) {
            return;
        }
        Columns waiting = rows.get(node.rowId());
        if (waiting != null) {
            waiting.values.keySet().removeIf(column -> node.writesRow || node.patch.containsKey(column));
            if (waiting.values.isEmpty()) {
                rows.remove(node.rowId());
            }
        }
    }

    public void drop(RowId row) {
        rows.remove(row);
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    public int size() {
        return rows.size();
    }

    public boolean has(RowId row) {
        return rows.containsKey(row);
    }

    @Override
    public boolean has(RowId row, int column) {
        Columns waiting = rows.get(row);
        return waiting != null && waiting.values.containsKey(column);
    }

    /** Puts the waiting values into a row that was read. */
    @Nullable
    Object[] applyTo(TableSql table, Object key, @Nullable Object[] row) {
        Columns waiting = rows.get(table.rowId(key));
        if (waiting != null) {
            waiting.values.forEach((column, value) -> row[column] = value);
        }
        return row;
    }

    @Override
    public boolean keepsOwned(RowId child) {
        if (owned == null) {
            owned = new HashSet<>();
            for (Columns waiting : rows.values()) {
                addOwned(waiting, owned);
            }
        }
        return owned.contains(child);
    }

    private static void addOwned(Columns waiting, Set<RowId> children) {
        EntityType entity = waiting.table.entity;
        @Nullable Object[] row = new Object[entity.columns().size()];
        waiting.values.forEach((column, value) -> row[column] = value);
        for (Relation relation : entity.relations()) {
            if (relation.isMany()) {
                continue;
            }
            Object target = relation.target().id().gather(row, relation.column());
            if (target == null) {
                continue;
            }
            TwoWay twoWay = entity.twoWayOf(relation);
            if (relation.is(Relation.Trait.OWNED)) {
                children.add(new RowId(SqlText.fold(relation.target().table()), target));
            } else if (twoWay != null && twoWay.isOwned()) {
                children.add(waiting.table.rowId(waiting.key));
            }
        }
    }

    /** Writes those that no constraint refuses yet. */
    public void writeWhatFits() {
        owned = null;
        if (session.isRemote()) {
            writeTableByTable();
        }
        rows.values().removeIf(waiting -> {
            try {
                TableSql table = waiting.table;
                table.locks().attempt(session, () -> table.update(session, waiting.key, waiting.values));
                return true;
            } catch (DataIntegrityViolationException notYet) {
                return false;
            }
        });
    }

    private void writeTableByTable() {
        Map<TableSql, Map<Object, Map<Integer, @Nullable Object>>> byTable = new LinkedHashMap<>();
        for (Columns waiting : rows.values()) {
            byTable.computeIfAbsent(waiting.table, first -> new LinkedHashMap<>())
                    .put(waiting.key, waiting.values);
        }
        byTable.forEach((table, changes) ->
                ManyRows.updateWhatFits(session, table, changes).forEach(key -> drop(table.rowId(key))));
    }

    public void writeAll() {
        for (Columns waiting : rows.values()) {
            try {
                waiting.table.update(session, waiting.key, waiting.values);
            } catch (DataIntegrityViolationException e) {
                throw Failures.constraint(waiting.table.entity, e);
            }
        }
        rows.clear();
        owned = null;
    }
}
