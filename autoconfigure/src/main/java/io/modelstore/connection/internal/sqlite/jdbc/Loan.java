package io.modelstore.connection.internal.sqlite.jdbc;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.Transaction.Mode;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.SqliteSession;
import io.modelstore.connection.internal.sqlite.StrictNames;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.BatchUpdateException;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.support.JdbcUtils;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** JDBC code's use of one of our connections: that of the calling thread's transaction, or one borrowed for it. */
final class Loan {

    private static final Pattern DDL = Pattern.compile("(?is)\\b(create|alter|drop)\\b");
    private static final Pattern WRITE = Pattern.compile("(?is)\\b(insert|update|delete|replace|drop)\\b");

    private final Connections connections;
    private final Transaction transaction;
    private final Session session;

    /** Whether it is on a reader only because the thread's suspended transaction has the writer. */
    private final boolean besideSuspendedWriter;

    /** The one connection of an in-memory database could write, even in a read-only transaction. */
    private final boolean guarded;

    private final long writerTurn;
    private final List<Statement> statements = new ArrayList<>();
    private final Runnable closer = this::closeStatements;
    private @Nullable Transaction manual;
    private volatile boolean over;

    Loan(Connections connections) {
        this.connections = connections;
        boolean readOnly = connections.isReadOnly() || isInReadOnlyScope(connections);
        this.besideSuspendedWriter = connections.isWriterSuspended();
        if (readOnly || besideSuspendedWriter) {
            this.transaction = joinOrBorrowReader(connections);
        } else {
            this.transaction = joinOrBorrowWriter(connections);
        }
        this.session = transaction.session();
        this.writerTurn =
                transaction.mode() == Mode.AUTO_COMMIT ? connections.pools().writerTurn() : 0;
        this.guarded = connections.file() == null && !transaction.mode().mayWrite();
        transaction.callbacks().beforeEnd(closer);
        if (guarded) {
            session.execute("PRAGMA query_only = ON");
        }
    }

    private static Transaction joinOrBorrowReader(Connections connections) {
        Transaction joined = connections.current();
        if (joined != null && !joined.isLent()) {
            return joined;
        }
        return borrow(connections, Mode.ONE_STATEMENT);
    }

    private static Transaction joinOrBorrowWriter(Connections connections) {
        Transaction joined = connections.participation().joinForWriting();
        if (joined != null && !joined.isLent()) {
            return joined;
        }
        boolean insideReadingLoan = joined != null && joined.mode() != Mode.AUTO_COMMIT;
        return borrow(connections, insideReadingLoan ? Mode.ONE_STATEMENT : Mode.AUTO_COMMIT);
    }

    private static Transaction borrow(Connections connections, Mode mode) {
        Transaction use = connections.participation().beginWithHostsLimit(mode);
        use.markLent();
        return use;
    }

    /** A host's read-only transaction, or a read-only scope without a transaction, such as one of SUPPORTS. */
    private static boolean isInReadOnlyScope(Connections connections) {
        boolean withoutTransaction = TransactionSynchronizationManager.isSynchronizationActive()
                && !TransactionSynchronizationManager.isActualTransactionActive();
        return TransactionSynchronizationManager.isCurrentTransactionReadOnly()
                && (withoutTransaction || connections.isInUnjoinedHost());
    }

    static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(Loan.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    boolean isOver() {
        return over;
    }

    boolean isAutoCommit() {
        return transaction.isLent() && manual == null;
    }

    boolean isIdle() {
        statements.removeIf(Loan::isClosed);
        return !over && statements.isEmpty() && manual == null;
    }

    /** The writer's turn, if it holds the writer outside of a transaction; else 0. */
    long writerTurn() {
        return writerTurn;
    }

    @Nullable
    Object callConnection(Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
        if (method.getName().equals("prepareStatement") && requireNonNull(arguments).length == 2) {
            SqliteSession.driverConnection(session).getConnectionConfig().setGetGeneratedKeys(true);
        }
        Object result = call(session.connection(), method, arguments);
        if (result instanceof Statement statement) {
            statements.removeIf(Loan::isClosed);
            statements.add(statement);
        }
        return result;
    }

    @Nullable
    Object call(Object target, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
        String name = method.getName();
        if (name.startsWith("execute") || name.startsWith("prepare") || name.equals("addBatch")) {
            requireAlive();
            if (arguments != null && arguments[0] instanceof String sql) {
                noteEffectsOf(sql);
                arguments[0] = withStrictNames(sql);
            }
        }
        try {
            Object result = method.invoke(target, arguments);
            if (name.startsWith("execute") && !name.equals("executeQuery")) {
                transaction.writes().checkIfDue();
            }
            return result;
        } catch (InvocationTargetException e) {
            throw explainedIfSqlites(requireNonNull(e.getCause()));
        }
    }

    private String withStrictNames(String sql) throws SQLException {
        try {
            return StrictNames.enforceInJdbc(session, sql);
        } catch (DataAccessException e) {
            throw new SQLSyntaxErrorException(e.getMessage(), "42000", e);
        }
    }

    private void requireAlive() throws SQLException {
        if (over) {
            throw new SQLException("The transaction in which this statement was made has ended. Make a new statement.");
        }
        transaction.requireAlive();
    }

    private void noteEffectsOf(String sql) {
        if (DDL.matcher(sql).find()) {
            session.schemaChanged();
        }
        if (WRITE.matcher(sql).find()) {
            transaction.markUnchecked();
        }
    }

    /** Inside one of our transactions it is off already. */
    void turnAutoCommitOff() {
        if (transaction.isLent() && manual == null) {
            beginManual();
        }
    }

    void turnAutoCommitOn() throws SQLException {
        requireOwnTransaction("setAutoCommit");
        finishManual(Transaction::commit);
    }

    void commit() throws SQLException {
        requireOwnTransaction("commit");
        finishManual(Transaction::commit);
        beginManual();
    }

    void rollback() throws SQLException {
        if (!transaction.isLent()) {
            // What its user wants undone must not be committed, even if that user goes on.
            transaction.markRollbackOnly();
        }
        requireOwnTransaction("rollback");
        finishManual(Transaction::rollback);
        beginManual();
    }

    private void requireOwnTransaction(String call) throws SQLException {
        if (!transaction.isLent()) {
            throw new SQLException(
                    "This connection is part of a ModelStore transaction, which ends by itself. Remove the call to "
                            + call + ".");
        }
    }

    private void beginManual() {
        transaction.markManaged();
        Mode mode = transaction.mode().mayWrite() ? Mode.WRITE : Mode.READ;
        manual = connections.threads().beginInside(transaction, mode);
    }

    private void finishManual(Consumer<Transaction> how) {
        Transaction open = manual;
        manual = null;
        if (open != null) {
            connections.threads().finish(open, how);
        }
    }

    void close() {
        if (over) {
            return;
        }
        transaction.callbacks().cancelBeforeEnd(closer);
        try {
            closeStatements();
        } finally {
            if (transaction.isLent()) {
                connections.threads().end(transaction);
            }
        }
    }

    /** Also runs when the transaction ends first, as under a stream that outlives it. */
    private void closeStatements() {
        over = true;
        statements.forEach(JdbcUtils::closeStatement);
        SqliteSession.driverConnection(session).getConnectionConfig().setGetGeneratedKeys(false);
        finishManual(Transaction::rollback);
        if (guarded) {
            session.execute("PRAGMA query_only = OFF");
        }
    }

    private Throwable explainedIfSqlites(Throwable thrown) {
        if (thrown instanceof SQLiteException failure) {
            return explained(failure);
        }
        if (thrown instanceof BatchUpdateException batch && batch.getCause() instanceof SQLiteException failure) {
            return explained(batch, failure);
        }
        return thrown;
    }

    private Exception explained(BatchUpdateException batch, SQLiteException failure) {
        Exception explained = explained(failure);
        if (!(explained instanceof SQLException meant)) {
            return explained;
        }
        return new BatchUpdateException(
                batch.getMessage(), meant.getSQLState(), meant.getErrorCode(), batch.getLargeUpdateCounts(), failure);
    }

    /** The driver gives no SQLSTATE, by which Spring's JDBC support chooses its exception. */
    private Exception explained(SQLiteException failure) {
        if (besideSuspendedWriter && failure.getResultCode() == SQLiteErrorCode.SQLITE_READONLY) {
            return connections.pools().oneWriterOnly();
        }
        DataAccessException meaning = session.failed(failure);
        if (meaning instanceof QueryTimeoutException) {
            return new SQLTimeoutException(failure.getMessage(), "57014", failure.getErrorCode(), failure);
        }
        String state = Stream.of(
                        Map.entry(DuplicateKeyException.class, "23505"),
                        Map.entry(DataIntegrityViolationException.class, "23000"),
                        Map.entry(CannotAcquireLockException.class, "40001"),
                        Map.entry(InvalidDataAccessResourceUsageException.class, "42000"))
                .filter(entry -> entry.getKey().isInstance(meaning))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("58000");
        return new SQLException(failure.getMessage(), state, failure.getErrorCode(), failure);
    }

    private static boolean isClosed(Statement statement) {
        try {
            return statement.isClosed();
        } catch (SQLException e) {
            return true;
        }
    }
}
