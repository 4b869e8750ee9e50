package io.modelstore.connection.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;

/** The use of one connection, by one thread at a time, from borrowing it to the commit or rollback. */
public final class Transaction {

    /** What the connection was borrowed for. */
    public enum Mode {
        /** One statement that reads, which the database wraps in a transaction of its own. */
        ONE_STATEMENT,
        READ,
        WRITE,
        /** Writing with no transaction open, which some statements need. */
        AUTO_COMMIT;

        public boolean mayWrite() {
            return this == WRITE || this == AUTO_COMMIT;
        }

        /** Whether it lies between a BEGIN and a COMMIT or ROLLBACK. */
        public boolean isExplicit() {
            return this == READ || this == WRITE;
        }
    }

    /** A place to roll back to. */
    public record Savepoint(int depth, int undoSteps, boolean rollbackOnly) {
        String name() {
            return nameAt(depth);
        }

        static String nameAt(int depth) {
            return "modelstore_" + depth;
        }
    }

    private final Lease lease;
    private final Session session;
    private final Mode mode;
    private final @Nullable Transaction outer;
    private final Deadline deadline;
    private final Writes writes = new Writes();
    private Callbacks callbacks = new Callbacks();
    private @Nullable UsedRows usedRows;
    private int savepoints;
    private boolean lent;
    private boolean managed;
    private boolean schemaChanged;
    private boolean rollbackOnly;
    private @Nullable DataAccessException rolledBackBy;
    private boolean committed;
    private volatile boolean ended;

    Transaction(Lease lease, Mode mode, @Nullable Transaction outer) {
        this.lease = lease;
        this.session = lease.session;
        this.mode = mode;
        this.outer = outer;
        this.deadline = new Deadline(session);
    }

    /** What a write gets in a transaction that only reads. */
    public static InvalidDataAccessApiUsageException refusalOfWrite() {
        return new InvalidDataAccessApiUsageException(
                "Cannot write inside a read-only transaction. Remove readOnly = true, or write outside of it.");
    }

    public Session session() {
        return session;
    }

    public Mode mode() {
        return mode;
    }

    public boolean isWritable() {
        return mode == Mode.WRITE;
    }

    public Deadline deadline() {
        return deadline;
    }

    public Callbacks callbacks() {
        return callbacks;
    }

    /** Takes away the steps registered so far, for a thread that leaves the transaction to another. */
    public Callbacks takeCallbacks() {
        callbacks.runBeforeEnd();
        Callbacks taken = callbacks;
        callbacks = new Callbacks();
        return taken;
    }

    public Writes writes() {
        return writes;
    }

    /** Where its rows are noted, or null if no snapshot will ask for them. */
    public @Nullable UsedRows usedRows() {
        return usedRows;
    }

    public void noteRowsIn(@Nullable UsedRows rows) {
        usedRows = rows;
    }

    /** Notes rows that are inserted, updated or deleted. */
    public void noteWritten(String table, Iterable<Object> keys) {
        if (usedRows != null) {
            for (Object key : keys) {
                usedRows.noteWritten(table, key);
            }
        }
    }

    Lease lease() {
        return lease;
    }

    /** The auto-commit use of the same connection that this transaction runs inside, if any. */
    @Nullable
    Transaction outer() {
        return outer;
    }

    /** Registers a step that puts Java objects back as they were if the work done so far is rolled back. */
    public void onRollback(Runnable step) {
        callbacks.onRollback(step);
    }

    /** Registers steps that run once the work done so far is committed and the connection is free again. */
    public void afterCommit(List<Runnable> steps) {
        callbacks.afterCommit(steps);
    }

    /** Sets a step that sees a failure at the commit before the rollback does. */
    public void onFailedCommit(Consumer<Throwable> step) {
        callbacks.onFailedCommit(step);
    }

    /** Notes that a save has written rows of a table, given by its folded name. */
    public void markWritten(String table) {
        writes.markSaved(table);
    }

    /** Notes SQL that may have broken a foreign key which is checked only at the commit. */
    public void markUnchecked() {
        writes.markUnchecked();
    }

    /** Whether a save, or any other SQL, may have changed that table in this transaction. */
    public boolean mayHaveWritten(String table) {
        return isWritable() && writes.mayInclude(table);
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

    void markRolledBackBy(DataAccessException failure) {
        rolledBackBy = failure;
    }

    /** Whether the database has rolled it back by itself. */
    public boolean wasRolledBack() {
        return rolledBackBy != null;
    }

    void begin() {
        if (mode == Mode.WRITE) {
            session.beginWrite();
        } else if (mode == Mode.READ) {
            session.beginRead();
        }
        session.usedBy(this);
        // A read that begins again, after a schema change, is still on its clock.
        deadline.startInterrupting();
    }

    public void requireAlive() {
        if (deadline.hasPassed()) {
            rollbackOnly = true;
            throw new TransactionTimedOutException(
                    "The transaction has run past its timeout. Do less in it, or raise that.");
        }
        if (rolledBackBy != null) {
            throw new DataAccessResourceFailureException(
                    session.engineName()
                            + " rolled back this whole transaction after an earlier error. Start it again. The error was: "
                            + rolledBackBy.getMessage(),
                    rolledBackBy);
        }
    }

    private void requireCommittable() {
        requireAlive();
        if (rollbackOnly) {
            throw new UnexpectedRollbackException(
                    "The transaction was rolled back, because a transactional method inside it failed.");
        }
    }

    /**
     * The same, just before another manager commits. Spring skips that manager's rollback after a TransactionException,
     * and JDBC then commits as the connection goes back to auto-commit mode. So this throws none.
     */
    public void requireCommittableForHost() {
        try {
            requireCommittable();
        } catch (TransactionException doomed) {
            throw new DataAccessResourceFailureException(
                    "The transaction was rolled back, because a part of it failed in the store. To go on after a"
                            + " failure, run that part in store.inTransaction.",
                    doomed);
        }
    }

    /** Ends the database's side of a read, so that the schema can change. {@link #resumeReading} must follow. */
    void pauseReading() {
        requireAlive();
        endWith(Session::commit);
    }

    /** The savepoints went with the commit, but their owners will still release them or roll back to them. */
    void resumeReading() {
        begin();
        for (int depth = 0; depth < savepoints; depth++) {
            session.setSavepoint(Savepoint.nameAt(depth));
        }
    }

    /** Commits, or rolls back and throws. */
    public void commit() {
        try {
            requireCommittable();
            endWith(Session::commit);
            committed = true;
        } catch (RuntimeException | Error e) {
            callbacks.reportFailedCommit(e);
            rollbackAfter(e);
            throw e;
        }
    }

    public boolean isCommitted() {
        return committed;
    }

    public void rollback() {
        try {
            endWith(Session::rollback);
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

    private void endWith(Consumer<Session> commitOrRollback) {
        deadline.stopInterrupting();
        if (mode.isExplicit()) {
            commitOrRollback.accept(session);
        }
    }

    public Savepoint setSavepoint() {
        requireAlive();
        session.noteUse();
        Savepoint savepoint = new Savepoint(savepoints, callbacks.undoStepCount(), rollbackOnly);
        session.setSavepoint(savepoint.name());
        savepoints++;
        return savepoint;
    }

    public void rollbackTo(Savepoint savepoint) {
        undoTo(savepoint.undoSteps);
        // Should the statement fail, half of the work may be left, and that must never be committed.
        rollbackOnly = true;
        if (!wasRolledBack()) {
            session.rollbackTo(savepoint.name());
            rollbackOnly = savepoint.rollbackOnly;
        }
    }

    public void release(Savepoint savepoint) {
        savepoints = savepoint.depth;
        if (!wasRolledBack()) {
            session.release(savepoint.name());
        }
    }

    /** Runs work that leaves nothing behind if it throws, while the transaction goes on. */
    public <R extends @Nullable Object> R nested(Function<Session, R> work) {
        Savepoint savepoint = setSavepoint();
        R result;
        try {
            result = work.apply(session);
            writes.checkIfDue();
            requireAlive();
            release(savepoint);
        } catch (Throwable failure) {
            try {
                rollbackTo(savepoint);
                release(savepoint);
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
            throw failure;
        }
        return result;
    }

    /** The place to give to {@link #undoTo}, should another's savepoint that is set now be rolled back to. */
    public int undoMark() {
        return callbacks.undoStepCount();
    }

    /** Puts Java objects back as they were at the mark. */
    public void undoTo(int undoSteps) {
        if (schemaChanged) {
            session.schemaCache().clear();
        }
        callbacks.undoTo(undoSteps);
    }

    void markEnded() {
        ended = true;
        deadline.stopInterrupting();
        callbacks.runBeforeEnd();
    }

    boolean isEnded() {
        return ended;
    }

    /** Hands the session back to the outer use, if that shares it. */
    void leaveSession() {
        if (session.isUsedBy(this)) {
            boolean shared = outer != null && outer.lease.equals(lease);
            session.usedBy(shared ? outer : null);
        }
    }
}
