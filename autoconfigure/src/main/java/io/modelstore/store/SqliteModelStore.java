package io.modelstore.store;

import static io.modelstore.internal.Arguments.required;

import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.SchemaMode;
import io.modelstore.TableMapping;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.spring.StoreTransactionManager;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.database.Database;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.id.IdForm;
import io.modelstore.schema.internal.sqlite.Migrations;
import io.modelstore.schema.internal.sqlite.SqliteSchemaEditor;
import io.modelstore.store.internal.ModelTables;
import io.modelstore.store.internal.sql.Engine;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sqlite.SqliteDialect;
import io.modelstore.store.internal.sqlite.SqliteWriteLocks;
import io.modelstore.store.internal.sqlite.usersql.SqliteUserSql;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@link ModelStore} on a SQLite {@link Database}. It owns no resources: close the database. */
public final class SqliteModelStore implements ModelStore {

    private final Database database;
    private final Connections connections;
    private final ModelTables tables;
    private final Migrations migrations;

    /** A store with the default settings. */
    public SqliteModelStore(Database database) {
        this(database, StoreSettings.defaults());
    }

    /** A store with these settings. Their pending migrations run now. */
    public SqliteModelStore(Database database, StoreSettings settings) {
        this.database = database;
        this.connections = database.unwrap(Connections.class);
        IdForm ids = idFormOf(connections, settings.schema);
        this.tables = Wiring.tables(settings, ids, engine(), new SqliteSchemaEditor(database));
        this.migrations = new Migrations(database, settings.migrations, settings.schema);
        migrations.runPending();
    }

    /** A store that may not carry an older file over takes it as it is. */
    private static IdForm idFormOf(Connections connections, SchemaMode mode) {
        boolean mayChange = mode == SchemaMode.UPDATE && !connections.isReadOnly();
        if (mayChange || !connections.read(FormatVersion::predatesIdTypes)) {
            return IdForm.VALUES;
        }
        return IdForm.OBJECTS;
    }

    private Engine engine() {
        SqlDialect dialect = new SqliteDialect();
        return new Engine(
                connections,
                ((StoreTransactionManager) database.transactionManager()).joiningHosts(),
                dialect,
                new SqliteWriteLocks(),
                new SqliteUserSql(dialect.keyLists(), this::legacyModelOf));
    }

    private Optional<EntityType> legacyModelOf(String table) {
        return tables.legacyModelOf(table);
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
        return database.inTransaction(work);
    }

    @Override
    public void saveTo(Path file) {
        required(file, "file", "the path to write to");
        Backups.saveTo(connections, file);
    }

    @Override
    public void loadFrom(Path file) {
        required(file, "file", "the path to read from");
        Restores.loadFrom(connections, file);
        migrations.runPending();
    }
}
