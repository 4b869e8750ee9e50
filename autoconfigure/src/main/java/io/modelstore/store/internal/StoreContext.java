package io.modelstore.store.internal;

import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.update.Schemas;
import io.modelstore.store.internal.cost.SlowQueries;
import io.modelstore.store.internal.lifecycle.Lifecycles;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.query.SqlPaths;
import io.modelstore.store.internal.sql.Engine;
import io.modelstore.store.internal.write.SaveRules;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all tables of one store share. */
public final class StoreContext {

    final Transactions transactions;

    final Engine engine;
    final Models models;
    final SqlPaths paths;
    final Schemas schemas;
    final Lifecycles lifecycles;
    final SaveRules saveRules;
    final SlowQueries slowQueries;
    final @Nullable Consumer<Object> listener;
    final KnownModels.ByTable known = new KnownModels.ByTable();

    public StoreContext(
            Engine engine,
            Models models,
            Schemas schemas,
            Lifecycles lifecycles,
            SaveRules saveRules,
            SlowQueries slowQueries,
            @Nullable Consumer<Object> listener) {
        this.saveRules = saveRules;
        this.slowQueries = slowQueries;
        this.listener = listener;
        this.transactions = engine.transactions();

        this.engine = engine;
        this.models = models;
        this.paths = new SqlPaths(models, engine.dialect());
        this.schemas = schemas;
        this.lifecycles = lifecycles;
    }

    /** Has the listener, if there is one, told of each item once the transaction has committed. */
    <I> void publish(Session session, List<I> items, Function<I, Object> event) {
        Consumer<Object> target = listener;
        if (target != null) {
            session.transaction()
                    .afterCommit(items.stream()
                            .<Runnable>map(item -> () -> target.accept(event.apply(item)))
                            .toList());
        }
    }

    /** Runs an operation on a table, and reports how long it took. */
    <R> R timed(String kind, String table, Supplier<R> work) {
        MetricsListener metrics = transactions.metrics();
        if (metrics == MetricsListener.NONE) {
            return work.get();
        }
        long start = System.nanoTime();
        boolean failed = true;
        try {
            R result = work.get();
            failed = false;
            return result;
        } finally {
            metrics.operation(kind, table, System.nanoTime() - start, failed);
        }
    }
}
