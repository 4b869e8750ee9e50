package io.modelstore.testing;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.UUID;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * The PostgreSQL server of this JVM's tests: the one that {@code -Dmodelstore.test.postgres.url} names, or else an
 * embedded one, which starts when it is first needed. Each test takes a schema of its own.
 */
public final class PostgresServer {

    private static String url = System.getProperty("modelstore.test.postgres.url", "");

    private PostgresServer() {}

    /** An empty schema, which closing drops. Its URL makes it the current one, and holds the login. */
    public record Schema(String name, String url) implements AutoCloseable {

        /** A pool that the caller closes. */
        public HikariDataSource pool() {
            return poolOn(url);
        }

        @Override
        public void close() {
            execute("SET lock_timeout = '20s'; DROP SCHEMA " + name + " CASCADE");
        }
    }

    public static Schema newSchema() {
        String name = "test_" + UUID.randomUUID().toString().replace("-", "");
        execute("CREATE SCHEMA " + name);
        return new Schema(name, url() + (url().contains("?") ? "&" : "?") + "currentSchema=" + name);
    }

    /** It opens connections only as they are needed. */
    public static HikariDataSource poolOn(String jdbcUrl) {
        HikariConfig config = new HikariConfig();
        config.setJdbcUrl(jdbcUrl);
        config.setMinimumIdle(0);
        config.setInitializationFailTimeout(-1);
        return new HikariDataSource(config);
    }

    /** Runs SQL outside every test's schema. */
    public static void execute(String sql) {
        new JdbcTemplate(new DriverManagerDataSource(url())).execute(sql);
    }

    public static synchronized String url() {
        if (url.isEmpty()) {
            try {
                // It stops with the JVM.
                url = embedded().start().getJdbcUrl("postgres", "postgres");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return url;
    }

    /** For a test that needs a server to itself. */
    public static EmbeddedPostgres.Builder embedded() {
        return EmbeddedPostgres.builder().setLocaleConfig("locale", "C.UTF-8").setPGStartupWait(Duration.ofMinutes(1));
    }
}
