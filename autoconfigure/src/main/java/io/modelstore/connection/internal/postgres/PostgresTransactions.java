package io.modelstore.connection.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.WriteMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.ErrorTranslator;
import io.modelstore.connection.internal.ManagedTransactions;
import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.Participation;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.ThreadTransactions;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transaction.Mode;
import io.modelstore.connection.internal.spring.StoreTransactionManager;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The way into one PostgreSQL database. It chooses the transaction for each piece of work: the one that any manager has
 * open on the data source, or a new one. After {@code SpringHost.attachTo}, a new one ends with a host's elsewhere.
 */
public final class PostgresTransactions implements ManagedTransactions {

    private final DataSource dataSource;
    private final ConnectionSettings settings;
    private final PostgresSessions sessions;
    private final ThreadTransactions threads;
    private final Participation participation;
    private final StoreTransactionManager manager;

    /** Connects once, and refuses a database that does not suit. Of the settings, only the timeout and read-only apply. */
    public PostgresTransactions(DataSource dataSource, ConnectionSettings settings) {
        this.dataSource = targetOf(dataSource);
        this.settings = settings;
        this.sessions = new PostgresSessions(this.dataSource, settings);
        this.threads = new ThreadTransactions(sessions);
        this.participation = new Participation(threads);
        this.manager = new StoreTransactionManager(this);
    }

    /** Those whose {@link #dataSource} this is, or else new ones. */
    public static PostgresTransactions of(DataSource dataSource, ConnectionSettings settings) {
        if (dataSource instanceof JoiningDataSource known) {
            return known.transactions;
        }
        return new PostgresTransactions(dataSource, settings);
    }

    /** Spring binds a transaction to the data source behind such a proxy. */
    private static DataSource targetOf(DataSource dataSource) {
        if (dataSource instanceof TransactionAwareDataSourceProxy proxy) {
            return requireNonNull(proxy.getTargetDataSource());
        }
        return dataSource;
    }

    /** Its connections join the calling thread's transaction. A store that is made on it uses these transactions. */
    public DataSource dataSource() {
        return new JoiningDataSource(this);
    }

    public StoreTransactionManager transactionManager() {
        return manager;
    }

    public void setWriteMode(WriteMode mode) {
        sessions.setSerial(mode == WriteMode.SERIAL);
    }

    /** Sets the listener that sees the SQL of each statement; null removes it. */
    public void trace(@Nullable Consumer<String> listener) {
        sessions.traceTo(listener);
    }

    public void reportTo(MetricsListener listener) {
        sessions.reportTo(listener);
    }

    PostgresSessions sessions() {
        return sessions;
    }

    @Override
    public ThreadTransactions threads() {
        return threads;
    }

    @Override
    public Participation participation() {
        return participation;
    }

    @Override
    public MetricsListener metrics() {
        return sessions.metrics();
    }

    @Override
    public ErrorTranslator errors() {
        return sessions.errors();
    }

    @Override
    public boolean isReadOnly() {
        return settings.readOnly();
    }

    @Override
    public @Nullable Transaction current() {
        SharedTransaction.joinIfAny(this, dataSource);
        return threads.current();
    }

    @Override
    public @Nullable Transaction joinForWriting() {
        SharedTransaction.joinIfAny(this, dataSource);
        return participation.joinForWriting();
    }

    @Override
    public boolean isInUnjoinedHost() {
        SharedTransaction.joinIfAny(this, dataSource);
        return participation.isInUnjoinedHost();
    }

    @Override
    public Transaction beginManaged(Mode mode, int isolationLevel) {
        String level = switch (isolationLevel) {
            case TransactionDefinition.ISOLATION_SERIALIZABLE -> "SERIALIZABLE";
            case TransactionDefinition.ISOLATION_REPEATABLE_READ -> "REPEATABLE READ";
            default -> null;
        };
        if (mode.mayWrite()) {
            sessions.requireWritable();
        }
        PostgresSession session = sessions.borrowWriter();
        session.borrowing().isolation = level;
        return threads.beginOn(session, mode);
    }

    @Override
    public <R extends @Nullable Object> R read(Function<Session, R> work) {
        return read(Mode.READ, work);
    }

    @Override
    public <R extends @Nullable Object> R readOneStatement(Function<Session, R> work) {
        return read(Mode.ONE_STATEMENT, work);
    }

    private <R extends @Nullable Object> R read(Mode mode, Function<Session, R> work) {
        Transaction joined = joinForReading();
        if (joined == null) {
            return Attempts.READ.run(threads, () -> participation.beginWithHostsLimit(mode), work);
        }
        if (!joined.mode().isExplicit()) {
            return work.apply(joined.session());
        }
        Borrowing borrowing = ((PostgresSession) joined.session()).borrowing();
        if (joined.isWritable() || borrowing.isOurs()) {
            return inSavepoint(joined, work);
        }
        // Another manager's read-only transaction has written nothing, so a transaction beside it misses nothing.
        if (mode == Mode.READ && !borrowing.hasSnapshot) {
            return readApart(mode, work);
        }
        try {
            return inSavepoint(joined, work);
        } catch (SchemaChangeDue e) {
            return readApart(mode, work);
        }
    }

    /** What is read in a host's write transaction must stay locked until that ends. */
    private @Nullable Transaction joinForReading() {
        Transaction joined = current();
        boolean hostMayWrite = !isReadOnly() && !TransactionSynchronizationManager.isCurrentTransactionReadOnly();
        if (joined == null && hostMayWrite && participation.isInUnjoinedHost()) {
            return participation.joinForWriting();
        }
        return joined;
    }

    private <R extends @Nullable Object> R readApart(Mode mode, Function<Session, R> work) {
        Transaction suspended = threads.suspend();
        try {
            return Attempts.READ.run(threads, () -> threads.begin(mode), work);
        } finally {
            threads.resume(suspended);
        }
    }

    /** Without a savepoint, a call that fails would abort its caller's transaction. */
    private static <R extends @Nullable Object> R inSavepoint(Transaction joined, Function<Session, R> work) {
        try {
            return joined.nested(work);
        } finally {
            if (!joined.wasRolledBack()) {
                joined.session().catchUp();
            }
        }
    }

    @Override
    public <R extends @Nullable Object> R write(Function<Session, R> work) {
        return writeChecked(session -> {
            session.transaction().markUnchecked();
            return work.apply(session);
        });
    }

    @Override
    public <R extends @Nullable Object> R writeChecked(Function<Session, R> work) {
        return write(Attempts.WRITE_ONCE, afterSavepointIsSent(work));
    }

    @Override
    public <R extends @Nullable Object> R writeRepeatable(Function<Session, R> work) {
        return write(Attempts.REPEATABLE_WRITE, afterSavepointIsSent(work));
    }

    /** Short work has no callbacks, and so nobody runs a statement before its first. */
    @Override
    public <R extends @Nullable Object> R writeShort(Predicate<Session> isReady, Function<Session, R> work) {
        if (joinForWriting() != null) {
            return write(Attempts.WRITE_ONCE, work);
        }
        AtomicBoolean firstAttempt = new AtomicBoolean(true);
        return write(Attempts.REPEATABLE_WRITE, session -> {
            ((PostgresSession) session).borrowing().holdsWritesBack =
                    firstAttempt.getAndSet(false) && isReady.test(session);
            return work.apply(session);
        });
    }

    /** The work may call the user's code, whose own statements must be undone with it. */
    private static <R extends @Nullable Object> Function<Session, R> afterSavepointIsSent(Function<Session, R> work) {
        return session -> {
            session.catchUp();
            return work.apply(session);
        };
    }

    private <R extends @Nullable Object> R write(Attempts attempts, Function<Session, R> work) {
        Transaction joined = joinForWriting();
        if (joined == null) {
            return attempts.run(threads, () -> threads.begin(Mode.WRITE), work);
        }
        sessions.requireWritable();
        if (!joined.isWritable()) {
            throw Transaction.refusalOfWrite();
        }
        return inSavepoint(joined, work);
    }

    @Override
    public <R extends @Nullable Object> R writeBetweenReads(Function<Session, R> work) {
        PostgresSession reading =
                (PostgresSession) requireNonNull(threads.current()).session();
        if (!reading.borrowing().isOurs()) {
            throw new SchemaChangeDue();
        }
        return threads.writeBetweenReads(work);
    }

    @Override
    public boolean writeIfFree(Consumer<Session> upkeep) {
        Transaction joined = current();
        if (isReadOnly() || (joined == null ? participation.mayBeInHost() : !joined.isWritable())) {
            return false;
        }
        return write(session -> {
            upkeep.accept(session);
            return true;
        });
    }

    /** The rollback has the constraints wait for the commit again. */
    @Override
    public void requireWholeKeys(Session writer) {
        Transaction transaction = writer.transaction();
        Transaction.Savepoint savepoint = transaction.setSavepoint();
        try {
            writer.execute("SET CONSTRAINTS ALL IMMEDIATE");
        } finally {
            transaction.rollbackTo(savepoint);
            transaction.release(savepoint);
        }
    }

    /** Ends a read in another manager's transaction, which we cannot commit to make way for the change. */
    private static final class SchemaChangeDue extends RuntimeException {

        private static final long serialVersionUID = 1L;
    }

    private static final class JoiningDataSource extends TransactionAwareDataSourceProxy {

        final PostgresTransactions transactions;

        JoiningDataSource(PostgresTransactions transactions) {
            super(transactions.dataSource);
            this.transactions = transactions;
        }
    }
}
