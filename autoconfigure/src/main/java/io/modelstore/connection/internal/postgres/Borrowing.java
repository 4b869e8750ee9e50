package io.modelstore.connection.internal.postgres;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.postgresql.core.BaseConnection;
import org.postgresql.core.TransactionState;
import org.postgresql.jdbc.PreferQueryMode;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.jdbc.support.JdbcUtils;

/** One use of a connection, which is either taken from the data source or belongs to the application's transaction. */
final class Borrowing {

    private static final Log LOG = LogFactory.getLog(Borrowing.class);

    final Connection connection;

    /** Whether JDBC code may run statements of its own between ours. */
    boolean seenByOthers;

    /** Whether any statement has run, and so whether the work may have had an effect on its caller. */
    boolean answered;

    /** Whether the transaction has a time limit. */
    boolean timed;

    /** Whether the connection is lost. */
    boolean broken;

    boolean lostTransaction;
    boolean mayHaveCommitted;

    boolean holdsWritesBack;

    /** Whether a write failed that may pass next time: another writer was faster, or it was held back. */
    boolean lostRace;

    /** Whether all statements of another manager's read-only transaction see one state. */
    boolean hasSnapshot;

    private int keyLocks;

    final Map<String, Long> highestIds = new HashMap<>();

    /** The level that the user asked for. */
    @Nullable
    String isolation;

    /** Set while JDBC code can find the connection through Spring. */
    @Nullable
    LentConnection lent;

    private final BaseConnection driver;
    private final boolean ours;
    private final boolean cameInAutoCommit;

    private Borrowing(Connection connection, boolean ours) throws SQLException {
        if (!connection.isWrapperFor(BaseConnection.class)) {
            throw new InvalidDataAccessApiUsageException(
                    "The DataSource does not lead to PostgreSQL's JDBC driver. Give it a jdbc:postgresql: URL.");
        }
        this.connection = connection;
        this.driver = connection.unwrap(BaseConnection.class);
        this.ours = ours;
        this.seenByOthers = !ours;
        this.cameInAutoCommit = connection.getAutoCommit();
    }

    /** A connection of our own, in auto-commit mode. */
    static Borrowing from(DataSource dataSource) {
        Connection connection = null;
        try {
            connection = dataSource.getConnection();
            Borrowing borrowing = new Borrowing(connection, /* ours= */ true);
            connection.setAutoCommit(true);
            connection = null;
            return borrowing;
        } catch (SQLException e) {
            throw PostgresErrors.noConnection(e);
        } finally {
            JdbcUtils.closeConnection(connection);
        }
    }

    /** The connection of a transaction that another manager begins and ends. */
    static Borrowing ofHost(Connection connection) {
        try {
            return new Borrowing(connection, /* ours= */ false);
        } catch (SQLException e) {
            throw PostgresErrors.noConnection(e);
        }
    }

    boolean isOurs() {
        return ours;
    }

    boolean mayHaveOlderSnapshot() {
        return !ours || isolation != null;
    }

    String isolationOr(String usual) {
        return isolation == null ? usual : isolation;
    }

    /** What the server said last. It costs no round trip. */
    TransactionState state() {
        return driver.getTransactionState();
    }

    int countKeyLocks(int more) {
        keyLocks += more;
        return keyLocks;
    }

    boolean isAborted() {
        return lostTransaction || state() == TransactionState.FAILED;
    }

    /** Whether statements have run, and no transaction is open on the server. */
    boolean hasEnded() {
        return answered && state() == TransactionState.IDLE;
    }

    /** In simple mode each statement is a round trip, and a read-only connection is so only by its BEGIN. */
    boolean canSkipBegin() {
        return state() == TransactionState.IDLE
                && driver.getPreferQueryMode() != PreferQueryMode.SIMPLE
                && !driver.hintReadOnly();
    }

    boolean isClosed() {
        return driver.getQueryExecutor().isClosed();
    }

    /** If even the rollback fails, closing the connection has the same effect. */
    void rollBackQuietly() {
        if (broken || state() == TransactionState.IDLE) {
            return;
        }
        try {
            connection.rollback();
        } catch (SQLException e) {
            LOG.debug("A rollback failed, so the connection is closed", e);
            broken = true;
            JdbcUtils.closeConnection(driver);
        }
    }

    /** Gives a connection of our own back as it came. */
    void end() {
        if (!ours) {
            return;
        }
        rollBackQuietly();
        try {
            if (!broken) {
                connection.setAutoCommit(cameInAutoCommit);
            }
        } catch (SQLException e) {
            LOG.debug("The connection could not be reset", e);
        } finally {
            JdbcUtils.closeConnection(connection);
        }
    }
}
