package io.modelstore.database;

import static io.modelstore.internal.Arguments.required;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.spring.StoreTransactionManager;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.connection.internal.sqlite.jdbc.JoiningDataSource;
import io.modelstore.connection.internal.sqlite.search.SearchText;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.Dump;
import io.modelstore.database.internal.ddl.Counts;
import io.modelstore.database.internal.ddl.ForeignKeys;
import io.modelstore.database.internal.search.Bm25;
import io.modelstore.database.internal.sql.SqlLiterals;
import io.modelstore.database.internal.statement.FunctionAdapter;
import io.modelstore.database.internal.statement.RawQueries;
import io.modelstore.database.internal.statement.Statements;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;

/** A SQLite database, in a file or in memory. Safe for use by many threads; calls join the thread's transaction. */
public final class Database implements AutoCloseable {

    final Connections connections;
    private final Statements statements;
    private final DataSource dataSource;
    private final StoreTransactionManager transactionManager;

    private Database(@Nullable Path file, ConnectionSettings settings) {
        this.connections = new Connections(file, settings);
        this.statements = new Statements(connections);
        this.dataSource = new JoiningDataSource(connections);
        connections.setUpEach(FunctionAdapter.deterministicRegistration(Bm25.NAME, 1, Bm25::rank));
        this.transactionManager = new StoreTransactionManager(connections);
    }

    /** Opens a file, creating it and its folders if they are missing. */
    public static Database open(Path file) {
        return open(file, ConnectionSettings.defaults());
    }

    /** Opens a file with these settings. */
    public static Database open(Path file, ConnectionSettings settings) {
        return new Database(requireNonNull(file, "file"), settings);
    }

    /** Deletes a file, with all its data, and opens a new empty one in its place. Nothing else may have it open. */
    public static Database recreate(Path file) {
        if (Files.isRegularFile(file)) {
            try (Database empty = inMemory()) {
                Backups.saveTo(empty.connections, file);
            }
        }
        return open(file);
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

    /** The table of this name, which need not exist yet. */
    public Table table(String name) {
        return new Table(this, name, new WriteOptions());
    }

    /** The view of this name, which need not exist yet. */
    public View view(String name) {
        return new View(this, name);
    }

    /** All tables but SQLite's own, oldest first. */
    public List<Table> tables() {
        return inspect(catalog -> catalog.names("table")).stream()
                .map(this::table)
                .toList();
    }

    /** All views. */
    public List<View> views() {
        return inspect(catalog -> catalog.names("view")).stream()
                .map(this::view)
                .toList();
    }

    /** All triggers. */
    public List<TriggerInfo> triggers() {
        return ApiTypes.map(inspect(Catalog::triggers), ApiTypes::toApi);
    }

    /**
     * Runs one statement, and returns the number of rows it changed. Give a value for each {@code ?}, or one Map for
     * {@code :names}.
     */
    public long execute(String sql, @Nullable Object... arguments) {
        return statements.execute(sql, arguments);
    }

    /** Runs several statements, all or nothing. Their own BEGIN and COMMIT are passed over. */
    public void executeScript(String sql) {
        statements.executeScript(sql);
    }

    /**
     * Runs one statement, and returns its rows. Values are Long, Double, String, byte[] or null. A repeated column name
     * gets the ending {@code _2}, {@code _3} and so on.
     */
    public List<Map<String, Object>> query(String sql, @Nullable Object... arguments) {
        return statements.query(sql, arguments);
    }

    /**
     * Like {@link #query}, in bounded memory. The statement runs to its end at once and a large result waits in a
     * temporary file, so the stream shows one state and holds no lock.
     */
    public Stream<Map<String, Object>> stream(String sql, @Nullable Object... arguments) {
        return statements.stream(sql, arguments);
    }

    /** Runs work in one write transaction, which rolls back if it throws. Transactions nest. */
    public <R extends @Nullable Object> R inTransaction(Supplier<R> work) {
        return transactionManager.inTransaction(work);
    }

    /** Like {@link #inTransaction(Supplier)}, for work with no result. */
    public void inTransaction(Runnable work) {
        required(work, "work", "the code to run in the transaction");
        inTransaction(() -> {
            work.run();
            return true;
        });
    }

    /** Makes another file's tables available to SQL as {@code alias.table}, on every connection. */
    public void attach(String alias, Path file) {
        connections.attach(alias, file);
    }

    /** Lets SQL on every connection call a function with so many arguments, or with any number if that is -1. */
    public void registerFunction(String name, int arity, SqlFunction function) {
        connections.setUpEach(FunctionAdapter.registration(name, arity, function::apply));
    }

    /** Registers a function whose result depends on its arguments alone, which indexes and generated columns need. */
    public void registerDeterministicFunction(String name, int arity, SqlFunction function) {
        connections.setUpEach(FunctionAdapter.deterministicRegistration(name, arity, function::apply));
    }

    /** Loads a native SQLite extension on every connection. */
    public void loadExtension(String library) {
        connections.loadExtension(library);
    }

    /** SpatiaLite's helpers. */
    public Spatial spatial() {
        return new Spatial(this);
    }

    /** The CREATE statements of everything in the database. */
    public String schema() {
        return connections.readOneStatement(session -> String.join(
                "\n",
                session.list("SELECT sql || ';' FROM sqlite_schema WHERE sql NOT NULL", row -> row.getString(1))));
    }

    /** Copies the database, as the calling thread sees it, to a file. An existing file is replaced atomically. */
    public void saveTo(Path file) {
        Backups.saveTo(connections, required(file, "file", "the path to write to"));
    }

    /**
     * Replaces the whole database with the content of a file, or changes nothing. The file is only read. Cannot run
     * inside a transaction. With a store on this database, prefer the store's {@code loadFrom}, which also runs the
     * migrations that the file lacks.
     */
    public void loadFrom(Path file) {
        Restores.loadFrom(connections, required(file, "file", "the path to read from"));
    }

    /** Writes the schema and all rows as SQL that {@link #executeScript} can run. */
    public void dump(Appendable out) {
        connections.read(session -> {
            new Dump(session, out).write();
            return true;
        });
    }

    /**
     * Reports each row in which this database, on the left, differs from another, by table and key. ModelStore's own
     * tables and search indexes are left out.
     */
    public void diff(Database other, Consumer<RowDifference> found) {
        connections.read(ours -> other.connections.read(theirs -> {
            Diff.run(this, other, found);
            return true;
        }));
    }

    /** A value as an SQL literal, for the few places that take no parameter. */
    public static String quote(@Nullable Object value) {
        return SqlLiterals.of(value);
    }

    /** A table's or column's name, quoted for SQL. */
    public static String quoteName(String name) {
        return SqlText.quote(name);
    }

    /** Text as a full-text query that finds its words and quoted phrases, and in which nothing else is syntax. */
    public static String quoteSearch(String text) {
        return SearchText.plain(text);
    }

    /** Indexes every foreign key that no index serves yet. */
    public void indexForeignKeys() {
        change(session -> new ForeignKeys(session).indexAll());
    }

    /** Has triggers keep the row count of every table in {@code _counts}. */
    public void enableCounts() {
        change(session -> new Counts(session).enableAll());
    }

    /** The row counts that triggers keep, by table. */
    public Map<String, Long> cachedCounts() {
        return connections.read(session -> new Counts(session).all());
    }

    /** Counts again the tables whose counts are kept. */
    public void resetCounts() {
        change(session -> new Counts(session).reset());
    }

    /** Gathers statistics for the query planner. */
    public void analyze() {
        execute("ANALYZE");
    }

    /** Gathers statistics on one table or index. */
    public void analyze(String name) {
        execute("ANALYZE " + SqlText.quote(name));
    }

    /** Gives unused space back to the disk. Cannot run inside a transaction. */
    public void vacuum() {
        execute("VACUUM");
    }

    /** Switches to write-ahead logging, which is the default and lets readers work beside the writer. */
    public void enableWal() {
        connections.setJournalMode("wal");
    }

    /** Switches to a rollback journal, until the file is next opened without a {@code journal_mode} pragma. */
    public void disableWal() {
        connections.setJournalMode("delete");
    }

    /** The journal mode, such as {@code wal}. */
    public String journalMode() {
        return connections.read(
                session -> requireNonNull(session.text("SELECT journal_mode FROM pragma_journal_mode")));
    }

    /** SQLite's version, such as {@code 3.53.4}. */
    public String sqliteVersion() {
        return connections.readOneStatement(session -> requireNonNull(session.text("SELECT sqlite_version()")));
    }

    /** Shows the SQL of each statement, without its arguments, to a listener. Null removes the listener. */
    public void trace(@Nullable Consumer<String> listener) {
        connections.trace(listener);
    }

    /** The manager with which Spring's {@code @Transactional} and {@code TransactionTemplate} reach this database. */
    public PlatformTransactionManager transactionManager() {
        return transactionManager;
    }

    /** Lets JDBC code, such as {@code JdbcClient}, join the thread's transaction. Outside of one, it holds the writer. */
    public DataSource dataSource() {
        return dataSource;
    }

    /** Gives ModelStore's other packages the machinery behind this database. Not part of the API. */
    public <T> T unwrap(Class<T> internalType) {
        return internalType.cast(internalType == RawQueries.class ? statements : connections);
    }

    /** Closes every connection. An in-memory database is gone afterwards. */
    @Override
    public void close() {
        connections.close();
    }

    void change(Consumer<Session> work) {
        connections.write(session -> {
            work.accept(session);
            return true;
        });
    }

    private <R> R inspect(Function<Catalog, R> question) {
        return connections.read(session -> question.apply(new Catalog(session)));
    }
}
