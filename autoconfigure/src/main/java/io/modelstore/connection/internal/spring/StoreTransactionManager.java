package io.modelstore.connection.internal.spring;

import static io.modelstore.internal.Arguments.required;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.ManagedTransactions;
import io.modelstore.connection.internal.Transaction;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.SavepointManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.SmartTransactionObject;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

/**
 * Lets Spring's {@code @Transactional} and {@code TransactionTemplate}, and our own {@code inTransaction}, drive the
 * transactions of one database. A host's transaction counts as an existing one once the store has written in it.
 */
public final class StoreTransactionManager extends AbstractPlatformTransactionManager {

    private static final long serialVersionUID = 1L;
    private static final TransactionDefinition NESTED =
            new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_NESTED);

    private final transient ManagedTransactions transactions;

    public StoreTransactionManager(ManagedTransactions transactions) {
        this.transactions = transactions;
        setNestedTransactionAllowed(true);
    }

    /** Runs work in a write transaction or, inside one, in a savepoint. Whatever the work throws is passed on as it is. */
    public <R extends @Nullable Object> R inTransaction(Supplier<R> work) {
        required(work, "work", "the code to run in the transaction");
        Transaction joined = transactions.joinForWriting();
        if (joined != null && !joined.mode().mayWrite()) {
            throw Transaction.refusalOfWrite();
        }
        boolean inAnothersTransaction = TransactionSynchronizationManager.isActualTransactionActive()
                && TransactionSynchronizationManager.isSynchronizationActive()
                && !TransactionSynchronizationManager.hasResource(transactions);
        if (joined == null && inAnothersTransaction) {
            // A scope of our own would suspend that transaction's, in which another database may be taking part.
            return transactions.write(session -> work.get());
        }
        TransactionStatus status = getTransaction(NESTED);
        R result;
        try {
            if (status.isNewTransaction()) {
                SpringScope.keepOthersOut();
            }
            result = work.get();
            requireNonNull(transactions.current()).requireAlive();
        } catch (Throwable failure) {
            try {
                rollback(status);
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
            throw failure;
        }
        commit(status);
        return result;
    }

    /**
     * This manager for a repository's methods. Like the repository's plain calls, they take part in a host's transaction,
     * and are read-only and on its clock if that is.
     */
    public PlatformTransactionManager joiningHosts() {
        return new JoiningManager(transactions, this);
    }

    @Override
    protected Object doGetTransaction() {
        Transaction current = transactions.current();
        if (current == null || current.isLent() || current.mode() == Transaction.Mode.AUTO_COMMIT) {
            return new Handle(null);
        }
        return new Handle(current);
    }

    @Override
    protected boolean isExistingTransaction(Object handle) {
        return ((Handle) handle).transaction != null;
    }

    @Override
    protected void doBegin(Object handle, TransactionDefinition definition) {
        Transaction.Mode mode = definition.isReadOnly() ? Transaction.Mode.READ : Transaction.Mode.WRITE;
        Transaction transaction = transactions.beginManaged(mode, definition.getIsolationLevel());
        transaction.markManaged();
        ((Handle) handle).transaction = transaction;
        int timeout = determineTimeout(definition);
        if (timeout != TransactionDefinition.TIMEOUT_DEFAULT) {
            transaction.deadline().expireAfter(Duration.ofSeconds(timeout));
        }
    }

    @Override
    protected void prepareSynchronization(DefaultTransactionStatus status, TransactionDefinition definition) {
        super.prepareSynchronization(status, definition);
        if (!status.isNewSynchronization() || !status.hasTransaction()) {
            return;
        }
        if (status.isNewTransaction()) {
            new OwnScope((Handle) status.getTransaction()).register();
        } else {
            new SpringScope(transactions).register();
        }
    }

    /**
     * A transactional method may run inside a transaction that Spring has not begun, such as a migration's. Spring would
     * call its after-commit callbacks when it returns, so they are kept for the real end.
     */
    @Override
    protected void prepareForCommit(DefaultTransactionStatus status) {
        if (status.isNewSynchronization() && status.hasTransaction() && !status.isNewTransaction()) {
            TransactionSynchronizationUtils.triggerBeforeCommit(status.isReadOnly());
            TransactionSynchronizationUtils.triggerBeforeCompletion();
            List<TransactionSynchronization> callbacks = TransactionSynchronizationManager.getSynchronizations();
            callbacks.stream().filter(SpringScope.class::isInstance).forEach(scope -> ((SpringScope) scope).unmark());
            TransactionSynchronizationManager.clearSynchronization();
            TransactionSynchronizationManager.initSynchronization();
            keepForTheEnd(((Handle) status.getTransaction()).active(), callbacks);
        }
    }

    private static void keepForTheEnd(Transaction transaction, List<TransactionSynchronization> callbacks) {
        transaction.onRollback(() -> TransactionSynchronizationUtils.invokeAfterCompletion(
                callbacks, TransactionSynchronization.STATUS_ROLLED_BACK));
        transaction.afterCommit(List.of(
                () -> TransactionSynchronizationUtils.invokeAfterCommit(callbacks),
                () -> TransactionSynchronizationUtils.invokeAfterCompletion(
                        callbacks, TransactionSynchronization.STATUS_COMMITTED)));
    }

    /** Spring asks this when such a method fails, which dooms the transaction around it. */
    @Override
    protected void registerAfterCompletionWithExistingTransaction(
            Object handle, List<TransactionSynchronization> callbacks) {
        invokeAfterCompletion(callbacks, TransactionSynchronization.STATUS_ROLLED_BACK);
    }

    @Override
    protected Object doSuspend(Object handle) {
        ((Handle) handle).transaction = null;

        return Optional.ofNullable(transactions.threads().suspend());
    }

    // If the transaction is a host's, its own synchronization has suspended it and will resume it.
    @Override
    protected void doResume(@Nullable Object handle, Object suspended) {
        transactions.threads().resume((Transaction) ((Optional<?>) suspended).orElse(null));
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
            transactions.threads().finish(transaction, how);
        }
    }

    @Override
    protected void doSetRollbackOnly(DefaultTransactionStatus status) {
        ((Handle) status.getTransaction()).active().markRollbackOnly();
    }

    /**
     * The scope of a transaction that this manager has begun. If a callback throws a TransactionException before the
     * commit, Spring asks for neither a commit nor a rollback, and the transaction would stay open on its thread.
     */
    private final class OwnScope extends SpringScope {

        private final Handle handle;

        OwnScope(Handle handle) {
            super(transactions);
            this.handle = handle;
        }

        @Override
        public void afterCompletion(int status) {
            super.afterCompletion(status);
            finish(handle, Transaction::rollback);
        }
    }

    /** Spring's view of the calling thread's transaction. */
    private final class Handle implements SmartTransactionObject, SavepointManager {

        private @Nullable Transaction transaction;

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
            // A host's transaction that runs inside ours gets its savepoint first, or ours would release it.
            transactions.joinForWriting();
            Transaction.Savepoint savepoint = active().setSavepoint();
            active().session().catchUp();
            return savepoint;
        }

        @Override
        public void rollbackToSavepoint(Object savepoint) {
            active().rollbackTo((Transaction.Savepoint) savepoint);
        }

        @Override
        public void releaseSavepoint(Object savepoint) {
            active().release((Transaction.Savepoint) savepoint);
            active().session().catchUp();
        }
    }
}
