package io.modelstore.autoconfigure.internal.postgres;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.pool.HikariPool;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpException;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;
import javax.sql.DataSource;
import org.postgresql.Driver;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

/** Opens the store's own pool. Only this class needs HikariCP. */
final class Pools {

    /** HikariCP takes no less. */
    private static final long SHORTEST_WAIT_MILLIS = 250;

    /** A short busy timeout is about locks, and must not fail the first login of a JVM that is still loading. */
    private static final int SHORTEST_LOGIN_SECONDS = 10;

    private Pools() {}

    /** Connects once, so that a wrong address shows at start-up. The pool is {@link AutoCloseable}. */
    static DataSource open(ServerAddress address, PoolSettings settings) {
        HikariConfig config = new HikariConfig();
        config.setPoolName("modelstore");
        // HikariCP logs the driver's properties if it is given them.
        config.setDataSource(new Connector(address));
        config.setConnectionTimeout(
                Math.max(SHORTEST_WAIT_MILLIS, settings.longestWait().toMillis()));
        if (settings.size() != null) {
            config.setMaximumPoolSize(settings.size());
        }
        try {
            return new HikariDataSource(config);
        } catch (HikariPool.PoolInitializationException e) {
            Throwable reason = Objects.requireNonNullElse(e.getCause(), e);
            throw new SetUpException(
                    "ModelStore cannot connect to " + address.url() + ": " + reason.getMessage(),
                    remedyFor(reason),
                    reason);
        }
    }

    private static String remedyFor(Throwable reason) {
        String state = reason instanceof SQLException failure ? failure.getSQLState() : null;
        return switch (String.valueOf(state)) {
            case "28000", "28P01", "08004" -> "Check modelstore.username and modelstore.password.";
            case "3D000" -> "Create that database, or name another. ModelStore creates only tables.";
            case "53300" -> "Close other connections, or raise the server's max_connections.";
            default -> "Start the server, or correct the address.";
        };
    }

    /** Spring's class ignores the login timeout, so a server that never answers would hold up the start for good. */
    private static final class Connector extends SimpleDriverDataSource {

        private final Properties parameters;
        private int loginTimeout;

        Connector(ServerAddress address) {
            super(new Driver(), address.url(), address.parameters());
            this.parameters = address.parameters();
        }

        @Override
        public void setLoginTimeout(int seconds) {
            loginTimeout = Math.max(SHORTEST_LOGIN_SECONDS, seconds);
            parameters.putIfAbsent("loginTimeout", String.valueOf(loginTimeout));
        }

        @Override
        public int getLoginTimeout() {
            return loginTimeout;
        }
    }
}
