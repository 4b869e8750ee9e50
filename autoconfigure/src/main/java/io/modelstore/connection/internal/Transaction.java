package io.modelstore.connection.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;

/** One thread's use of one connection, from borrowing it to the commit or rollback. */
public final class Transaction {

    private static final Log LOG = LogFactory.getLog(Transaction.class);

    /** What the connection was borrowed for. */
    public enum Mode {
        /** One statement, which the database wraps in a transaction of its own. */
        ONE_STATEMENT,
        READ,
        WRITE,
        /** Writing with no transaction open, which some statements need. */
        AUTO_COMMIT;

        /** Whether it lies between a BEGIN and a COMMIT or ROLLBACK. */
        boolean isExplicit() {
            return this == READ || this == WRITE;
        }
    }

    /** A place to roll back to. */
    public record Savepoint(int depth, int undoSteps, boolean rollbackOnly) {
        String name() {
            return "modelstore_" + depth;
        }
    }

    private final Lease lease;
    private final Session session;
    private final Mode mode;
    private final @Nullable Transaction outer;
    private final List<Runnable> undoSteps = new ArrayList<>();
    private final List<Runnable> afterCommit = new ArrayList<>();
    private @Nullable Consumer<Throwable> failedCommit;
    private final List<Runnable> beforeEnd = new ArrayList<>(0);
    private boolean committed;
    private volatile boolean ended;
    private boolean lent;
    private @Nullable Runnable afterEachWrite;
    private Set<String> writtenTables = Set.of();
    private boolean managed;
    private boolean mayBreakDeferredKeys;
    private OptionalLong deadline = OptionalLong.empty();
    private int savepoints;
    private boolean schemaChanged;
    private boolean rollbackOnly;
    private @Nullable DataAccessException rolledBackBy;

    public Transaction(Lease lease, Mode mode, @Nullable Transaction outer) {
        this.lease = lease;
        this.session = lease.session;
        this.mode = mode;
        this.outer = outer;
    }

    public Session session() {
        return session;
    }

    public boolean isWritable() {
        return mode == Mode.WRITE;
    }

    /** Registers a step that puts Java objects back as they were if the work done so far is rolled back. */
    public void onRollback(Runnable step) {
        undoSteps.add(step);
    }

    /** Registers steps that run once the work done so far is committed and the connection is free again. */
    public void afterCommit(List<Runnable> steps) {
        int before = afterCommit.size();
        afterCommit.addAll(steps);
        onRollback(() -> afterCommit.subList(before, afterCommit.size()).clear());
    }

    /** Sets a step that sees a failure at the commit before the rollback does. */
    public void onFailedCommit(Consumer<Throwable> step) {
        failedCommit = step;
    }

    public void reportFailedCommit(Throwable failure) {
        if (failedCommit != null) {
            failedCommit.accept(failure);
        }
    }

    /** From now on, has this run after each write that may have broken a deferred key. */
    public void checkEachWriteBy(Runnable check) {
        afterEachWrite = check;
    }

    public void afterWrite() {
        if (afterEachWrite != null && mayBreakDeferredKeys) {
            afterEachWrite.run();
        }
    }

    /** Whether SQLite has rolled it back by itself. */
    public boolean wasRolledBack() {
        return rolledBackBy != null;
    }

    public boolean isCommitted() {
        return committed;
    }

    /** The data is committed whatever a step does, so its failure is not the caller's. */
    public void runAfterCommit() {
        for (int i = 0; committed && i < afterCommit.size(); i++) {
            try {
                afterCommit.get(i).run();
            } catch (RuntimeException e) {
                LOG.error("A listener failed after the commit", e);
            }
        }
    }

    /** Stops any statement, and refuses further work, once this time has passed. */
    public void limitTo(Duration time) {
        deadline = OptionalLong.of(System.nanoTime() + time.toNanos());
        session.interruptWhen(this::isOverdue);
    }

    private boolean isOverdue() {
        return deadline.isPresent() && System.nanoTime() - deadline.getAsLong() > 0;
    }

    private void liftLimit() {
        if (deadline.isPresent()) {
            session.interruptWhen(null);
        }
    }

    /** Takes the time limit away for good. */
    public void removeLimit() {
        liftLimit();
        deadline = OptionalLong.empty();
    }

    public void requireCommittable() {
        requireAlive();
        if (rollbackOnly) {
            throw new UnexpectedRollbackException(
                    "The transaction was rolled back, because a transactional method inside it failed.");
        }
    }

    public Mode mode() {
        return mode;
    }

    /** The auto-commit use of the same connection that this transaction runs inside, if any. */
    public @Nullable Transaction outer() {
        return outer;
    }

    public void begin() {
        if (mode == Mode.WRITE) {
            session.beginWrite();
        } else if (mode == Mode.READ) {
            session.beginRead();
        }
        session.usedBy(this);
        // A read that begins again, after a schema change, is still on its clock.
        if (deadline.isPresent()) {
            session.interruptWhen(this::isOverdue);
        }
    }

    public Lease lease() {
        return lease;
    }

    /** Registers a step that lets go of the connection before another thread can get it. */
    public void beforeEnd(Runnable step) {
        beforeEnd.add(step);
    }

    public void cancelBeforeEnd(Runnable step) {
        beforeEnd.remove(step);
    }

    public void markEnded() {
        ended = true;
        liftLimit();
        while (!beforeEnd.isEmpty()) {
            beforeEnd.remove(beforeEnd.size() - 1).run();
        }
    }

    public boolean isEnded() {
        return ended;
    }

    /** Marks it as no transaction at all, but the use of a connection by JDBC code, which any thread may end. */
    public void markLent() {
        lent = true;
    }

    public boolean isLent() {
        return lent;
    }

    /** Marks it as ended by our Spring transaction manager or, if it is lent, by its user's own commits. */
    public void markManaged() {
        managed = true;
    }

    public boolean isManaged() {
        return managed;
    }

    /** Notes that a save has written rows of a table, given by its folded name. */
    public void markWritten(String table) {
        if (writtenTables.isEmpty()) {
            writtenTables = new HashSet<>();
        }
        writtenTables.add(table);
    }

    /** Whether a save, or any other SQL, may have changed that table in this transaction. */
    public boolean mayHaveWritten(String table) {
        return isWritable() && (mayBreakDeferredKeys || writtenTables.contains(table));
    }

    /** Notes SQL that may have broken a foreign key which SQLite checks only at the commit. */
    public void markUnchecked() {
        mayBreakDeferredKeys = true;
    }

    public boolean mayBreakDeferredKeys() {
        return mayBreakDeferredKeys;
    }

    /** Commits, or rolls back and throws. */
    public void commit() {
        try {
            requireCommittable();
            liftLimit();
            if (mode.isExplicit()) {
                session.update("COMMIT", Session.NO_ARGUMENTS);
            }
            committed = true;
        } catch (RuntimeException | Error e) {
            reportFailedCommit(e);
            rollbackAfter(e);
            throw e;
        }
    }

    public void rollback() {
        try {
            liftLimit();
            if (mode.isExplicit()) {
                session.update("ROLLBACK", Session.NO_ARGUMENTS);
            }
        } finally {
            undoTo(0);
        }
    }

    /** Rolls back without hiding the failure that calls for it. */
    public void rollbackAfter(Throwable failure) {
        try {
            rollback();
        } catch (RuntimeException e) {
            failure.addSuppressed(e);
        }
    }

    public Savepoint mark() {
        requireAlive();
        Savepoint mark = new Savepoint(savepoints, undoSteps.size(), rollbackOnly);
        session.update("SAVEPOINT " + mark.name(), Session.NO_ARGUMENTS);
        savepoints++;
        return mark;
    }

    public void rollbackTo(Savepoint mark) {
        undoTo(mark.undoSteps);
        // Should the statement fail, half of the work may be left, and that must never be committed.
        rollbackOnly = true;
        if (rolledBackBy == null) {
            session.update("ROLLBACK TO " + mark.name(), Session.NO_ARGUMENTS);
            rollbackOnly = mark.rollbackOnly;
        }
    }

    public void release(Savepoint mark) {
        savepoints = mark.depth;
        if (rolledBackBy == null) {
            session.update("RELEASE " + mark.name(), Session.NO_ARGUMENTS);
        }
    }

    /** Runs work that leaves nothing behind if it throws, while the transaction goes on. */
    public <R extends @Nullable Object> R nested(Function<Session, R> work) {
        Savepoint mark = mark();
        R result;
        try {
            result = work.apply(session);
            afterWrite();
            requireAlive();
        } catch (Throwable failure) {
            try {
                rollbackTo(mark);
                release(mark);
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
            throw failure;
        }
        release(mark);
        return result;
    }

    private void undoTo(int steps) {
        if (schemaChanged) {
            session.schemaCache().clear();
        }
        while (undoSteps.size() > steps) {
            undoSteps.remove(undoSteps.size() - 1).run();
        }
    }

    public void requireAlive() {
        if (isOverdue()) {
            rollbackOnly = true;
            throw new TransactionTimedOutException(
                    "The transaction has run past its timeout. Do less in it, or raise that.");
        }
        if (rolledBackBy != null) {
            throw new DataAccessResourceFailureException(
                    "SQLite rolled back this whole transaction after an earlier error. Start it again. The error was: "
                            + rolledBackBy.getMessage(),
                    rolledBackBy);
        }
    }

    void wasRolledBackBy(DataAccessException failure) {
        rolledBackBy = failure;
    }

    void markSchemaChanged() {
        schemaChanged = true;
    }

    public boolean hasChangedSchema() {
        return schemaChanged;
    }

    public void markRollbackOnly() {
        rollbackOnly = true;
    }

    public boolean isRollbackOnly() {
        return rollbackOnly;
    }
}
