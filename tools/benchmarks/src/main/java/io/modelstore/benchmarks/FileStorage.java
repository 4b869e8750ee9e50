package io.modelstore.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.springframework.util.FileSystemUtils;
import org.sqlite.SQLiteDataSource;

/** A temporary SQLite file. */
final class FileStorage implements Storage {

    private final Path folder;
    private final Path file;

    FileStorage() throws IOException {
        this.folder = Files.createTempDirectory("modelstore-benchmark");
        this.file = folder.resolve("data.db");
    }

    @Override
    public boolean isServer() {
        return false;
    }

    @Override
    public List<String> properties() {
        return List.of("modelstore.path=" + file);
    }

    @Override
    public void seed(List<?> models) {
        try (Database database = Database.open(file)) {
            new SqliteModelStore(database).saveAll(models);
        }
    }

    @Override
    public Connection connect() throws SQLException {
        return Workspace.connect(file);
    }

    @Override
    public HikariDataSource pool() {
        HikariDataSource pool = new HikariDataSource();
        pool.setDataSource(new SQLiteDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                return connect();
            }
        });
        return pool;
    }

    @Override
    public void empty() throws SQLException {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA foreign_keys = off");
            for (String table : List.of("Car_wheels", "Car", "Wheel", "Engine", "Member", "sqlite_sequence")) {
                statement.execute("DELETE FROM " + table);
            }
            statement.execute("PRAGMA wal_checkpoint(RESTART)");
        }
    }

    @Override
    public void close() throws IOException {
        FileSystemUtils.deleteRecursively(folder);
    }
}
