package io.modelstore.connection.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Transaction.Mode;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Begins and ends the transactions of one database, and knows which one each thread is in. */
public final class ThreadTransactions {

    private final SessionSource sessions;

    /** Rises with each transaction that changes the schema, so that sessions know when their caches are stale. */
    private final AtomicLong schemaEpoch = new AtomicLong();

    // One for each database, since a thread may be in a transaction on several.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable Transaction> current = new ThreadLocal<>();

    private volatile Consumer<Transaction> startListener = transaction -> {};

    public ThreadTransactions(SessionSource sessions) {
        this.sessions = sessions;
    }

    /** Adds a listener that sees each transaction as it starts, on its thread. */
    public synchronized void onStart(Consumer<Transaction> listener) {
        startListener = startListener.andThen(listener);
    }

    /** The calling thread's transaction, or null. */
    public @Nullable Transaction current() {
        Transaction transaction = current.get();
        // Another thread may have ended it, by closing a JDBC stream.
        while (transaction != null && transaction.isEnded()) {
            transaction = transaction.outer();
            current.set(transaction);
        }
        return transaction;
    }

    /** Starts a transaction and binds it to the calling thread; {@link #end} must follow. */
    public Transaction begin(Mode mode) {
        return beginInside(current(), mode);
    }

    /** The same, on the connection of a use that has no transaction open, if that suits. */
    public Transaction beginInside(@Nullable Transaction outer, Mode mode) {
        if (mode.mayWrite()) {
            sessions.requireWritable();
        }
        return start(new Transaction(shareOrBorrow(outer, mode), mode, outer));
    }

    /** Starts a transaction on a session that the caller has borrowed. Its end gives the session back. */
    public Transaction beginOn(Session borrowed, Mode mode) {
        return start(new Transaction(new Lease(borrowed), mode, null));
    }

    /** Ends a transaction by the given commit or rollback, and starts the next without giving up the connection. */
    public Transaction beginWriteAfter(Transaction previous, Runnable commitOrRollback) {
        try {
            commitOrRollback.run();
        } catch (RuntimeException | Error e) {
            end(previous);
            throw e;
        }
        previous.lease().retain();
        end(previous);
        return start(new Transaction(previous.lease(), Mode.WRITE, null));
    }

    private Transaction start(Transaction transaction) {
        try {
            sessions.prepare(transaction.session());
            transaction.session().invalidateIfStale(schemaEpoch.get());
            startListener.accept(transaction);
            transaction.begin();
            current.set(transaction);
            return transaction;
        } catch (RuntimeException | Error e) {
            end(transaction);
            throw e;
        }
    }

    private Lease shareOrBorrow(@Nullable Transaction outer, Mode mode) {
        if (outer != null) {
            boolean suits = !mode.mayWrite() || sessions.canWrite(outer.session());
            if (suits && outer.lease().retain()) {
                return outer.lease();
            }
        }
        return new Lease(mode.mayWrite() ? sessions.borrowWriter() : sessions.borrowReader());
    }

    /** Runs work in a transaction that has just begun, commits it or, if the work throws, rolls it back, and ends it. */
    public <R extends @Nullable Object> R run(Transaction transaction, Function<Session, R> work) {
        try {
            R result;
            try {
                result = work.apply(transaction.session());
            } catch (Throwable failure) {
                transaction.rollbackAfter(failure);
                throw failure;
            }
            transaction.commit();
            return result;
        } finally {
            end(transaction);
        }
    }

    /** See {@link Transactions#writeBetweenReads}. */
    public <R extends @Nullable Object> R writeBetweenReads(Function<Session, R> work) {
        Transaction reading = requireNonNull(current());
        reading.pauseReading();
        try {
            if (!sessions.canWrite(reading.session())) {
                current.remove();
            }
            return run(begin(Mode.WRITE), work);
        } finally {
            current.set(reading);
            reading.session().invalidateIfStale(schemaEpoch.get());
            reading.resumeReading();
        }
    }

    /** Commits or rolls back, and ends the transaction either way. */
    public void finish(Transaction transaction, Consumer<Transaction> how) {
        try {
            how.accept(transaction);
        } finally {
            end(transaction);
        }
    }

    /** Frees the connection, and only then tells those who wait for the commit, since they may need it. */
    public void end(Transaction transaction) {
        try {
            transaction.markEnded();
        } finally {
            unbind(transaction);
        }
        if (transaction.isCommitted()) {
            transaction.callbacks().runAfterCommit();
        }
    }

    private void unbind(Transaction transaction) {
        if (transaction.hasChangedSchema()) {
            schemaEpoch.incrementAndGet();
        }
        transaction.leaveSession();
        if (transaction.equals(current.get())) {
            current.set(transaction.outer());
        }
        if (transaction.lease().release()) {
            sessions.giveBack(transaction);
        }
    }

    /** Unbinds the calling thread's transaction, and returns it for {@link #resume}. */
    public @Nullable Transaction suspend() {
        Transaction suspended = current();
        current.remove();
        if (suspended != null) {
            sessions.suspend(suspended);
        }
        return suspended;
    }

    public void resume(@Nullable Transaction suspended) {
        current.set(suspended);
        if (suspended != null) {
            sessions.resume(suspended);
        }
    }
}
