package io.modelstore.store.internal;

import io.modelstore.ModelDeletedEvent;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.check.Versions;
import io.modelstore.store.internal.delete.Deleter;
import io.modelstore.store.internal.delete.PendingTies;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Works out which rows a table's delete calls mean, and announces each model that goes. */
final class TableDeletes {

    private final StoreContext context;
    private final DefaultModelTable<?> table;
    private final EntityType entity;

    TableDeletes(StoreContext context, DefaultModelTable<?> table, EntityType entity) {
        this.context = context;
        this.table = table;
        this.entity = entity;
    }

    long byKeys(List<Object> keys) {
        return table.change((session, graph) -> existing(session, graph, keys, Map.of()), session -> 0L);
    }

    long models(Iterable<?> given) {
        // The delete may have to start over, which an iterator cannot.
        List<Object> models = new ArrayList<>();
        given.forEach(models::add);
        return table.change(
                (session, graph) -> {
                    Map<Object, Object> byKey = currentByKey(session, graph, models);
                    return existing(session, graph, List.copyOf(byKey.keySet()), byKey);
                },
                session -> 0L);
    }

    /** Deletes by key if a listener is to hear of each model. */
    long selected(Session session, TableGraph graph, SelectSpec rows) {
        Deleter deleter = deleter(session, graph);
        if (context.listener == null) {
            return deleter.delete(rows);
        }
        return announced(session, graph, deleter.keysOf(rows), Map.of());
    }

    private Map<Object, Object> currentByKey(Session session, TableGraph graph, Iterable<?> models) {
        Map<Object, Object> byKey = new LinkedHashMap<>();
        List<Object> withKeys = new ArrayList<>();
        List<Object> storedKeys = new ArrayList<>();
        for (Object model : models) {
            Object key = table.keyOfModel(DefaultModelTable.requireModel(model));
            if (key != null) {
                withKeys.add(model);
                storedKeys.add(table.keys.storedIn(graph, key));
                byKey.put(key, model);
            }
        }
        Versions.requireCurrent(session, graph.root, withKeys, storedKeys);
        return byKey;
    }

    private long existing(Session session, TableGraph graph, List<Object> keys, Map<Object, Object> passed) {
        List<Object> distinct = table.keys.allStoredIn(
                graph, keys.stream().distinct().filter(table::covers).toList());
        graph.root.locks().lockRows(session, graph.root, distinct);
        Map<Object, Object> byStoredKey = new HashMap<>();
        passed.forEach((key, model) -> byStoredKey.put(table.keys.storedIn(graph, key), model));
        return announced(
                session,
                graph,
                graph.root.keys.presentIn(
                        session, distinct, entity.table(), entity.id().columnNames()),
                byStoredKey);
    }

    private long announced(Session session, TableGraph graph, List<Object> keys, Map<Object, Object> passed) {
        context.publish(
                session,
                keys,
                key -> new ModelDeletedEvent<>(
                        entity.type().getRawClass(), graph.root.entity.id().fromKey(key), entity.table()));
        keys.forEach(key -> context.saveRules.recentOrphans().forget(graph.root.rowId(key)));
        return deleter(session, graph).using(passed).delete(keys);
    }

    private Deleter deleter(Session session, TableGraph graph) {
        return new Deleter(session, graph, context.saveRules.owners(), PendingTies.NONE);
    }
}
