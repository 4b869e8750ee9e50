package io.modelstore.database;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.Connections;
import io.modelstore.connection.internal.SqliteTransactionManager;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;

/** A SQLite database, in a file or in memory. Safe for use by many threads; calls join the thread's transaction. */
public final class Database implements AutoCloseable {

    private final Connections connections;
    private final PlatformTransactionManager transactionManager;

    private Database(@Nullable Path file, ConnectionSettings settings) {
        this.connections = new Connections(file, settings);
        this.transactionManager = new SqliteTransactionManager(connections);
    }

    /** Opens a file, creating it and its folders if they are missing. */
    public static Database open(Path file) {
        return open(file, ConnectionSettings.defaults());
    }

    /** Opens a file with these settings. */
    public static Database open(Path file, ConnectionSettings settings) {
        return new Database(requireNonNull(file, "file"), settings);
    }

    /** Creates a private database that lives until it is closed. */
    public static Database inMemory() {
        return inMemory(ConnectionSettings.defaults());
    }

    /** Creates a private in-memory database with these settings. */
    public static Database inMemory(ConnectionSettings settings) {
        return new Database(null, settings);
    }

    /** The file, or empty in memory. */
    public Optional<Path> file() {
        return Optional.ofNullable(connections.file());
    }

    /** Runs one statement with a {@code ?} for each argument, and returns the number of rows it changed. */
    public long execute(String sql, @Nullable Object... arguments) {
        return new Statements(connections).execute(sql, arguments);
    }

    /** Runs one statement with a {@code ?} for each argument, and returns its rows by column name. */
    public List<Map<String, Object>> query(String sql, @Nullable Object... arguments) {
        return new Statements(connections).query(sql, arguments);
    }

    /** Runs work in one write transaction, which rolls back if it throws. Transactions nest. */
    public <R extends @Nullable Object> R inTransaction(Supplier<R> work) {
        return connections.write(session -> work.get());
    }

    /** Like {@link #inTransaction(Supplier)}, for work with no result. */
    public void inTransaction(Runnable work) {
        inTransaction(() -> {
            work.run();
            return true;
        });
    }

    /** Shows the SQL of each statement, without its arguments, to a listener. Null removes the listener. */
    public void trace(@Nullable Consumer<String> listener) {
        connections.trace(listener);
    }

    /** The manager with which Spring's {@code @Transactional} and {@code TransactionTemplate} reach this database. */
    public PlatformTransactionManager transactionManager() {
        return transactionManager;
    }

    /** Gives ModelStore's other packages the machinery behind this database. Not part of the API. */
    public <T> T unwrap(Class<T> internalType) {
        return internalType.cast(connections);
    }

    /** Closes every connection. An in-memory database is gone afterwards. */
    @Override
    public void close() {
        connections.close();
    }
}
