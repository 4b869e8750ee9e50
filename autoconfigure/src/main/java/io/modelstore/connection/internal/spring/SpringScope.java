package io.modelstore.connection.internal.spring;

import io.modelstore.connection.internal.ManagedTransactions;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Marks the scope of Spring's transaction synchronization that the thread is in as one that a database knows of. The mark
 * is a resource that Spring suspends and resumes with the scope, so that a scope opened inside it starts unmarked.
 */
class SpringScope implements TransactionSynchronization {

    /** Marks a scope that no database takes part in but the one that opened it. */
    private static final Object PRIVATE = new Object();

    private final Object key;
    private boolean marking = true;

    /** The key is the database's connections. */
    SpringScope(Object key) {
        this.key = key;
    }

    /** Keeps other databases from taking the current scope for a host's. */
    static void keepOthersOut() {
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            new SpringScope(PRIVATE).register();
        }
    }

    /** Whether the thread is in an actual transaction whose scope has no mark, and so is another manager's. */
    static boolean isForeignTransaction(ManagedTransactions transactions) {
        return TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive()
                && !TransactionSynchronizationManager.hasResource(transactions)
                && !TransactionSynchronizationManager.hasResource(PRIVATE);
    }

    /** What is left of the timeout that a manager has put on its resources, or null. Throws if it has run out. */
    static @Nullable Duration timeLeft() {
        Duration least = null;
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (resource instanceof ResourceHolderSupport holder && holder.hasTimeout()) {
                Duration left = Duration.ofMillis(holder.getTimeToLiveInMillis());
                if (least == null || left.compareTo(least) < 0) {
                    least = left;
                }
            }
        }
        return least;
    }

    final void register() {
        TransactionSynchronizationManager.registerSynchronization(this);
        TransactionSynchronizationManager.bindResource(key, this);
    }

    final void unmark() {
        if (marking) {
            marking = false;
            TransactionSynchronizationManager.unbindResource(key);
        }
    }

    /** First, so that the application's callbacks find our transaction ended. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void suspend() {
        if (marking) {
            TransactionSynchronizationManager.unbindResource(key);
        }
    }

    @Override
    public void resume() {
        if (marking) {
            TransactionSynchronizationManager.bindResource(key, this);
        }
    }

    @Override
    public void afterCompletion(int status) {
        unmark();
    }
}
