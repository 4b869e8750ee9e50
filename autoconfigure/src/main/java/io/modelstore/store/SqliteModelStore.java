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
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.id.IdForm;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.schema.internal.sqlite.Migrations;
import io.modelstore.schema.internal.sqlite.SqliteSchemaEditor;
import io.modelstore.schema.internal.update.Schemas;
import io.modelstore.store.internal.BulkSave;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.StoreContext;
import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.cost.SlowQueries;
import io.modelstore.store.internal.lifecycle.Lifecycles;
import io.modelstore.store.internal.sql.Engine;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sqlite.SqliteDialect;
import io.modelstore.store.internal.sqlite.SqliteWriteLocks;
import io.modelstore.store.internal.sqlite.usersql.SqliteUserSql;
import io.modelstore.store.internal.write.Mover;
import io.modelstore.store.internal.write.SaveRules;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@link ModelStore} on a SQLite {@link Database}. It owns no resources: close the database. */
public final class SqliteModelStore implements ModelStore {

    private final Database database;
    private final Connections connections;
    private final StoreContext context;
    private final Migrations migrations;
    private final Map<Class<?>, DefaultModelTable<?>> byClass = new ConcurrentHashMap<>();
    private final Map<TableMapping<?>, DefaultModelTable<?>> byMapping = new ConcurrentHashMap<>();

    /** A store with the default settings. */
    public SqliteModelStore(Database database) {
        this(database, StoreSettings.defaults());
    }

    /** A store with these settings. Their pending migrations run now. */
    public SqliteModelStore(Database database, StoreSettings settings) {
        this.database = database;
        this.connections = database.unwrap(Connections.class);
        Models models = new Models(
                settings.customizers,
                settings.converters,
                settings.maxDepth,
                new Jpa(settings.jpaAnnotations, settings.attributeConverters),
                idFormOf(connections, settings.schema),
                new LossWarnings(settings.strict));
        Engine engine = engineOf(database);
        this.context = new StoreContext(
                engine,
                models,
                new Schemas(
                        connections,
                        new SqliteSchemaEditor(database),
                        models,
                        settings.schema,
                        new Mover(engine, models)),
                new Lifecycles(models, settings.beans),
                new SaveRules(models, settings.validator, settings.sharedSaves),
                new SlowQueries(settings.slowQuery),
                settings.listener);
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

    private Engine engineOf(Database database) {
        SqlDialect dialect = new SqliteDialect();
        return new Engine(
                database.unwrap(Connections.class),
                ((StoreTransactionManager) database.transactionManager()).joiningHosts(),
                dialect,
                new SqliteWriteLocks(),
                new SqliteUserSql(dialect.keyLists(), this::legacyModelOf));
    }

    private Optional<EntityType> legacyModelOf(String table) {
        return byMapping.values().stream()
                .flatMap(known -> known.legacyModelOf(table).stream())
                .findFirst();
    }

    @Override
    public <T> T save(T model) {
        return tableOf(model).save(model);
    }

    @Override
    public <T> List<T> saveAll(Iterable<T> models) {
        return BulkSave.run(models, this::tableOf, SaveCall.SAVE);
    }

    @SuppressWarnings("unchecked")
    private <T> DefaultModelTable<T> tableOf(T model) {
        return (DefaultModelTable<T>)
                table(DefaultModelTable.requireModel(model).getClass());
    }

    @Override
    public <T> Optional<T> resolve(Ref<T> ref) {
        required(ref, "ref", "a Ref to a saved model");
        return table(ref.mapping()).findById(ref.id());
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> ModelTable<T> table(Class<T> type) {
        DefaultModelTable<?> known = byClass.get(required(type, "type", "the class of a model"));
        return (ModelTable<T>)
                (known != null ? known : byClass.computeIfAbsent(type, key -> mapped(TableMapping.of(key))));
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> ModelTable<T> table(TableMapping<T> mapping) {
        return (ModelTable<T>) mapped(required(mapping, "mapping", "a TableMapping"));
    }

    private DefaultModelTable<?> mapped(TableMapping<?> mapping) {
        return byMapping.computeIfAbsent(mapping, key -> new DefaultModelTable<>(context, key));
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
