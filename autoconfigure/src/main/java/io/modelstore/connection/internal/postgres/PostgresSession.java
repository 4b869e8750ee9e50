package io.modelstore.connection.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.internal.ddl.Extractor;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.TransactionState;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/**
 * A borrowed connection. The session outlasts the borrowing, with what it knows of the schema; the driver keeps the
 * prepared statements. Savepoints, settings and locks wait in a {@link Pipeline}, and so cost no round trip.
 */
public final class PostgresSession extends Session {

    private static final int ROWS_A_TRIP = 100;

    private final PostgresSessions source;
    private final Pipeline pipeline = new Pipeline();
    private final TableChecks checks = new TableChecks();
    private final Savepoints savepoints = new Savepoints(this, pipeline);
    private final BeginAndEnd beginAndEnd;

    private Borrowing borrowing;

    PostgresSession(PostgresSessions source, Borrowing borrowing) {
        super(borrowing.connection, source.errors());
        this.source = source;
        this.borrowing = borrowing;
        this.beginAndEnd = new BeginAndEnd(this, source, pipeline);
    }

    void reuseFor(Borrowing next) {
        moveTo(next.connection);
        borrowing = next;
        checks.clear();
        pipeline.clear();
        savepoints.clear();
    }

    Borrowing borrowing() {
        return borrowing;
    }

    boolean isFrom(PostgresSessions sessions) {
        return source.equals(sessions);
    }

    /** Whether other transactions may be writing at the same time. */
    public boolean hasRivals() {
        return !source.isSerial();
    }

    @Override
    public boolean locksReads() {
        return hasRivals() && transaction().isWritable();
    }

    @Override
    public boolean isRemote() {
        return true;
    }

    @Override
    public boolean noticesEachUse() {
        return !borrowing.seenByOthers;
    }

    /** For JDBC code, which may go on to use it at any time during the transaction. */
    @Override
    public Connection connection() {
        noteUse();
        borrowing.seenByOthers = true;
        flush();
        return borrowing.connection;
    }

    @Override
    public long update(String sql, @Nullable Object... arguments) {
        announce(sql, arguments);
        return send(expand(sql), arguments, statement -> {
            if (statement.getResultSet() != null) {
                throw new InvalidDataAccessResourceUsageException("The statement returns rows. Run it as a query.");
            }
            return statement.getLargeUpdateCount();
        });
    }

    @Override
    public void execute(String sql, @Nullable Object... arguments) {
        announce(sql, arguments);
        send(expand(sql), arguments, statement -> Boolean.TRUE);
    }

    @Override
    public <R extends @Nullable Object> R query(String sql, @Nullable Object[] arguments, Extractor<R> extractor) {
        announce(sql, arguments);
        return send(expand(sql), arguments, statement -> {
            ResultSet rows = statement.getResultSet();
            if (rows == null) {
                throw new InvalidDataAccessResourceUsageException(
                        "The statement returns no rows. Run it as an update.");
            }
            return extractor.extract(rows);
        });
    }

    @Override
    public void readTogether(List<Read> reads) {
        if (reads.size() < 2) {
            super.readTogether(reads);
            return;
        }
        StringJoiner sql = new StringJoiner(";");
        List<@Nullable Object> arguments = new ArrayList<>();
        for (Read read : reads) {
            announce(read.sql(), read.arguments());
            sql.add(expand(read.sql()));
            arguments.addAll(Arrays.asList(read.arguments()));
        }
        send(sql.toString(), arguments.toArray(), statement -> {
            for (Read read : reads) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    read.handler().handle(rows);
                }
                statement.getMoreResults();
            }
            return Boolean.TRUE;
        });
    }

    @Override
    public <R extends @Nullable Object> R run(String sql, @Nullable Object[] arguments, StatementCallback<R> callback) {
        checks.queue(pipeline, borrowing);
        flush();
        announce(sql, arguments);
        borrowing.answered = true;
        return prepared(expand(sql), arguments, callback);
    }

    /**
     * Runs a statement of a write transaction together with the next one. Its failure is then that one's, but it shows
     * before the savepoint or transaction that it belongs to has ended.
     */
    public void executeWithNext(String sql, @Nullable Object... arguments) {
        trace(sql);
        checks.queue(pipeline, borrowing);
        pipeline.addWork(expand(sql), arguments);
    }

    /** The same for an expression whose effect no rollback undoes, such as a step of a sequence. */
    public void callWithNext(String expression, @Nullable Object... arguments) {
        trace(expression);
        pipeline.addCall(expression, arguments);
    }

    /** Sends the check in front of the next statement, if this call needs it. */
    public void checkWithNext(TableCheck check) {
        checks.add(check, transaction().isWritable() || borrowing.mayHaveOlderSnapshot());
    }

    @Override
    public void forEachOfManyRows(String sql, RowHandler handler) {
        run(sql, NO_ARGUMENTS, statement -> {
            statement.setFetchSize(ROWS_A_TRIP);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    handler.handle(rows);
                }
            }
            return Boolean.TRUE;
        });
    }

    @Override
    public void updateAmongMany(String sql, @Nullable Object... arguments) {
        executeWithNext(sql, arguments);
        if (pipeline.size() >= ROWS_A_TRIP) {
            flush();
        }
    }

    void dropHeldStatements() {
        pipeline.clear();
    }

    /** Logs a statement that begins or ends a transaction, whoever sends it. */
    void traceControl(String sql) {
        trace(sql);
    }

    /** Holds back a statement that only marks a place or sets an option. */
    void control(String sql) {
        trace(sql);
        pipeline.addControl(sql);
    }

    /** Sends what is held back and then the SQL, and hands over the statement at the result of that. */
    private <R extends @Nullable Object> R send(String sql, @Nullable Object[] arguments, StatementCallback<R> reader) {
        if (!sql.isEmpty() && !sql.equals("COMMIT")) {
            checks.queue(pipeline, borrowing);
        }
        int held = pipeline.size();
        return prepared(pipeline.before(sql), pipeline.before(arguments), statement -> {
            statement.execute();
            checks.passed();
            pipeline.clear();
            borrowing.answered = true;
            for (int i = 0; i < held; i++) {
                statement.getMoreResults();
            }
            return reader.use(statement);
        });
    }

    /** Sends what is held back. */
    void flush() {
        if (!pipeline.isEmpty()) {
            flushWith("");
        }
    }

    void flushWith(String lastStatement) {
        send(lastStatement, NO_ARGUMENTS, statement -> Boolean.TRUE);
    }

    @Override
    public void catchUp() {
        if (borrowing.seenByOthers) {
            flush();
        }
    }

    private <R extends @Nullable Object> R prepared(
            String sql, @Nullable Object[] arguments, StatementCallback<R> use) {
        try (PreparedStatement statement = borrowing.connection.prepareStatement(sql)) {
            for (int i = 0; i < arguments.length; i++) {
                PostgresValues.bind(statement, i + 1, arguments[i]);
            }
            DateArguments.respell(statement, arguments);
            if (borrowing.timed) {
                long millis = transaction().deadline().timeLeft().toMillis();
                statement.setQueryTimeout((int) Math.max(1, (millis + 999) / 1000));
            }
            return use.use(statement);
        } catch (SQLException e) {
            throw failed(e);
        }
    }

    @Override
    public @Nullable Object stored(ResultSet row, int column) throws SQLException {
        return PostgresValues.stored(row, column);
    }

    @Override
    protected String expand(String sql) {
        return PostgresNames.inRepeatedSql(sql);
    }

    @Override
    public @Nullable String text(ResultSet row, int column) throws SQLException {
        return row.getString(column);
    }

    @Override
    public boolean hasTable(String name) {
        return number(
                        "SELECT 1 FROM pg_class WHERE relnamespace = (SELECT oid FROM pg_namespace WHERE nspname ="
                                + " current_schema()) AND relkind IN ('r', 'p') AND lower(relname) = lower(?::name)",
                        PostgresNames.physical(name))
                > 0;
    }

    @Override
    public DataAccessException failed(SQLException failure) {
        ReadersGate.noteFailure(this, failure);
        borrowing.broken |= PostgresErrors.endsConnection(failure) || borrowing.isClosed();
        borrowing.lostTransaction = borrowing.broken || PostgresErrors.isConflict(failure);
        borrowing.lostRace |= holdsWritesBack() && PostgresErrors.isRefusedValue(failure);
        // The driver refuses some statements before it sends anything, and then the held ones are still due.
        if (borrowing.broken || borrowing.state() == TransactionState.FAILED) {
            pipeline.clear();
        }
        if (borrowing.lostTransaction) {
            // A rollback to a savepoint would keep the locks that the other transaction is waiting for.
            borrowing.rollBackQuietly();
            savepoints.clear();
        }
        return checks.explain(super.failed(failure), this);
    }

    @Override
    protected boolean hasLostTransaction() {
        return borrowing.lostTransaction;
    }

    @Override
    protected void beginRead() {
        beginAndEnd.beginRead();
    }

    @Override
    protected void beginWrite() {
        beginAndEnd.beginWrite();
    }

    void guardWrites() {
        beginAndEnd.guardWrites();
    }

    /** Whether a failure has ended the transaction on the server, so that its changes cannot be read any more. */
    public boolean isAborted() {
        return borrowing.isAborted() || (borrowing.hasEnded() && transaction().isWritable());
    }

    /** The server would answer a COMMIT of an aborted transaction with a rollback, and no error. */
    void requireNotAborted() {
        if (borrowing.state() == TransactionState.FAILED) {
            throw PostgresErrors.aborted(null);
        }
    }

    @Override
    protected void commit() {
        beginAndEnd.commit();
    }

    @Override
    protected void rollback() {
        beginAndEnd.rollback();
    }

    void forgetTransaction() {
        pipeline.clear();
        savepoints.clear();
        checks.locksReleased();
    }

    @Override
    protected void setSavepoint(String name) {
        savepoints.set(name);
    }

    @Override
    protected void rollbackTo(String savepoint) {
        checks.locksReleased();
        borrowing.highestIds.clear();
        savepoints.rollBackTo(savepoint);
    }

    @Override
    protected void release(String savepoint) {
        savepoints.release(savepoint);
    }

    /** Any failed statement aborts the transaction, unless there is a savepoint to go back to. */
    @Override
    public void attempt(Runnable statement) {
        if (!transaction().mode().isExplicit()) {
            statement.run();
            return;
        }
        transaction().nested(session -> {
            statement.run();
            return Boolean.TRUE;
        });
    }

    /** Like {@link #attempt}, for a write. */
    public void attemptWrite(Runnable write) {
        if (holdsWritesBack()) {
            write.run();
        } else {
            attempt(write);
        }
    }

    /**
     * Whether writes wait for the next statement, which is often the COMMIT, and so a short save takes one round trip. If
     * one is refused, the whole transaction runs again without this.
     */
    public boolean holdsWritesBack() {
        return borrowing.holdsWritesBack;
    }

    /** Like {@link #update}, but it gives 0 for a write that is held back. */
    public long write(String sql, @Nullable Object... arguments) {
        if (!holdsWritesBack()) {
            return update(sql, arguments);
        }
        executeWithNext(sql, arguments);
        return 0;
    }

    /** The failure of a write that another writer has beaten to a key. A call that is its own transaction runs again. */
    public DataAccessException lostRace(String message) {
        borrowing.lostRace = true;
        return new ConcurrencyFailureException(message);
    }

    /** A place for the highest id that this transaction knows each table to have. */
    public Map<String, Long> highestIds() {
        return borrowing.highestIds;
    }

    /** Adds to the number of advisory locks that this transaction may hold on keys, and returns it. */
    public int countKeyLocks(int more) {
        return borrowing.countKeyLocks(more);
    }

    @Override
    public void interruptWhen(@Nullable BooleanSupplier stop) {
        borrowing.timed = stop != null;
    }

    @Override
    protected String engineName() {
        return "PostgreSQL";
    }
}
