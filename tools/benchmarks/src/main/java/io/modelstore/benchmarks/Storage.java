package io.modelstore.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;

/** Where one contender keeps its tables: a temporary file, or a schema on a server. Closing removes it. */
interface Storage extends AutoCloseable {

    /** Stands in place of a server's URL for a temporary file. */
    String SQLITE = "sqlite";

    static Storage create(String server) throws IOException, SQLException {
        return server.equals(SQLITE) ? new FileStorage() : new ServerStorage(server);
    }

    boolean isServer();

    /** The properties, with their values, that lead ModelStore here. */
    List<String> properties();

    /** Lets ModelStore make the tables of these models, and save them. */
    void seed(List<?> models);

    Connection connect() throws SQLException;

    HikariDataSource pool();

    /** Deletes all members and cars. */
    void empty() throws SQLException;

    /** Does now what the database would otherwise do during the timing, after many rows were added. */
    default void settle() throws SQLException {}

    @Override
    void close() throws IOException, SQLException;
}
