package io.modelstore.connection.internal.postgres;

import io.modelstore.connection.internal.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Lets {@code JdbcTemplate}, and any transaction manager on the same data source, take part in a transaction of ours. */
final class LentConnection extends ConnectionHolder {

    private final DataSource dataSource;
    private final PostgresSession session;

    /** The holder of a transaction that waits for ours to end. */
    private @Nullable Object displaced;

    private boolean bound;

    LentConnection(DataSource dataSource, PostgresSession session) {
        super(session.borrowing().connection, /* transactionActive= */ true);
        this.dataSource = dataSource;
        this.session = session;
        setSynchronizedWithTransaction(true);
    }

    PostgresSession session() {
        return session;
    }

    @Override
    public Connection getConnection() {
        Transaction transaction = session.transaction();
        transaction.requireAlive();
        transaction.markUnchecked();
        if (session.borrowing().timed) {
            setTimeoutInMillis(transaction.deadline().timeLeft().toMillis());
        }
        return session.connection();
    }

    /** Another manager nests a transaction in ours. Its rollback must put the models that it saved back as they were. */
    @Override
    public Savepoint createSavepoint() throws SQLException {
        Savepoint savepoint = super.createSavepoint();
        Transaction transaction = session.transaction();
        int mark = transaction.undoMark();
        if (TransactionSynchronizationManager.isSynchronizationActive()) {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void savepointRollback(Object target) {
                    if (savepoint.equals(target)) {
                        transaction.undoTo(mark);
                    }
                }
            });
        }
        return savepoint;
    }

    @Override
    public void setRollbackOnly() {
        session.transaction().markRollbackOnly();
    }

    @Override
    public boolean isRollbackOnly() {
        return session.transaction().isRollbackOnly();
    }

    /** A connection that JDBC code already uses without a transaction stays, since Spring will unbind that one. */
    void bind() {
        Object present = TransactionSynchronizationManager.getResource(dataSource);
        if (present != null && SharedTransaction.holderOn(dataSource) == null) {
            return;
        }
        displaced = TransactionSynchronizationManager.unbindResourceIfPossible(dataSource);
        TransactionSynchronizationManager.bindResource(dataSource, this);
        bound = true;
    }

    /** Another manager may have suspended it, and will then bind it again itself. */
    void unbind() {
        if (!bound || !equals(TransactionSynchronizationManager.getResource(dataSource))) {
            return;
        }
        bound = false;
        TransactionSynchronizationManager.unbindResource(dataSource);
        if (displaced != null) {
            TransactionSynchronizationManager.bindResource(dataSource, displaced);
        }
    }

    void bindAgain() {
        if (!bound) {
            bind();
        }
    }
}
