package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;
import org.sqlite.core.CoreStatement;
import org.sqlite.core.DB;
import org.sqlite.jdbc4.JDBC4ResultSet;

/** What a session does in SQLite's own way. */
public final class SqliteSession extends Session {

    private static final int STEPS_BETWEEN_CHECKS = 10_000;

    /** As long as SQLite's widest result, since the driver checks a column's index against it. */
    private static final String[] NO_NAMES = new String[Short.MAX_VALUE];

    private boolean utf8;
    private int setupStepsRun;
    private @Nullable UncheckedWrites uncheckedWrites;
    /** Their count when this transaction began, so that it sees at least these. */
    private long uncheckedWritesSeen;
    /** The data version at which the count was last fresh. Until that changes, nothing has been committed. */
    private long countedAtVersion = -1;

    SqliteSession(SQLiteConnection connection, String database) {
        super(connection, new SqlErrors(database));
    }

    /** The driver's connection behind a session of a SQLite database. */
    public static SQLiteConnection driverConnection(Session session) {
        return (SQLiteConnection) session.connection();
    }

    void learnEncoding() {
        utf8 = "UTF-8".equals(text("PRAGMA encoding"));
    }

    int setupStepsRun() {
        return setupStepsRun;
    }

    void countSetupStep() {
        setupStepsRun++;
    }

    void beforeTransaction(UncheckedWrites counter) {
        uncheckedWrites = counter;
        uncheckedWritesSeen = counter.known();
    }

    @Override
    protected @Nullable KeyStamp keyStamp() {
        if (uncheckedWrites == null) {
            return null;
        }
        long version = number("PRAGMA data_version");
        if (version != countedAtVersion && uncheckedWrites.refresh(this)) {
            countedAtVersion = version;
        }
        return new KeyStamp(uncheckedWrites.known(), uncheckedWritesSeen);
    }

    /** Runs work with another limit on the wait for other connections' locks. */
    <R> R withBusyTimeout(long millis, Supplier<R> work) {
        long usual = number("PRAGMA busy_timeout");
        execute("PRAGMA busy_timeout = " + millis);
        try {
            return work.get();
        } finally {
            execute("PRAGMA busy_timeout = " + usual);
        }
    }

    @Override
    protected String expand(String sql) {
        return SortKey.expandColumns(sql);
    }

    @Override
    protected String engineName() {
        return "SQLite";
    }

    /** Bytes cost far less than the driver's strings, but come in the file's encoding. */
    @Override
    public @Nullable String text(ResultSet row, int column) throws SQLException {
        if (!utf8) {
            return row.getString(column);
        }
        return fromUtf8(row.getBytes(column));
    }

    /** The same for a caller that holds the driver's lock on a statement. Its columns count from zero. */
    public @Nullable String text(DB driver, long statement, int column) throws SQLException {
        if (!utf8) {
            return driver.column_text(statement, column);
        }
        return fromUtf8(driver.column_blob(statement, column));
    }

    private static @Nullable String fromUtf8(byte @Nullable [] bytes) {
        return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
    }

    /** {@code executeQuery} fetches the name of each column in each call, which is a fifth of a look-up by id. */
    @Override
    public void forEachUnnamedRow(String sql, @Nullable Object[] arguments, RowHandler handler) {
        @Nullable Object[] values = new Object[arguments.length];
        Arrays.setAll(values, i -> bindable(arguments[i]));
        run(sql, NO_ARGUMENTS, statement -> {
            CoreStatement driverStatement = (CoreStatement) statement;
            boolean hasRows = driverStatement.getDatabase().execute(driverStatement, values);
            try (JDBC4ResultSet rows = new JDBC4ResultSet(driverStatement)) {
                rows.open = true;
                rows.emptyResultSet = !hasRows;
                rows.colsMeta = NO_NAMES;
                while (rows.next()) {
                    handler.handle(rows);
                }
            }
            return Boolean.TRUE;
        });
    }

    @Override
    public boolean hasTable(String name) {
        return number("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ? COLLATE NOCASE", name) == 1;
    }

    @Override
    protected void beginRead() {
        update("BEGIN", NO_ARGUMENTS);
    }

    /** Takes the write lock at once. SQLite would not wait for it once the transaction has read. */
    @Override
    protected void beginWrite() {
        update("BEGIN IMMEDIATE", NO_ARGUMENTS);
    }

    // After a full disk or an I/O error SQLite may roll back by itself, and the driver cannot tell. BEGIN succeeds
    // only then, and the transaction it opens keeps later statements from committing one by one.
    @Override
    protected boolean hasLostTransaction() {
        try (Statement probe = connection().createStatement()) {
            probe.execute("BEGIN");
            return true;
        } catch (SQLException stillOpen) {
            return false;
        }
    }

    @Override
    public void interruptWhen(@Nullable BooleanSupplier stop) {
        try {
            if (stop == null) {
                ProgressHandler.clearHandler(connection());
                return;
            }
            ProgressHandler.setHandler(connection(), STEPS_BETWEEN_CHECKS, new ProgressHandler() {
                @Override
                protected int progress() {
                    return stop.getAsBoolean() ? 1 : 0;
                }
            });
        } catch (SQLException e) {
            throw failed(e);
        }
    }
}
