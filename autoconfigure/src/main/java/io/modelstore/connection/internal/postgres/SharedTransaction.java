package io.modelstore.connection.internal.postgres;

import io.modelstore.connection.internal.ThreadTransactions;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transaction.Mode;
import io.modelstore.connection.internal.spring.SpringHost;
import java.time.Duration;
import java.util.IdentityHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.TransactionState;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Our part in a transaction that another manager runs on our data source. We use its connection, so there is one commit,
 * and follow its savepoints and its end.
 */
final class SharedTransaction implements TransactionSynchronization {

    /** Under which Spring keeps one, for as long as the transaction lasts. */
    private record Key(PostgresTransactions store, ConnectionHolder holder) {}

    private final Key key;
    private final ThreadTransactions threads;
    private final Transaction transaction;
    private final IdentityHashMap<Object, Integer> undoMarks = new IdentityHashMap<>();

    /** What the thread was in when the other manager began this one. */
    private final @Nullable Transaction outer;

    private @Nullable Transaction suspended;
    private boolean guardsDropped;
    private boolean ended;

    private SharedTransaction(Key key, Transaction transaction, @Nullable Transaction outer) {
        this.key = key;
        this.threads = key.store.threads();
        this.transaction = transaction;
        this.outer = outer;
    }

    /** The holder of the calling thread's transaction on a data source, or null. */
    static @Nullable ConnectionHolder holderOn(DataSource dataSource) {
        if (!(TransactionSynchronizationManager.getResource(dataSource) instanceof ConnectionHolder holder)) {
            return null;
        }
        // JdbcTemplate binds a synchronized holder with no transaction. That of JPA's manager is not synchronized.
        if (!holder.isSynchronizedWithTransaction() || new Probe(dataSource).findsTransaction()) {
            return holder;
        }
        return null;
    }

    /** Makes the transaction that another manager has open on the data source, if any, the calling thread's. */
    static void joinIfAny(PostgresTransactions store, DataSource dataSource) {
        if (!TransactionSynchronizationManager.isSynchronizationActive()
                || !TransactionSynchronizationManager.isActualTransactionActive()
                || isOurs(store, dataSource)) {
            return;
        }
        ConnectionHolder holder = holderOn(dataSource);
        if (holder == null) {
            return;
        }
        Key key = new Key(store, holder);
        if (TransactionSynchronizationManager.getResource(key) instanceof SharedTransaction joined) {
            joined.renewGuards();
        } else {
            join(key);
        }
    }

    private static boolean isOurs(PostgresTransactions store, DataSource dataSource) {
        return TransactionSynchronizationManager.getResource(dataSource) instanceof LentConnection lent
                && lent.session().isFrom(store.sessions());
    }

    private static void join(Key key) {
        PostgresTransactions store = key.store;
        boolean readOnly = TransactionSynchronizationManager.isCurrentTransactionReadOnly() || store.isReadOnly();
        Duration timeLeft = key.holder.hasTimeout() ? Duration.ofMillis(key.holder.getTimeToLiveInMillis()) : null;
        PostgresSession session = store.sessions().sessionFor(Borrowing.ofHost(key.holder.getConnection()));
        Transaction outer = store.threads().suspend();
        Transaction transaction;
        try {
            transaction = store.threads().beginOn(session, readOnly ? Mode.READ : Mode.WRITE);
        } catch (RuntimeException | Error e) {
            // The server has aborted it, and would answer the host's commit with a silent rollback.
            key.holder.setRollbackOnly();
            store.threads().resume(outer);
            throw e;
        }
        transaction.markManaged();
        // We do not see what the application's own statements change.
        transaction.markUnchecked();
        if (timeLeft != null) {
            transaction.deadline().expireAfter(timeLeft);
        }
        SharedTransaction shared = new SharedTransaction(key, transaction, outer);
        TransactionSynchronizationManager.bindResource(key, shared);
        TransactionSynchronizationManager.registerSynchronization(shared);
        TransactionSynchronizationManager.registerSynchronization(shared.new LastCheck());
        SpringHost.markScopeAsJoined(store);
        if (readOnly) {
            session.borrowing().hasSnapshot = takeSnapshot(session);
        }
    }

    /** Tells whether all of the transaction's statements see one state. That can be arranged until the first. */
    private static boolean takeSnapshot(PostgresSession session) {
        Integer level = TransactionSynchronizationManager.getCurrentTransactionIsolationLevel();
        if (level == null && session.borrowing().state() == TransactionState.IDLE) {
            session.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
            return true;
        }
        return !PostgresSessions.READ_COMMITTED.equalsIgnoreCase(session.text("SHOW transaction_isolation"));
    }

    private PostgresSession session() {
        return (PostgresSession) transaction.session();
    }

    private void renewGuards() {
        if (guardsDropped && !ended && !transaction.wasRolledBack()) {
            guardsDropped = false;
            session().guardWrites();
        }
    }

    /** First, so that the application's callbacks find our transaction ended. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public void suspend() {
        if (!ended) {
            suspended = threads.suspend();
        }
    }

    @Override
    public void resume() {
        if (!ended) {
            threads.resume(suspended);
        }
    }

    @Override
    public void savepoint(Object savepoint) {
        undoMarks.put(savepoint, transaction.undoMark());
    }

    /** One that we have not heard of was set before we joined. */
    @Override
    public void savepointRollback(Object savepoint) {
        if (!ended) {
            transaction.undoTo(undoMarks.getOrDefault(savepoint, 0));
            // The server drops the settings and locks that came after the savepoint.
            guardsDropped = transaction.isWritable();
        }
    }

    @Override
    public void afterCommit() {
        end(STATUS_COMMITTED);
    }

    @Override
    public void afterCompletion(int status) {
        try {
            end(status);
        } finally {
            TransactionSynchronizationManager.unbindResource(key);
            if (outer != null) {
                threads.resume(outer);
            }
        }
    }

    /** Our commit has statements to send only if we were first used after the real one, by a callback. */
    private void end(int status) {
        if (!ended) {
            ended = true;
            transaction.deadline().remove();
            threads.finish(transaction, status == STATUS_COMMITTED ? Transaction::commit : Transaction::rollback);
        }
    }

    /** Stops a commit that would save less than was written. It comes after most of the application's callbacks. */
    private final class LastCheck implements TransactionSynchronization {

        @Override
        public void beforeCommit(boolean readOnly) {
            transaction.deadline().remove();
            try {
                transaction.requireCommittableForHost();
                session().requireNotAborted();
            } catch (RuntimeException e) {
                transaction.callbacks().reportFailedCommit(e);
                throw e;
            }
        }
    }

    /** Only a transaction manager may ask a holder whether it has a transaction. */
    private static final class Probe extends DataSourceTransactionManager {

        private static final long serialVersionUID = 1L;

        Probe(DataSource dataSource) {
            super(dataSource);
        }

        boolean findsTransaction() {
            return isExistingTransaction(doGetTransaction());
        }
    }
}
