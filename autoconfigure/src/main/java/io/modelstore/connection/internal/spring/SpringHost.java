package io.modelstore.connection.internal.spring;

import io.modelstore.connection.internal.Host;
import io.modelstore.connection.internal.ManagedTransactions;
import io.modelstore.connection.internal.Transaction;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Any Spring transaction manager but ours, as its synchronization shows it. */
public final class SpringHost implements Host {

    private final ManagedTransactions transactions;

    private SpringHost(ManagedTransactions transactions) {
        this.transactions = transactions;
    }

    /** From now on, writes made inside another manager's transaction commit and roll back with it. */
    public static void attachTo(ManagedTransactions transactions) {
        transactions.participation().takePartIn(new SpringHost(transactions));
    }

    /** For an engine that takes part in the calling thread's transaction by other means, and so needs no host's side. */
    public static void markScopeAsJoined(ManagedTransactions transactions) {
        if (!TransactionSynchronizationManager.hasResource(transactions)) {
            new SpringScope(transactions).register();
        }
    }

    @Override
    public boolean isInUnjoinedTransaction() {
        return SpringScope.isForeignTransaction(transactions);
    }

    @Override
    public Transaction join() {
        return HostTransaction.join(transactions);
    }

    @Override
    public void nestIn(Transaction ours) {
        HostTransaction.nestIn(transactions, ours);
    }

    @Override
    public @Nullable Duration timeLeft() {
        return SpringScope.timeLeft();
    }
}
