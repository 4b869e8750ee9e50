package io.modelstore.connection.internal.spring;

import io.modelstore.connection.internal.Connections;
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

    final Connections connections;
    private boolean marking = true;

    SpringScope(Connections connections) {
        this.connections = connections;
    }

    /** Whether the thread is in an actual transaction whose scope has no mark, and so is another manager's. */
    static boolean isForeignTransaction(Connections connections) {
        return TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive()
                && !TransactionSynchronizationManager.hasResource(connections);
    }

    /** What is left of the timeout that a manager has put on its resources, or null. Throws if it has run out. */
    static @Nullable Duration timeLeft() {
        Duration least = null;
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (resource instanceof ResourceHolderSupport holder && holder.hasTimeout()) {
                Duration left = Duration.ofMillis(holder.getTimeToLiveInMillis());
                least = (least == null || left.compareTo(least) < 0) ? left : least;
            }
        }
        return least;
    }

    final void register() {
        TransactionSynchronizationManager.registerSynchronization(this);
        TransactionSynchronizationManager.bindResource(connections, this);
    }

    final void unmark() {
        if (marking) {
            marking = false;
            TransactionSynchronizationManager.unbindResource(connections);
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
            TransactionSynchronizationManager.unbindResource(connections);
        }
    }

    @Override
    public void resume() {
        if (marking) {
            TransactionSynchronizationManager.bindResource(connections, this);
        }
    }

    @Override
    public void afterCompletion(int status) {
        unmark();
    }
}
