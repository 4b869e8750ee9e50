package io.modelstore.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A new schema on a PostgreSQL server. */
final class ServerStorage implements Storage {

    private static final String TABLES = "\"Car_wheels\", \"Car\", \"Wheel\", \"Engine\", \"Member\"";

    private final String schema = "benchmark_" + UUID.randomUUID().toString().replace("-", "");
    private final String url;
    /** ModelStore gets the plain URL. The others get the driver's fastest batches. */
    private final String tunedUrl;

    ServerStorage(String server) throws SQLException {
        this.url = server + (server.contains("?") ? "&" : "?") + "currentSchema=" + schema;
        this.tunedUrl = url + "&reWriteBatchedInserts=true";
        execute("CREATE SCHEMA " + schema);
    }

    @Override
    public boolean isServer() {
        return true;
    }

    @Override
    public List<String> properties() {
        return List.of("modelstore.url=" + url, "modelstore.pool-size=" + Clients.MOST_CLIENTS);
    }

    @Override
    public void seed(List<?> models) {
        try (ModelStoreContender ours = new ModelStoreContender(this)) {
            ours.store.saveAll(models);
        }
    }

    @Override
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(tunedUrl);
    }

    @Override
    public HikariDataSource pool() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(tunedUrl);
        pool.setMinimumIdle(1);
        return pool;
    }

    @Override
    public void empty() throws SQLException {
        execute("TRUNCATE " + TABLES);
    }

    /** Leaves out empty tables, since the planner would go on taking them for empty while they are filled. */
    @Override
    public void settle() throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            for (String table : filledTables(statement)) {
                statement.execute("VACUUM ANALYZE " + table);
            }
        }
    }

    private static List<String> filledTables(Statement statement) throws SQLException {
        List<String> tables = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery("""
                SELECT oid::regclass::text FROM pg_class
                WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r' AND pg_relation_size(oid) > 0""")) {
            while (rows.next()) {
                tables.add(rows.getString(1));
            }
        }
        return tables;
    }

    @Override
    public void close() throws SQLException {
        execute("DROP SCHEMA " + schema + " CASCADE");
    }

    private void execute(String sql) throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
