package io.modelstore.connection.internal.sqlite;

import static java.util.Objects.requireNonNullElseGet;

import io.modelstore.connection.internal.Session;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessResourceFailureException;

/** Lends a bounded number of connections to threads, first come first served. */
final class SessionPool {

    private final Supplier<Session> opener;
    private final Duration patience;
    private final String timeoutMessage;
    private final Semaphore permits;
    private final Deque<Session> idle = new ConcurrentLinkedDeque<>();
    private final int size;
    private volatile boolean closed;

    SessionPool(int size, Supplier<Session> opener, Duration patience, String timeoutMessage) {
        this.size = size;
        this.opener = opener;
        this.patience = patience;
        this.timeoutMessage = timeoutMessage;
        this.permits = new Semaphore(size, true);
    }

    Session borrow() {
        requireOpen();
        if (!await(1)) {
            throw gaveUpWaiting(timeoutMessage);
        }
        try {
            requireOpen();
            // The last one returned has the warmest cache.
            return requireNonNullElseGet(idle.pollFirst(), opener);
        } catch (RuntimeException | Error e) {
            permits.release();
            throw e;
        }
    }

    static CannotAcquireLockException gaveUpWaiting(String timeoutMessage) {
        if (Thread.currentThread().isInterrupted()) {
            return new CannotAcquireLockException(
                    "The thread was interrupted while it waited for the database. Nothing was changed.");
        }
        return new CannotAcquireLockException(timeoutMessage);
    }

    void giveBack(Session session) {
        idle.addFirst(session);
        permits.release();
        if (closed) {
            closeIdle();
        }
    }

    /** A connection that is still out closes when it comes back. */
    void closeAtOnce() {
        closed = true;
        closeIdle();
    }

    /** The same, but first waits a while for those that are out. */
    void closeAfterWaiting() {
        closed = true;
        boolean drained = await(size);
        closeIdle();
        if (drained) {
            permits.release(size);
        }
    }

    /** Runs work while no connection of this pool is open. */
    void whileEmpty(Runnable work) {
        if (!await(size)) {
            throw new CannotAcquireLockException(timeoutMessage);
        }
        try {
            closeIdle();
            work.run();
        } finally {
            permits.release(size);
        }
    }

    private void closeIdle() {
        for (Session session = idle.poll(); session != null; session = idle.poll()) {
            session.close();
        }
    }

    private boolean await(int count) {
        try {
            return permits.tryAcquire(count, patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            // A thread that is shutting down may still do its last work, if it need not wait.
            return permits.tryAcquire(count);
        }
    }

    private void requireOpen() {
        if (closed) {
            throw closed();
        }
    }

    static DataAccessResourceFailureException closed() {
        return new DataAccessResourceFailureException("The database is closed. Open it again to use it.");
    }
}
