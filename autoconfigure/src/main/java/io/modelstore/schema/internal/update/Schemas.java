package io.modelstore.schema.internal.update;

import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.schema.internal.FieldChange;
import io.modelstore.schema.internal.FullTextIndex;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.ModelMover;
import io.modelstore.schema.internal.OtherInstances;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.TablePlan.Purpose;
import io.modelstore.schema.internal.TableRecords;
import io.modelstore.schema.internal.plan.Disagreements;
import io.modelstore.schema.internal.plan.TablePlanner;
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
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;

/** Makes sure, once a connection, that a model's tables fit it: it compares, plans, and applies in one transaction. */
public final class Schemas {

    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");
    /** How long a starting process waits for another one's migration. */
    private static final Duration START_UP_PATIENCE = Duration.ofMinutes(5);

    private final Transactions transactions;
    private final SchemaEditor editor;
    private final OtherInstances others;
    private final Models models;
    private final SchemaMode mode;
    private final ModelMover mover;
    private final Disagreements disagreements = new Disagreements();
    private final RenamedClasses renamedClasses;

    public Schemas(Transactions transactions, SchemaEditor editor, Models models, SchemaMode mode, ModelMover mover) {
        this.transactions = transactions;
        this.editor = editor;
        this.others = editor.otherInstances();
        this.models = models;
        this.mode = mode;
        this.mover = mover;
        this.renamedClasses = new RenamedClasses(models);
    }

    /** The full-text index of a model's table. */
    public FullTextIndex searchIndex(EntityType entity) {
        return editor.searchIndex(entity);
    }

    /** The full-text indexes that a save of this model may write to. */
    public Map<String, FullTextIndex> searchIndexesReachableFrom(EntityType root) {
        return root.reachable().stream()
                .filter(entity -> !entity.searchColumns().isEmpty())
                .collect(Collectors.toMap(
                        entity -> SqlText.fold(entity.table()), this::searchIndex, (first, same) -> first));
    }

    /** Readies a model's tables for reading and tells their ways; or gives null if it was never saved. */
    public @Nullable LegacyFormats forReading(Session session, EntityType root) {
        Object known = session.schemaCache().get(root);
        if (known != null) {
            return current(session, root, (LegacyFormats) known);
        }
        if (mode != SchemaMode.VALIDATE && !isStored(session, root)) {
            return null;
        }
        return forWriting(session, root);
    }

    /** Creates the tables for a transaction that locks what it reads, since nothing can be locked in a missing one. */
    public void prepareForLocking(Session session, EntityType root) {
        if (mode == SchemaMode.UPDATE && !session.schemaCache().containsKey(root)) {
            forWriting(session, root);
        }
    }

    /** Whether the model has a table, be it under a former name. */
    private boolean isStored(Session session, EntityType root) {
        if (session.hasTable(root.table()) || TableRenames.formerTable(session, models, root) != null) {
            return true;
        }
        if (others.haveChanged(session, models, root)) {
            return true;
        }
        renamedClasses.report(session, root);
        return false;
    }

    /** Like {@link #forReading}, but creates the tables that are missing. */
    public LegacyFormats forWriting(Session session, EntityType root) {
        Object known = session.schemaCache().get(root);
        if (known != null) {
            return current(session, root, (LegacyFormats) known);
        }
        if (session.transaction().isWritable() && mode == SchemaMode.UPDATE) {
            if (editor.isWorthLocking(session, () -> needsWork(session, root))) {
                transactions.writeChecked(writer -> update(writer, root));
            }
        } else if (needsWork(session, root)) {
            transactions.writeBetweenReads(writer -> forWriting(writer, root));
        }
        LegacyFormats formats = formats(session, root);
        disagreements.report(session, root);
        if (!others.settle(session, root)) {
            return forWriting(session, root);
        }
        session.schemaCache().put(root, formats);
        others.watch(session, root);
        return formats;
    }

    /** Whether the model's tables are known to be up to date, and all of our own making. */
    public static boolean isReady(Session session, EntityType root) {
        return session.schemaCache().get(root) instanceof LegacyFormats known
                && known.tables().isEmpty();
    }

    /** Settles a model at start-up. It takes the write lock only if there is something to do. */
    public void ensureSchema(EntityType root) {
        boolean work = transactions.read(session -> {
            boolean mayBeMissing = mode != SchemaMode.VALIDATE && transactions.isReadOnly();
            if (mayBeMissing && !isStored(session, root)) {
                return false;
            }
            return needsWork(session, root) || !others.settle(session, root);
        });
        if (work) {
            withLockRetry(transactions, session -> {
                editor.lockSchema(session);
                return forWriting(session, root);
            });
        }
    }

    /** Writes at start-up, and waits long for the lock, which another process may hold for its migration. */
    public static <R> R withLockRetry(Transactions transactions, Function<Session, R> work) {
        long deadline = System.nanoTime() + START_UP_PATIENCE.toNanos();
        while (true) {
            AtomicBoolean began = new AtomicBoolean();
            try {
                return transactions.write(session -> {
                    began.set(true);
                    return work.apply(session);
                });
            } catch (CannotAcquireLockException e) {
                boolean outOfPatience = System.nanoTime() - deadline > 0;
                if (began.get() || outOfPatience || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                LOG.info("Waiting for the write lock, to bring the schema up to date");
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
            }
        }
    }

    /** Whether there are changes to make. Throws if there are, and they are not allowed. */
    private boolean needsWork(Session session, EntityType root) {
        List<EntityType> entities = toPlan(session, root);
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
        return withPlans(session, entities, Purpose.CHECK, this::needsWork);
    }

    private boolean needsWork(List<TablePlan> plans) {
        List<String> steps = plans.stream().flatMap(plan -> plan.steps.stream()).toList();
        if (mode == SchemaMode.VALIDATE) {
            if (!steps.isEmpty()) {
                throw unapplied(steps);
            }
            return false;
        }
        if (transactions.isReadOnly()) {
            if (plans.stream().anyMatch(plan -> plan.blocksReads)) {
                throw unapplied(steps);
            }
            return false;
        }
        return mode == SchemaMode.UPDATE && !plans.isEmpty();
    }

    /** The refusal of steps that are due and not allowed. */
    public static SchemaMismatchException unapplied(List<String> steps) {
        return new SchemaMismatchException(
                "The database does not match the classes, and may not be changed. The plan is:"
                        + steps.stream().map(step -> "\n  - " + step).collect(joining()),
                "Start once with modelstore.schema=update, and not read-only, to apply it.");
    }

    /** Changes that reach into other tables, and so come before any is planned. Each stage builds on the last. */
    private List<Supplier<List<Preparation>>> preparations(Session session, EntityType root) {
        return List.of(
                () -> new Respellings(session, editor, models).due(root),
                () -> new TableRenames(session, editor, models).due(root),
                () -> new IdChanges(session, editor, models).dueRenames(root),
                () -> new IdChanges(session, editor, models).dueConstants(root));
    }

    private boolean update(Session session, EntityType root) {
        editor.lockSchema(session);
        List<EntityType> entities = toPlan(session, root);
        AtomicBoolean copied = new AtomicBoolean();
        Runnable copyOnce = () -> {
            if (!copied.getAndSet(true)) {
                editor.takeSafetyCopy(session);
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
        boolean changed = withPlans(session, entities, Purpose.APPLY, plans -> apply(session, plans, copyOnce));
        entities.forEach(entity -> others.follows(session, models, entity));
        return changed;
    }

    /** A table that another instance has changed since is left as it is, or the two would undo each other's changes. */
    private List<EntityType> toPlan(Session session, EntityType root) {
        return root.reachable().stream()
                .filter(entity -> !others.haveChanged(session, models, entity))
                .toList();
    }

    private boolean withPlans(
            Session session, List<EntityType> entities, Purpose purpose, Predicate<List<TablePlan>> use) {
        List<TablePlan> plans = entities.stream()
                .map(entity -> new TablePlan(entity, ModelField.of(models, entity), purpose))
                .toList();
        try {
            plans.forEach(plan -> new TablePlanner(session, editor, models, plan).plan());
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
        if (plans.stream().anyMatch(plan -> plan.rewritesData() && Rows.exist(session, plan.entity.table()))) {
            takeSafetyCopy.run();
        }
        session.schemaChanged();
        editor.apply(session, plans, () -> carryValues(plans));
        plans.stream().filter(plan -> !plan.create).forEach(plan -> plan.steps.forEach(LOG::info));
        session.schemaChanged();
        return true;
    }

    private void carryValues(List<TablePlan> plans) {
        // Models that move into tables are compared with the rows there, so those are converted first.
        plans.stream()
                .flatMap(plan -> plan.changes.stream())
                .sorted(Comparator.comparing(FieldChange::becomesReference))
                .forEach(change -> change.write(mover));
        plans.forEach(plan -> plan.moves.forEach(Runnable::run));
    }

    /** The first rows of an empty table, which any program may add, show how it keeps its values. */
    private LegacyFormats current(Session session, EntityType root, LegacyFormats known) {
        others.watch(session, root);
        for (Map.Entry<String, LegacyTable> table : known.tables().entrySet()) {
            if (table.getValue().awaitsRows() && Rows.exist(session, table.getKey())) {
                LegacyFormats formats = formats(session, root);
                session.schemaCache().put(root, formats);
                return formats;
            }
        }
        return known;
    }

    private LegacyFormats formats(Session session, EntityType root) {
        Map<String, LegacyTable> legacy = new HashMap<>();
        for (EntityType entity : root.reachable()) {
            if (TableRecords.load(session, entity.table()) == null) {
                legacy.put(SqlText.fold(entity.table()), editor.legacyTable(session, entity, models.warnings()));
            }
        }
        if (legacy.isEmpty()) {
            return LegacyFormats.NATIVE;
        }
        return new LegacyFormats(legacy, models.warnings());
    }
}
