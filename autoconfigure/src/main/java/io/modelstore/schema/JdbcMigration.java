package io.modelstore.schema;

import io.modelstore.database.Database;
import java.sql.Connection;
import java.sql.SQLException;
import org.springframework.jdbc.UncategorizedSQLException;

/** A {@link Migration} in plain JDBC. It needs no table toolkit, and so runs on PostgreSQL as well as on SQLite. */
@FunctionalInterface
public interface JdbcMigration extends Migration {
    /**
     * Makes the change. The connection is inside a transaction, which the store commits or rolls back. In a new database
     * the models' tables do not exist yet.
     */
    void migrate(Connection connection) throws SQLException;

    /** Runs {@link #migrate(Connection)} on a connection that joins the calling thread's transaction. */
    @Override
    @SuppressWarnings("FunctionalInterfaceMethodChanged") // The two take different types, so no lambda fits both.
    default void migrate(Database database) {
        try (Connection connection = database.dataSource().getConnection()) {
            migrate(connection);
        } catch (SQLException e) {
            throw new UncategorizedSQLException("JdbcMigration", null, e);
        }
    }
}
