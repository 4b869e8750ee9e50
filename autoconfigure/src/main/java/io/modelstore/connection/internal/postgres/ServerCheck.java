package io.modelstore.connection.internal.postgres;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Refuses, before anything is written, a database that could not keep every model. */
final class ServerCheck {

    private static final int OLDEST_VERSION = 14;
    private static final String FACTS = """
            SELECT current_setting('server_version_num')::integer / 10000, current_setting('server_encoding'),
                current_schema(), current_setting('default_transaction_isolation')""";

    private ServerCheck() {}

    /** Returns the isolation level at which the data source's transactions begin. */
    static String run(DataSource dataSource, PostgresErrors errors) {
        Borrowing borrowing = Borrowing.from(dataSource);
        try (Statement statement = borrowing.connection.createStatement();
                ResultSet facts = statement.executeQuery(FACTS)) {
            facts.next();
            require(
                    facts.getInt(1) >= OLDEST_VERSION,
                    "The server is PostgreSQL " + facts.getInt(1) + ". Use " + OLDEST_VERSION + " or later.");
            require(
                    facts.getString(2).equals("UTF8"),
                    "The database's encoding is " + facts.getString(2) + ", which cannot hold and order all text."
                            + " Use one made by CREATE DATABASE … ENCODING 'UTF8' TEMPLATE template0.");
            require(
                    facts.getString(3) != null,
                    "No schema on the search path exists, or may be used. Create it, or name another with the URL's"
                            + " currentSchema.");
            return facts.getString(4);
        } catch (SQLException e) {
            throw errors.translate(e);
        } finally {
            borrowing.end();
        }
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new InvalidDataAccessResourceUsageException(message);
        }
    }
}
