package io.modelstore.connection.internal;

import java.util.IdentityHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Ties our write transaction to one that the application's own manager runs. Ours commits just after that one has, so
 * that a failure at its commit, such as a JPA flush, undoes both. This is not two-phase: ours can still fail then.
 */
final class HostTransaction implements TransactionSynchronization {

    private final Connections connections;
    private final Transaction transaction;
    private final Transaction.Mark start;
    private final IdentityHashMap<Object, Transaction.Mark> savepoints = new IdentityHashMap<>();
    private boolean ended;

    private HostTransaction(Connections connections) {
        this.connections = connections;
        this.transaction = connections.begin(Transaction.Mode.WRITE);
        TransactionSynchronizationManager.registerSynchronization(this);
        this.start = transaction.mark();
    }

    /** Starts our side of the host's transaction, if the calling thread is in one. */
    static @Nullable Transaction join(Connections connections) {
        if (!isActive(connections)) {
            return null;
        }
        if (TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
            throw Connections.readOnlyTransaction();
        }
        return new HostTransaction(connections).transaction;
    }

    /** Our own manager binds the connections as a resource, until its last callback has run. */
    static boolean isActive(Connections connections) {
        return TransactionSynchronizationManager.isSynchronizationActive()
                && TransactionSynchronizationManager.isActualTransactionActive()
                && !TransactionSynchronizationManager.hasResource(connections);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void suspend() {
        if (!ended) {
            connections.suspend();
        }
    }

    @Override
    public void resume() {
        if (!ended) {
            connections.resume(transaction);
        }
    }

    @Override
    public void savepoint(Object savepoint) {
        savepoints.put(savepoint, transaction.mark());
    }

    /** One that we have not heard of was set before our first write. */
    @Override
    public void savepointRollback(Object savepoint) {
        transaction.rollbackTo(savepoints.getOrDefault(savepoint, start));
    }

    @Override
    public void beforeCommit(boolean readOnly) {
        transaction.requireCommittable();
    }

    @Override
    public void afterCommit() {
        end(Transaction::commit);
    }

    @Override
    public void afterCompletion(int status) {
        end(status == STATUS_COMMITTED ? Transaction::commit : Transaction::rollback);
    }

    private void end(Consumer<Transaction> how) {
        if (!ended) {
            ended = true;
            // Listeners run as the transaction ends. Their writes must not wait for a host that has already ended.
            boolean bind = !TransactionSynchronizationManager.hasResource(connections);
            if (bind) {
                TransactionSynchronizationManager.bindResource(connections, this);
            }
            try {
                connections.finish(transaction, how);
            } finally {
                if (bind) {
                    TransactionSynchronizationManager.unbindResource(connections);
                }
            }
        }
    }
}
