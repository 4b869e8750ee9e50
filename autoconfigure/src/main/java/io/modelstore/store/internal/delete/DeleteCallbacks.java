package io.modelstore.store.internal.delete;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.lifecycle.Lifecycle;
import io.modelstore.store.internal.lifecycle.Phase;
import io.modelstore.store.internal.load.GraphLoader;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Runs {@code @PreRemove} and {@code @PostRemove}. Only the models of classes that have one are loaded for it. */
final class DeleteCallbacks {

    private record Doomed(Lifecycle lifecycle, Object model) {}

    private final Session session;
    private final TableGraph graph;
    /** By key, the objects of the graph's own table that the caller passed. */
    private final Map<Object, Object> passed = new HashMap<>();

    private final List<Doomed> doomed = new ArrayList<>();

    DeleteCallbacks(Session session, TableGraph graph) {
        this.session = session;
        this.graph = graph;
    }

    void use(Map<Object, Object> modelsByKey) {
        passed.putAll(modelsByKey);
    }

    void before(List<TableSql> tables, Function<TableSql, Collection<Object>> keysIn) {
        if (!graph.lifecycle().concernsDeletes) {
            return;
        }
        // The deleted model goes before what it owns.
        if (tables.contains(graph.root)) {
            find(graph.root, keysIn.apply(graph.root), passed);
        }
        tables.stream()
                .filter(table -> !table.equals(graph.root))
                .forEach(table -> find(table, keysIn.apply(table), Map.of()));
        doomed.forEach(next -> next.lifecycle.call(Phase.PRE_REMOVE, next.model));
    }

    private void find(TableSql table, Collection<Object> keys, Map<Object, Object> atHand) {
        if (!graph.lifecycle().anyOf(table.entity, Lifecycle::concernsDeletes)) {
            return;
        }
        List<Object> models = new ArrayList<>();
        keys.stream().filter(atHand::containsKey).map(atHand::get).forEach(models::add);
        List<Object> others =
                keys.stream().filter(key -> !atHand.containsKey(key)).toList();
        models.addAll(new GraphLoader(session, graph, graph.models.maxDepth()).load(table, others));
        for (Object model : models) {
            doomed.add(new Doomed(graph.lifecycle().of(table.entity.subtypeOf(model.getClass())), model));
        }
    }

    void after() {
        doomed.forEach(next -> next.lifecycle.call(Phase.POST_REMOVE, next.model));
    }
}
