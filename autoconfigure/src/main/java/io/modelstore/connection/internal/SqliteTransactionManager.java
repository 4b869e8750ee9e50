package io.modelstore.connection.internal;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.SavepointManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.SmartTransactionObject;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Lets Spring's {@code @Transactional} and {@code TransactionTemplate} drive the transactions of one database. */
public final class SqliteTransactionManager extends AbstractPlatformTransactionManager {

    private static final long serialVersionUID = 1L;

    private final transient Connections connections;

    public SqliteTransactionManager(Connections connections) {
        this.connections = connections;
        setNestedTransactionAllowed(true);
    }

    @Override
    protected Object doGetTransaction() {
        Transaction current = connections.current();
        return new Handle(current != null && current.mode() != Transaction.Mode.BARE ? current : null);
    }

    @Override
    protected boolean isExistingTransaction(Object handle) {
        return ((Handle) handle).transaction != null;
    }

    @Override
    protected void doBegin(Object handle, TransactionDefinition definition) {
        Transaction transaction =
                connections.begin(definition.isReadOnly() ? Transaction.Mode.READ : Transaction.Mode.WRITE);
        ((Handle) handle).transaction = transaction;
        // The resource tells this manager's transactions from a host's; see HostTransaction.
        ((Handle) handle).bound = !TransactionSynchronizationManager.hasResource(connections);
        if (((Handle) handle).bound) {
            TransactionSynchronizationManager.bindResource(connections, this);
        }
        int timeout = determineTimeout(definition);
        if (timeout != TransactionDefinition.TIMEOUT_DEFAULT) {
            transaction.limitTo(timeout);
        }
    }

    @Override
    protected void doCleanupAfterCompletion(Object handle) {
        if (((Handle) handle).bound) {
            TransactionSynchronizationManager.unbindResource(connections);
        }
    }

    @Override
    protected Object doSuspend(Object handle) {
        ((Handle) handle).transaction = null;
        return Optional.ofNullable(connections.suspend());
    }

    // If the transaction is a host's, its own synchronization has suspended it and will resume it.
    @Override
    protected void doResume(@Nullable Object handle, Object suspended) {
        connections.resume((Transaction) ((Optional<?>) suspended).orElse(null));
    }

    @Override
    protected void doCommit(DefaultTransactionStatus status) {
        finish((Handle) status.getTransaction(), Transaction::commit);
    }

    @Override
    protected void doRollback(DefaultTransactionStatus status) {
        finish((Handle) status.getTransaction(), Transaction::rollback);
    }

    // The connection goes back at once, so that after-commit listeners which write get transactions of their own.
    private void finish(Handle handle, Consumer<Transaction> how) {
        Transaction transaction = handle.transaction;
        if (transaction != null) {
            handle.transaction = null;
            connections.finish(transaction, how);
        }
    }

    @Override
    protected void doSetRollbackOnly(DefaultTransactionStatus status) {
        ((Handle) status.getTransaction()).active().markRollbackOnly();
    }

    /** Spring's view of the calling thread's transaction. */
    private static final class Handle implements SmartTransactionObject, SavepointManager {

        private @Nullable Transaction transaction;
        private boolean bound;

        Handle(@Nullable Transaction transaction) {
            this.transaction = transaction;
        }

        Transaction active() {
            return requireNonNull(transaction, "The transaction has ended");
        }

        @Override
        public boolean isRollbackOnly() {
            return transaction != null && transaction.isRollbackOnly();
        }

        @Override
        public Object createSavepoint() {
            return active().mark();
        }

        @Override
        public void rollbackToSavepoint(Object savepoint) {
            active().rollbackTo((Transaction.Mark) savepoint);
        }

        @Override
        public void releaseSavepoint(Object savepoint) {
            active().release((Transaction.Mark) savepoint);
        }
    }
}
