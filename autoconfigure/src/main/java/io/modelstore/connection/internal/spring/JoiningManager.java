package io.modelstore.connection.internal.spring;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.modelstore.connection.internal.ManagedTransactions;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Our manager, made to take part in a host's transaction even if the store has not written in that yet. */
final class JoiningManager implements PlatformTransactionManager {

    private static final Set<Integer> JOINING = Set.of(
            TransactionDefinition.PROPAGATION_REQUIRED,
            TransactionDefinition.PROPAGATION_MANDATORY,
            TransactionDefinition.PROPAGATION_NESTED);

    private final ManagedTransactions transactions;
    private final PlatformTransactionManager manager;

    JoiningManager(ManagedTransactions transactions, PlatformTransactionManager manager) {
        this.transactions = transactions;
        this.manager = manager;
    }

    @Override
    public TransactionStatus getTransaction(@Nullable TransactionDefinition given) {
        TransactionDefinition definition = requireNonNullElse(given, TransactionDefinition.withDefaults());
        boolean unjoined = transactions.isInUnjoinedHost() && transactions.current() == null;
        if (!unjoined || !JOINING.contains(definition.getPropagationBehavior())) {
            return manager.getTransaction(definition);
        }
        boolean readOnly = definition.isReadOnly()
                || TransactionSynchronizationManager.isCurrentTransactionReadOnly()
                || transactions.isReadOnly();
        if (!readOnly) {
            transactions.joinForWriting();
            return manager.getTransaction(definition);
        }
        return beginReading(definition);
    }

    /** Reading needs no part in the host's commit, and so no write lock. It keeps to the host's timeout. */
    private TransactionStatus beginReading(TransactionDefinition definition) {
        DefaultTransactionDefinition reading = new DefaultTransactionDefinition(definition);
        reading.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRED);
        reading.setReadOnly(true);
        Duration left = SpringScope.timeLeft();
        TransactionStatus status = manager.getTransaction(reading);
        if (left != null && isShorterThanTimeout(left, definition)) {
            requireNonNull(transactions.current()).deadline().expireAfter(left);
        }
        return status;
    }

    private static boolean isShorterThanTimeout(Duration time, TransactionDefinition definition) {
        return definition.getTimeout() < 0 || time.toSeconds() < definition.getTimeout();
    }

    @Override
    public void commit(TransactionStatus status) {
        manager.commit(status);
    }

    @Override
    public void rollback(TransactionStatus status) {
        manager.rollback(status);
    }
}
