package io.modelstore.store;

import static io.modelstore.internal.Arguments.required;

import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.TableMapping;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.mapping.internal.id.IdForm;
import io.modelstore.schema.internal.postgres.PostgresMigrations;
import io.modelstore.schema.internal.postgres.PostgresSchemaEditor;
import io.modelstore.store.internal.ModelTables;
import io.modelstore.store.internal.copy.LoggedCopy;
import io.modelstore.store.internal.copy.postgres.PostgresSource;
import io.modelstore.store.internal.copy.postgres.PostgresTarget;
import io.modelstore.store.internal.copy.sqlite.SqliteFiles;
import io.modelstore.store.internal.postgres.PostgresDialect;
import io.modelstore.store.internal.postgres.PostgresUserSql;
import io.modelstore.store.internal.postgres.PostgresWriteLocks;
import io.modelstore.store.internal.sql.Engine;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.PlatformTransactionManager;

/**
 * The {@link ModelStore} on PostgreSQL. It joins any Spring transaction on its {@link DataSource}, which should be a pool,
 * and keeps its tables in the connections' current schema. It owns no resources: close the pool.
 */
public final class PostgresModelStore implements ModelStore {

    private final PostgresTransactions transactions;
    private final PostgresSchemaEditor editor;
    private final ModelTables tables;
    private final PostgresMigrations migrations;
    private final boolean strict;

    /** A store with the default settings. */
    public PostgresModelStore(DataSource dataSource) {
        this(dataSource, StoreSettings.defaults());
    }

    /** A store with these settings. Their pending migrations run now. */
    public PostgresModelStore(DataSource dataSource, StoreSettings settings) {
        this(dataSource, settings, ConnectionSettings.defaults());
    }

    /** The same, with a busy timeout or read-only. The other connection settings are SQLite's. */
    public PostgresModelStore(DataSource dataSource, StoreSettings settings, ConnectionSettings connection) {
        required(dataSource, "dataSource", "a pool of connections to PostgreSQL");
        required(settings, "settings", "StoreSettings.defaults(), or a changed copy");
        required(connection, "connection", "ConnectionSettings.defaults(), or a changed copy");
        this.transactions = PostgresTransactions.of(dataSource, connection);
        transactions.setWriteMode(settings.writes);
        Engine engine = new Engine(
                transactions,
                transactions.transactionManager().joiningHosts(),
                new PostgresDialect(),
                new PostgresWriteLocks(),
                new PostgresUserSql(transactions));
        this.editor = new PostgresSchemaEditor(settings.rollBack);
        this.tables = Wiring.tables(settings, IdForm.VALUES, engine, editor);
        this.strict = settings.strict;
        this.migrations = new PostgresMigrations(transactions, settings.migrations, settings.schema);
        migrations.runPending();
    }

    /** For {@code @Transactional} and {@code TransactionTemplate}. A {@code JdbcTemplate} on the data source joins in. */
    public PlatformTransactionManager transactionManager() {
        return transactions.transactionManager();
    }

    /** Gives the library's other parts the internals of this store. */
    public <T> T unwrap(Class<T> type) {
        if (!type.isInstance(transactions)) {
            throw new InvalidDataAccessApiUsageException("A store does not wrap a " + type.getName() + ".");
        }
        return type.cast(transactions);
    }

    @Override
    public <T> ModelTable<T> table(Class<T> type) {
        return tables.of(type);
    }

    @Override
    public <T> ModelTable<T> table(TableMapping<T> mapping) {
        return tables.of(mapping);
    }

    @Override
    public <R extends @Nullable Object> R inTransaction(Supplier<R> work) {
        return transactions.transactionManager().inTransaction(work);
    }

    @Override
    public <T> T save(T model) {
        return tables.ofModel(model).save(model);
    }

    @Override
    public <T> List<T> saveAll(Iterable<T> models) {
        return tables.saveAll(models);
    }

    @Override
    public <T> Optional<T> resolve(Ref<T> ref) {
        return tables.resolve(ref);
    }

    /** Writes every table of the schema to a SQLite file, from one snapshot, and compares every row. */
    @Override
    public void saveTo(Path file) {
        required(file, "file", "the path to write to");
        transactions.read(session -> SqliteFiles.replace(file, PostgresSource.all(session), new LoggedCopy(strict)));
    }

    /**
     * Replaces the store's tables with those of a SQLite file, in one transaction, and compares every row. A table that
     * is neither a model's nor in the file stays.
     */
    @Override
    public void loadFrom(Path file) {
        required(file, "file", "the path to read from");
        SqliteFiles.read(file, source -> PostgresTarget.replace(transactions, source, new LoggedCopy(strict)));
        editor.forgetTables();
        migrations.runPending();
    }
}
