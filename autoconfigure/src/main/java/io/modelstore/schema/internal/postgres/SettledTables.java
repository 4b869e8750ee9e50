package io.modelstore.schema.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.connection.internal.postgres.TableCheck;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.OtherInstances;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The record that each table had when one store found it to fit its class. */
final class SettledTables implements OtherInstances {

    /** In a session's cache, the key of the record that the last plan was made for. */
    private record Planned(EntityType entity) {}

    /** In a session's cache, the key of a {@link TableCheck}. */
    private record Watched(EntityType root) {}

    private final Map<EntityType, List<StoredField>> records = new ConcurrentHashMap<>();
    private final LaterClasses laterClasses = new LaterClasses();
    private final boolean rollsBack;

    SettledTables(boolean rollsBack) {
        this.rollsBack = rollsBack;
    }

    @Override
    public boolean haveChanged(Session session, Models models, EntityType entity) {
        List<StoredField> settled = records.get(entity);
        List<StoredField> present = recordOf(session, entity);
        session.schemaCache().put(new Planned(entity), present);
        // A roll-back is for the tables as the store finds them, and not for changes that come while it runs.
        if (settled == null && rollsBack) {
            return false;
        }
        if (settled == null || settled.equals(present)) {
            return laterClasses.haveChanged(session, models, entity);
        }
        if (OlderClasses.stillFit(settled, present)) {
            return true;
        }
        // This transaction's snapshot may just be older than the settled record.
        if (ShapeMarks.existsNow(session, entity.table(), settled)) {
            return false;
        }
        throw TableCheck.changedByAnother(entity.table());
    }

    /** Precedes each change that this store makes to a table. */
    void beforeChange(Session session, String table) {
        laterClasses.beforeChange(session, table);
    }

    @Override
    public void follows(Session session, Models models, EntityType entity) {
        laterClasses.afterChange(session, models, entity);
    }

    @Override
    public boolean settle(Session session, EntityType root) {
        Map<EntityType, List<StoredField>> found = new HashMap<>();
        Map<String, String> marks = new LinkedHashMap<>();
        for (EntityType entity : root.reachable()) {
            List<StoredField> present = recordOf(session, entity);
            String mark = ShapeMarks.find(session, entity.table(), present);
            // A change of our own has emptied the cache, and holds the schema's lock.
            Object planned = session.schemaCache().remove(new Planned(entity));
            boolean lostMark = mark == null && !present.equals(recordOf(session, entity));
            if (lostMark || (planned != null && !planned.equals(present))) {
                return false;
            }
            if (mark != null) {
                found.put(entity, present);
                marks.put(entity.table(), mark);
            }
        }

        if (!marks.isEmpty()) {
            session.schemaCache().put(new Watched(root), new TableCheck(marks));
        }
        Runnable remember = () -> found.forEach(records::putIfAbsent);
        if (session.transaction().hasChangedSchema()) {
            session.transaction().afterCommit(List.of(remember));
        } else {
            remember.run();
        }
        return true;
    }

    @Override
    public void watch(Session session, EntityType root) {
        if (session.schemaCache().get(new Watched(root)) instanceof TableCheck check) {
            ((PostgresSession) session).checkWithNext(check);
        }
    }

    /** For a table that this store changes itself, by a transaction that may yet be rolled back. */
    void forget(Session session, String table) {
        Map<EntityType, List<StoredField>> before = new HashMap<>(records);
        before.keySet().removeIf(entity -> !Names.same(entity.table(), table));
        records.keySet().removeAll(before.keySet());
        session.transaction().onRollback(() -> records.putAll(before));
    }

    void forgetAll() {
        records.clear();
    }

    private static List<StoredField> recordOf(Session session, EntityType entity) {
        return TableRecords.fieldsOf(session, entity.table()).toList();
    }
}
