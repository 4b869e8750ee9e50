package io.modelstore.connection.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.ThreadTransactions;
import io.modelstore.connection.internal.Transaction;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** Runs a call that is its own transaction, and again if it failed for a reason that a new transaction does not have. */
enum Attempts {
    READ,
    /** For work that uses something up, such as an iterator. */
    WRITE_ONCE,
    REPEATABLE_WRITE;

    /** More than a pool usually has connections, all of which are dead after a restart of the server. */
    private static final int MOST = 12;

    <R extends @Nullable Object> R run(
            ThreadTransactions threads, Supplier<Transaction> begin, Function<Session, R> work) {
        for (int attempt = 1; ; attempt++) {
            Borrowing borrowing = null;
            try {
                Transaction transaction = begin.get();
                borrowing = ((PostgresSession) transaction.session()).borrowing();
                return threads.run(transaction, work);
            } catch (DataAccessException e) {
                if (attempt == MOST || Thread.currentThread().isInterrupted() || !mayRepeat(e, borrowing)) {
                    throw e;
                }
                // So that two who have collided do not do so again.
                long millis = ThreadLocalRandom.current().nextLong(5L * attempt);
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(millis));
            }
        }
    }

    /** The borrowing is null if the transaction could not begin. */
    private boolean mayRepeat(DataAccessException failure, @Nullable Borrowing borrowing) {
        Throwable cause = failure.getCause();
        if (borrowing == null) {
            return failure instanceof PostgresErrors.ConnectionLost;
        }
        return switch (this) {
            case READ ->
                PostgresErrors.isStalePlan(cause) || borrowing.lostRace || (borrowing.broken && !borrowing.answered);
            case WRITE_ONCE -> false;
            case REPEATABLE_WRITE ->
                PostgresErrors.isConflict(cause)
                        || PostgresErrors.isStalePlan(cause)
                        || borrowing.lostRace
                        || (borrowing.broken && !borrowing.mayHaveCommitted);
        };
    }
}
