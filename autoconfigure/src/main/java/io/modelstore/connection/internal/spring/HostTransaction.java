package io.modelstore.connection.internal.spring;

import io.modelstore.connection.internal.ManagedTransactions;
import io.modelstore.connection.internal.Transaction;
import java.util.IdentityHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Ties our writes to a transaction that the application's own manager runs. Ours commits just after that one has, so
 * that a failure at its commit, such as a JPA flush, undoes both. This is not two-phase: ours can still fail then.
 */
final class HostTransaction extends SpringScope {

    private final ManagedTransactions transactions;
    private final Transaction transaction;

    /** False if ours was there first. The host's then decides only whether the writes made in it are undone. */
    private final boolean endsOurs;

    private final Transaction.Savepoint start;
    private final IdentityHashMap<Object, Transaction.Savepoint> savepoints = new IdentityHashMap<>();
    private @Nullable Transaction suspended;
    private boolean ended;

    private HostTransaction(ManagedTransactions transactions, Transaction transaction) {
        super(transactions);
        this.transactions = transactions;
        this.transaction = transaction;
        this.endsOurs = !transaction.isManaged();
        this.start = transaction.setSavepoint();
    }

    /** Starts our side of the host's transaction that the calling thread is in. */
    static Transaction join(ManagedTransactions transactions) {
        if (TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
            throw Transaction.refusalOfWrite();
        }
        Transaction transaction = transactions.participation().beginWithHostsLimit(Transaction.Mode.WRITE);
        HostTransaction host;
        try {
            host = new HostTransaction(transactions, transaction);
        } catch (RuntimeException | Error e) {
            transactions.threads().finish(transaction, ours -> ours.rollbackAfter(e));
            throw e;
        }
        host.register();
        TransactionSynchronizationManager.registerSynchronization(host.new LastCheck());
        return transaction;
    }

    /** Has a host's transaction that runs inside ours undo our writes if it rolls back. */
    static void nestIn(ManagedTransactions transactions, Transaction ours) {
        new HostTransaction(transactions, ours).register();
    }

    @Override
    public void suspend() {
        super.suspend();
        if (endsOurs && !ended) {
            suspended = transactions.threads().suspend();
        }
    }

    @Override
    public void resume() {
        super.resume();
        if (endsOurs && !ended) {
            transactions.threads().resume(suspended);
        }
    }

    @Override
    public void savepoint(Object savepoint) {
        if (ended) {
            // A callback opens a nested scope after the commit. Its writes must join anew, to be undone with it.
            unmark();
        } else if (!(savepoint instanceof Transaction.Savepoint)) {
            savepoints.put(savepoint, transaction.setSavepoint());
        }
    }

    /** One that we have not heard of was set before our first write. */
    @Override
    public void savepointRollback(Object savepoint) {
        if (!ended && !(savepoint instanceof Transaction.Savepoint)) {
            transaction.rollbackTo(savepoints.getOrDefault(savepoint, start));
        }
    }

    /** The scope keeps its mark, so that what later callbacks write is committed at once. */
    @Override
    public void afterCommit() {
        end(STATUS_COMMITTED);
    }

    @Override
    public void afterCompletion(int status) {
        super.afterCompletion(status);
        end(status);
    }

    private void end(int status) {
        if (ended) {
            return;
        }
        ended = true;
        if (endsOurs) {
            transaction.deadline().remove();
            Consumer<Transaction> asTheHostDid =
                    status == STATUS_COMMITTED ? Transaction::commit : Transaction::rollback;
            transactions.threads().finish(transaction, asTheHostDid);
            return;
        }
        if (status != STATUS_COMMITTED) {
            transaction.rollbackTo(start);
        }
        transaction.release(start);
    }

    /** Stops the host's commit if ours is bound to fail. It comes after most of the application's callbacks, which may write. */
    private final class LastCheck implements TransactionSynchronization {

        @Override
        public void beforeCommit(boolean readOnly) {
            transaction.deadline().remove();
            Runnable check = () -> transactions.requireWholeKeys(transaction.session());
            try {
                transaction.requireCommittableForHost();
                if (transaction.writes().mayBreakDeferredKeys()) {
                    check.run();
                }
            } catch (RuntimeException e) {
                transaction.callbacks().reportFailedCommit(e);
                throw e;
            }
            // Callbacks that come later still have each of their writes checked, for want of a later moment.
            transaction.writes().checkEachBy(check);
        }
    }
}
