package io.modelstore.schema.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.Database;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;

/** Makes sure, once a connection, that a model's tables fit it: it compares, plans, and applies in one transaction. */
public final class Schemas {

    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");
    /** How long a starting process waits for another one's migration. */
    private static final Duration START_UP_PATIENCE = Duration.ofMinutes(5);

    private final Database database;
    private final Transactions transactions;
    private final Models models;
    private final SchemaMode mode;
    private final ModelMover mover;
    private final Disagreements disagreements = new Disagreements();
    private final RenamedClasses renamedClasses;

    public Schemas(Database database, Models models, SchemaMode mode, ModelMover mover) {
        this.database = database;
        this.transactions = database.unwrap(Transactions.class);
        this.models = models;
        this.mode = mode;
        this.mover = mover;
        this.renamedClasses = new RenamedClasses(models);
    }

    /** The full-text index of a model's table. */
    public FullTextIndex searchIndex(EntityType entity) {
        return new Fts5Index(transactions, entity);
    }

    /** The full-text indexes that a save of this model may write to. */
    public List<FullTextIndex> searchIndexesReachableFrom(EntityType root) {
        return root.reachable().stream()
                .filter(entity -> !entity.searchColumns().isEmpty())
                .map(this::searchIndex)
                .toList();
    }

    /** Readies a model's tables for reading and tells their ways; or gives null if it was never saved. */
    public @Nullable LegacyFormats forReading(Session session, EntityType root) {
        Object known = session.schemaCache().get(root);
        if (known != null) {
            return (LegacyFormats) known;
        }
        return mode == SchemaMode.VALIDATE || isStored(session, root) ? forWriting(session, root) : null;
    }

    /** Whether the model has a table, be it under a former name. */
    private boolean isStored(Session session, EntityType root) {
        if (session.hasTable(root.table()) || TableRenames.formerTable(session, models, root) != null) {
            return true;
        }
        renamedClasses.report(session, root);
        return false;
    }

    /** Like {@link #forReading}, but creates the tables that are missing. */
    public LegacyFormats forWriting(Session session, EntityType root) {
        Object known = session.schemaCache().get(root);
        if (known != null) {
            return (LegacyFormats) known;
        }
        if (session.transaction().isWritable() && mode == SchemaMode.UPDATE) {
            transactions.writeChecked(writer -> update(writer, root));
        } else if (needsWork(session, root)) {
            transactions.writeBetweenReads(writer -> forWriting(writer, root));
        }
        LegacyFormats formats = formats(session, root);
        disagreements.report(session, root);
        session.schemaCache().put(root, formats);
        return formats;
    }

    /** Settles a model at start-up. It takes the write lock only if there is something to do. */
    public void ensureSchema(EntityType root) {
        boolean work = transactions.read(
                session -> (mode == SchemaMode.VALIDATE || !transactions.isReadOnly() || isStored(session, root))
                        && needsWork(session, root));
        if (work) {
            withLockRetry(transactions, session -> forWriting(session, root));
        }
    }

    static <R> R withLockRetry(Transactions transactions, Function<Session, R> work) {
        long deadline = System.nanoTime() + START_UP_PATIENCE.toNanos();
        while (true) {
            AtomicBoolean began = new AtomicBoolean();
            try {
                return transactions.write(session -> {
                    began.set(true);
                    return work.apply(session);
                });
            } catch (CannotAcquireLockException e) {
                if (began.get()
                        || System.nanoTime() - deadline > 0
                        || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                LOG.info("Waiting for the write lock, to bring the schema up to date");
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
        }
    }

    /** Whether there are changes to make. Throws if there are, and they are not allowed. */
    private boolean needsWork(Session session, EntityType root) {
        for (Supplier<List<Preparation>> stage : preparations(session, root)) {
            List<String> steps = stage.get().stream().map(Preparation::step).toList();
            if (steps.isEmpty()) {
                continue;
            }
            if (mode == SchemaMode.VALIDATE || transactions.isReadOnly()) {
                throw unapplied(steps);
            }
            return true;
        }
        return withPlans(session, root, false, plans -> {
            List<String> steps =
                    plans.stream().flatMap(plan -> plan.steps.stream()).toList();
            if (mode == SchemaMode.VALIDATE
                    ? !steps.isEmpty()
                    : transactions.isReadOnly() && plans.stream().anyMatch(plan -> plan.blocksReads)) {
                throw unapplied(steps);
            }
            return mode == SchemaMode.UPDATE && !transactions.isReadOnly() && !plans.isEmpty();
        });
    }

    static SchemaMismatchException unapplied(List<String> steps) {
        return new SchemaMismatchException(
                "The database does not match the classes, and may not be changed. The plan is:"
                        + steps.stream().map(step -> "\n  - " + step).collect(joining()),
                "Start once with modelstore.schema=update, and not read-only, to apply it.");
    }

    /** Changes that reach into other tables, and so come before any is planned. Each stage builds on the last. */
    private List<Supplier<List<Preparation>>> preparations(Session session, EntityType root) {
        return List.of(
                () -> new TableRenames(session, database, models).due(root),
                () -> new IdChanges(session, database, models).dueRenames(root),
                () -> new IdChanges(session, database, models).dueConstants(root));
    }

    private boolean update(Session session, EntityType root) {
        AtomicBoolean copied = new AtomicBoolean();
        Runnable copyOnce = () -> {
            if (!copied.getAndSet(true)) {
                SafetyCopy.take(database, session);
            }
        };
        for (Supplier<List<Preparation>> stage : preparations(session, root)) {
            for (Preparation preparation : stage.get()) {
                if (preparation.rewritesData()) {
                    copyOnce.run();
                }
                session.schemaChanged();
                preparation.work().run();
                LOG.info(preparation.step());
            }
        }
        return withPlans(session, root, true, plans -> apply(session, plans, copyOnce));
    }

    private boolean withPlans(Session session, EntityType root, boolean toApply, Predicate<List<TablePlan>> use) {
        List<TablePlan> plans = root.reachable().stream()
                .map(entity -> new TablePlan(entity, ModelField.of(models, entity)))
                .toList();
        try {
            plans.forEach(plan -> new TablePlanner(session, database, models, plan).plan(toApply));
            plans.stream().filter(plan -> plan.create).forEach(plan -> renamedClasses.report(session, plan.entity));
            return use.test(plans.stream().filter(plan -> !plan.isEmpty()).toList());
        } finally {
            plans.forEach(plan -> plan.changes.forEach(FieldChange::close));
        }
    }

    private boolean apply(Session session, List<TablePlan> plans, Runnable takeSafetyCopy) {
        if (plans.isEmpty()) {
            return false;
        }
        if (plans.stream()
                .anyMatch(plan -> plan.rewritesData()
                        && database.table(plan.entity.table()).rows().first().isPresent())) {
            takeSafetyCopy.run();
        }
        session.schemaChanged();
        plans.forEach(plan -> new Indexes(session, plan, new Fts5Index(transactions, plan.entity)).dropObsolete());
        plans.forEach(plan -> new TableChanger(session, database, plan).changeStructure());
        // Models that move into tables are compared with the rows there, so those are converted first.
        plans.stream()
                .flatMap(plan -> plan.changes.stream())
                .sorted(Comparator.comparing(change -> change.after.stored().refers() && !change.before.refers()))
                .forEach(change -> change.write(mover));
        plans.forEach(plan -> plan.moves.forEach(Runnable::run));
        for (TablePlan plan : plans) {
            Indexes indexes = new Indexes(session, plan, new Fts5Index(transactions, plan.entity));
            indexes.dropObsolete();
            indexes.createMissing();
            if (plan.record != null) {
                StoredField.save(session, plan.entity.table(), plan.record);
            }
            if (!plan.create) {
                plan.steps.forEach(LOG::info);
            }
        }
        session.schemaChanged();
        return true;
    }

    private LegacyFormats formats(Session session, EntityType root) {
        Map<String, Map<String, LegacyFormats.LegacyColumn>> legacy = new HashMap<>();
        for (EntityType entity : root.reachable()) {
            if (StoredField.load(session, entity.table()) == null) {
                legacy.put(
                        SqlText.fold(entity.table()),
                        LegacyTables.describe(session, database.table(entity.table()), entity));
            }
        }
        return legacy.isEmpty() ? LegacyFormats.NATIVE : new LegacyFormats(legacy);
    }
}
