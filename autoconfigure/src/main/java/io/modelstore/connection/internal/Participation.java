package io.modelstore.connection.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Transaction.Mode;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Decides when a database takes part in a transaction of the application's own manager, which is called the host. */
public final class Participation {

    private final ThreadTransactions threads;
    private volatile @Nullable Host host;

    public Participation(ThreadTransactions threads) {
        this.threads = threads;
    }

    public void takePartIn(Host transactions) {
        host = transactions;
    }

    /** Whether there is a host, and the calling thread is in a transaction of any Spring manager. */
    public boolean mayBeInHost() {
        return host != null && TransactionSynchronizationManager.isActualTransactionActive();
    }

    /** Whether the calling thread is in a transaction of the host that we have no part in yet. */
    public boolean isInUnjoinedHost() {
        Host known = host;
        return known != null && known.isInUnjoinedTransaction();
    }

    /** The transaction that a write would join, or null. In a host's, it begins our side of that. */
    public @Nullable Transaction joinForWriting() {
        Transaction own = threads.current();
        if (!isInUnjoinedHost()) {
            return own;
        }
        if (own == null || isLentInAutoCommit(own)) {
            return requireNonNull(host).join();
        }
        if (own.isManaged() && own.isWritable()) {
            requireNonNull(host).nestIn(own);
        }
        return own;
    }

    private static boolean isLentInAutoCommit(Transaction transaction) {
        return transaction.isLent() && !transaction.isManaged();
    }

    /** Like {@link ThreadTransactions#begin}, and on the clock of the host's transaction if there is one. */
    public Transaction beginWithHostsLimit(Mode mode) {
        if (!isInUnjoinedHost()) {
            return threads.begin(mode);
        }
        // Asked first, since it throws if the time has run out.
        Duration left = requireNonNull(host).timeLeft();
        Transaction transaction = threads.begin(mode);
        if (left != null) {
            transaction.deadline().expireAfter(left);
        }
        return transaction;
    }
}
