package io.modelstore.connection.internal;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.support.JdbcUtils;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;

/** One SQLite connection with its cache of prepared statements. One thread uses it at a time. */
public final class Session implements AutoCloseable {

    public static final Object[] NO_ARGUMENTS = {};

    private static final Log SQL_LOG = LogFactory.getLog("io.modelstore.sql");
    private static final int CACHED_STATEMENTS = 256;

    private final SQLiteConnection connection;
    private final String database;
    private final Map<String, PreparedStatement> idleStatements = new LinkedHashMap<>();
    private final Map<Object, Object> schemaCache = new HashMap<>();
    private long schemaEpoch;
    private boolean utf8;
    private int setupSteps;
    private @Nullable Transaction transaction;
    private Supplier<@Nullable Consumer<String>> tracer = () -> null;

    Session(SQLiteConnection connection, String database) {
        this.connection = connection;
        this.database = database;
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

    /** One value for each row. */
    public <R> List<R> list(String sql, Extractor<R> perRow, @Nullable Object... arguments) {
        List<R> values = new ArrayList<>();
        forEachRow(sql, arguments, row -> values.add(perRow.extract(row)));
        return values;
    }

    /** The first column of the first row, or 0 if there is none. */
    public long number(String sql, @Nullable Object... arguments) {
        return query(sql, arguments, rows -> rows.next() ? rows.getLong(1) : 0L);
    }

    /** The first column of the first row, or null if there is none. */
    public @Nullable String text(String sql, @Nullable Object... arguments) {
        return query(sql, arguments, rows -> Optional.ofNullable(rows.next() ? rows.getString(1) : null))
                .orElse(null);
    }

    /** Reads a column as text. Bytes cost far less than the driver's strings, but come in the file's encoding. */
    public @Nullable String text(ResultSet row, int column) throws SQLException {
        if (!utf8) {
            return row.getString(column);
        }
        byte[] bytes = row.getBytes(column);
        return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
    }

    void learnEncoding() {
        utf8 = "UTF-8".equals(text("PRAGMA encoding"));
    }

    public boolean hasTable(String name) {
        return number("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", name) == 1;
    }

    /** Binds arguments, each null, a Long, Integer, Double, String or byte[], and hands the statement over. */
    public <R extends @Nullable Object> R run(String sql, @Nullable Object[] arguments, StatementCallback<R> callback) {
        trace(sql);
        // Out of the cache while in use, so that a nested run of the same SQL gets a statement of its own.
        PreparedStatement statement = idleStatements.remove(sql);
        try {
            if (statement == null) {
                statement = connection.prepareStatement(sql);
            }
            for (int i = 0; i < arguments.length; i++) {
                statement.setObject(i + 1, arguments[i]);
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

    /** Caches a statement and returns the one that had to make room. */
    private @Nullable PreparedStatement keep(String sql, PreparedStatement statement) {
        PreparedStatement displaced = idleStatements.put(sql, statement);
        if (idleStatements.size() > CACHED_STATEMENTS) {
            return idleStatements.remove(idleStatements.keySet().iterator().next());
        }
        return displaced;
    }

    private void trace(String sql) {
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
        DataAccessException translated = SqlErrors.translate(failure, database);
        if (transaction != null && transaction.isWritable() && beginsAfresh()) {
            transaction.wasRolledBackBy(translated);
        }
        return translated;
    }

    // After a full disk or an I/O error SQLite may roll back by itself, and the driver cannot tell. BEGIN succeeds
    // only then, and the transaction it opens keeps later statements from committing one by one.
    private boolean beginsAfresh() {
        try (Statement probe = connection.createStatement()) {
            probe.execute("BEGIN");
            return true;
        } catch (SQLException stillOpen) {
            return false;
        }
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

    public SQLiteConnection connection() {
        return connection;
    }

    boolean isUsedBy(Transaction user) {
        return user.equals(transaction);
    }

    void usedBy(@Nullable Transaction user) {
        transaction = user;
    }

    /** Has SQLite ask, every so many steps, whether to stop the running statement; null ends that. */
    public void interruptWhen(@Nullable BooleanSupplier stop) {
        try {
            if (stop == null) {
                ProgressHandler.clearHandler(connection);
                return;
            }
            ProgressHandler.setHandler(connection, 10_000, new ProgressHandler() {
                @Override
                protected int progress() {
                    return stop.getAsBoolean() ? 1 : 0;
                }
            });
        } catch (SQLException e) {
            throw failed(e);
        }
    }

    void traceTo(Supplier<@Nullable Consumer<String>> listener) {
        tracer = listener;
    }

    /** Runs the steps that were added since this connection was last used. */
    void setUp(List<Consumer<Session>> steps) {
        for (; setupSteps < steps.size(); setupSteps++) {
            steps.get(setupSteps).accept(this);
        }
    }

    /** Counts a step that this connection has just run. */
    void ranSetupStep() {
        setupSteps++;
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
            throw SqlErrors.translate(e, database);
        }
    }
}
