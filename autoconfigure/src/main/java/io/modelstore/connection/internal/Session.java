package io.modelstore.connection.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BinaryUuid;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.support.JdbcUtils;

/** One JDBC connection with its cache of prepared statements. One thread uses it at a time. Each engine has a subclass. */
public abstract class Session implements AutoCloseable {

    public static final Object[] NO_ARGUMENTS = {};

    private static final Log SQL_LOG = LogFactory.getLog("io.modelstore.sql");
    private static final int CACHED_STATEMENTS = 256;

    private Connection connection;
    private final ErrorTranslator errors;
    private final Map<String, PreparedStatement> idleStatements = new LinkedHashMap<>();
    private final Map<Object, Object> schemaCache = new HashMap<>();
    private long schemaEpoch;
    private @Nullable Runnable beforeUse;
    private @Nullable Transaction transaction;
    private Supplier<@Nullable Consumer<String>> tracer = () -> null;
    private @Nullable BiConsumer<String, @Nullable Object[]> observer;

    protected Session(Connection connection, ErrorTranslator errors) {
        this.connection = connection;
        this.errors = errors;
    }

    /** Reads a result. */
    @FunctionalInterface
    public interface Extractor<R extends @Nullable Object> {
        R extract(ResultSet rows) throws SQLException;
    }

    /** Handles one row of a result. */
    @FunctionalInterface
    public interface RowHandler {
        void handle(ResultSet row) throws SQLException;
    }

    /** A query, and what is done with each of its rows. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Read(String sql, @Nullable Object[] arguments, RowHandler handler) {}

    /** Uses a statement whose arguments are bound. */
    @FunctionalInterface
    public interface StatementCallback<R extends @Nullable Object> {
        R use(PreparedStatement statement) throws SQLException;
    }

    /** Runs one statement that returns no rows, and returns how many it changed. */
    public long update(String sql, @Nullable Object... arguments) {
        return run(sql, arguments, PreparedStatement::executeLargeUpdate);
    }

    /** Runs one statement of any kind to its end, and drops its rows. */
    public void execute(String sql, @Nullable Object... arguments) {
        run(sql, arguments, statement -> {
            if (statement.execute()) {
                try (ResultSet rows = statement.getResultSet()) {
                    boolean more = true;
                    while (more) {
                        more = rows.next();
                    }
                }
            }
            return Boolean.TRUE;
        });
    }

    public <R extends @Nullable Object> R query(String sql, @Nullable Object[] arguments, Extractor<R> extractor) {
        return run(sql, arguments, statement -> {
            try (ResultSet rows = statement.executeQuery()) {
                return extractor.extract(rows);
            }
        });
    }

    public void forEachRow(String sql, @Nullable Object[] arguments, RowHandler handler) {
        query(sql, arguments, rows -> {
            while (rows.next()) {
                handler.handle(rows);
            }
            return Boolean.TRUE;
        });
    }

    /** Like {@link #forEachRow}, for a handler that asks for columns only by their index. An engine may save work then. */
    public void forEachUnnamedRow(String sql, @Nullable Object[] arguments, RowHandler handler) {
        forEachRow(sql, arguments, handler);
    }

    /** Runs queries like {@link #forEachUnnamedRow}, in order. None needs another's rows, so they may share a round trip. */
    public void readTogether(List<Read> reads) {
        reads.forEach(read -> forEachUnnamedRow(read.sql, read.arguments, read.handler));
    }

    /** Like {@link #forEachRow}, inside a transaction, for more rows than memory may hold. */
    public void forEachOfManyRows(String sql, RowHandler handler) {
        forEachRow(sql, NO_ARGUMENTS, handler);
    }

    /** One of many updates in a transaction. An engine may send it later, and its failure is then a later statement's. */
    public void updateAmongMany(String sql, @Nullable Object... arguments) {
        update(sql, arguments);
    }

    /** One value for each row. */
    public <R> List<R> list(String sql, Extractor<R> perRow, @Nullable Object... arguments) {
        List<R> values = new ArrayList<>();
        forEachRow(sql, arguments, row -> values.add(perRow.extract(row)));
        return values;
    }

    /** Like {@link #list}, by {@link #forEachUnnamedRow}. */
    public <R> List<R> listUnnamed(String sql, Extractor<R> perRow, @Nullable Object... arguments) {
        List<R> values = new ArrayList<>();
        forEachUnnamedRow(sql, arguments, row -> values.add(perRow.extract(row)));
        return values;
    }

    /** The first column of the first row, or 0 if there is none. */
    public long number(String sql, @Nullable Object... arguments) {
        return query(sql, arguments, rows -> rows.next() ? rows.getLong(1) : 0L);
    }

    /** The first column of the first row, or null if there is none. */
    public @Nullable String text(String sql, @Nullable Object... arguments) {
        return query(sql, arguments, Session::firstText).orElse(null);
    }

    private static Optional<String> firstText(ResultSet rows) throws SQLException {
        if (!rows.next()) {
            return Optional.empty();
        }
        return Optional.ofNullable(rows.getString(1));
    }

    /** Reads a column as text, in the way that costs least with this driver. */
    public abstract @Nullable String text(ResultSet row, int column) throws SQLException;

    /** Reads a key's part, or a map's key, in stored form. A small integer may come as an Integer. */
    public @Nullable Object stored(ResultSet row, int column) throws SQLException {
        return row.getObject(column);
    }

    /** Whether there is a table of that name, in any case. */
    public abstract boolean hasTable(String name);

    /**
     * Whether this SELECT, which gives 1 for a row that breaks a foreign key, finds any. Once it has found none, it does
     * not run again until the engine's {@link #keyStamp} changes.
     */
    public final boolean findsBrokenKey(String search) {
        KeyStamp stamp = keyStamp();
        if (stamp != null && Long.valueOf(stamp.latest()).equals(schemaCache.get(search))) {
            return false;
        }
        boolean isBroken = number(search) != 0;
        if (stamp != null && !isBroken) {
            schemaCache.put(search, stamp.seen());
        }
        return isBroken;
    }

    /**
     * A count of the writes that were not checked against the foreign keys.
     *
     * @param latest how many there have been
     * @param seen how many of them this transaction is sure to see
     */
    public record KeyStamp(long latest, long seen) {}

    /** Null if the engine cannot tell whether a key may have been broken. */
    protected @Nullable KeyStamp keyStamp() {
        return null;
    }

    /** Lets an engine write out its abbreviations. It is asked only for SQL that has no prepared statement yet. */
    protected String expand(String sql) {
        return sql;
    }

    /** Binds arguments, each null, a Long, Integer, Double, String, byte[] or BinaryUuid, and hands the statement over. */
    public <R extends @Nullable Object> R run(String sql, @Nullable Object[] arguments, StatementCallback<R> callback) {
        announce(sql, arguments);
        // Out of the cache while in use, so that a nested run of the same SQL gets a statement of its own.
        PreparedStatement statement = idleStatements.remove(sql);
        try {
            if (statement == null) {
                statement = connection.prepareStatement(expand(sql));
            }
            for (int i = 0; i < arguments.length; i++) {
                statement.setObject(i + 1, bindable(arguments[i]));
            }
            R result = callback.use(statement);
            statement.clearParameters();
            statement = keep(sql, statement);
            return result;
        } catch (SQLException e) {
            throw failed(e);
        } finally {
            JdbcUtils.closeStatement(statement);
        }
    }

    /** An argument as the driver takes it. */
    protected static @Nullable Object bindable(@Nullable Object argument) {
        return argument instanceof BinaryUuid id ? id.bytes() : argument;
    }

    /** Does the work, and hands each statement that it runs to the listener, with its arguments. */
    public <R> R observing(BiConsumer<String, @Nullable Object[]> listener, Supplier<R> work) {
        observer = listener;
        try {
            return work.get();
        } finally {
            observer = null;
        }
    }

    /** Caches a statement and returns the one that had to make room. */
    private @Nullable PreparedStatement keep(String sql, PreparedStatement statement) {
        PreparedStatement displaced = idleStatements.put(sql, statement);
        if (idleStatements.size() > CACHED_STATEMENTS) {
            return idleStatements.remove(idleStatements.keySet().iterator().next());
        }
        return displaced;
    }

    /** Tells the log and the listeners of a statement. */
    protected final void announce(String sql, @Nullable Object[] arguments) {
        noteUse();
        trace(sql);
        if (observer != null) {
            observer.accept(sql, arguments);
        }
    }

    /** Tells the log of a statement that is no part of the work, such as a lock. */
    protected final void trace(String sql) {
        if (SQL_LOG.isDebugEnabled()) {
            SQL_LOG.debug(sql);
        }
        Consumer<String> listener = tracer.get();
        if (listener != null) {
            listener.accept(sql);
        }
    }

    /** Translates a failure on this connection, and notices whether it ended the transaction. */
    public DataAccessException failed(SQLException failure) {
        DataAccessException translated = errors.translate(failure);
        if (transaction != null && transaction.isWritable() && hasLostTransaction()) {
            transaction.markRolledBackBy(translated);
        }
        return translated;
    }

    /** Whether the failure that has just occurred took the open write transaction with it. */
    protected abstract boolean hasLostTransaction();

    /** Starts a transaction whose reads all see one committed state. */
    protected abstract void beginRead();

    /** Starts a transaction that may write. */
    protected abstract void beginWrite();

    protected void commit() {
        update("COMMIT", NO_ARGUMENTS);
    }

    protected void rollback() {
        update("ROLLBACK", NO_ARGUMENTS);
    }

    protected void setSavepoint(String name) {
        update("SAVEPOINT " + name, NO_ARGUMENTS);
    }

    protected void rollbackTo(String savepoint) {
        update("ROLLBACK TO " + savepoint, NO_ARGUMENTS);
    }

    protected void release(String savepoint) {
        update("RELEASE " + savepoint, NO_ARGUMENTS);
    }

    /** Runs a statement that may fail, for a caller that catches the failure and goes on in the same transaction. */
    public void attempt(Runnable statement) {
        statement.run();
    }

    /** Sends the statements that an engine has held back, if JDBC code may use the connection before we do again. */
    public void catchUp() {}

    /** Whether a model that is read now must be locked first, so that it stays as it is until the transaction ends. */
    public boolean locksReads() {
        return false;
    }

    /** Whether each statement costs a round trip, so that it pays to read ahead and to hold writes back. */
    public boolean isRemote() {
        return false;
    }

    /** Whether no code can use the connection without {@link #beforeNextUse} running its step. */
    public boolean noticesEachUse() {
        return false;
    }

    /** Sets a step that runs once, before a call of the store or JDBC code uses the session. Null removes it. */
    public void beforeNextUse(@Nullable Runnable step) {
        beforeUse = step;
    }

    protected final void noteUse() {
        Runnable step = beforeUse;
        if (step != null) {
            beforeUse = null;
            step.run();
        }
    }

    /** For messages. */
    protected abstract String engineName();

    public ErrorTranslator errors() {
        return errors;
    }

    /** Facts derived from the schema. They are forgotten when it may have changed. */
    public Map<Object, Object> schemaCache() {
        return schemaCache;
    }

    /** To be called after DDL, so that every connection forgets what it knew of the schema. */
    public void schemaChanged() {
        schemaCache.clear();
        transaction().markSchemaChanged();
    }

    /** The transaction that is using this connection. */
    public Transaction transaction() {
        return requireNonNull(transaction, "The connection is not in use");
    }

    public Connection connection() {
        return connection;
    }

    /** For an engine whose connections come from a pool, and which keeps no statements here. */
    protected final void moveTo(Connection borrowed) {
        connection = borrowed;
    }

    boolean isUsedBy(Transaction user) {
        return user.equals(transaction);
    }

    void usedBy(@Nullable Transaction user) {
        transaction = user;
    }

    /** Stops a running statement once the condition holds; null ends that. */
    public abstract void interruptWhen(@Nullable BooleanSupplier stop);

    public void traceTo(Supplier<@Nullable Consumer<String>> listener) {
        tracer = listener;
    }

    void invalidateIfStale(long epoch) {
        if (schemaEpoch != epoch) {
            schemaEpoch = epoch;
            schemaCache.clear();
        }
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw errors.translate(e);
        }
    }
}
