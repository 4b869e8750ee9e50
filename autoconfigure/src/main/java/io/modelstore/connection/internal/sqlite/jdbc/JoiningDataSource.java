package io.modelstore.connection.internal.sqlite.jdbc;

import io.modelstore.connection.internal.sqlite.Connections;
import java.sql.Connection;
import org.springframework.jdbc.datasource.AbstractDataSource;

/** Lends JDBC code the connection of the calling thread's transaction; or, outside of one, the writer. */
public final class JoiningDataSource extends AbstractDataSource {

    private final Connections connections;

    public JoiningDataSource(Connections connections) {
        this.connections = connections;
    }

    @Override
    public Connection getConnection() {
        return Loan.proxy(Connection.class, new LentConnection(connections));
    }

    @Override
    public Connection getConnection(String user, String password) {
        return getConnection();
    }
}
