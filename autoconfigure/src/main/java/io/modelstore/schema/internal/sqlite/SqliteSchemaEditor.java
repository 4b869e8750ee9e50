package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.database.Database;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.ColumnSource;
import io.modelstore.database.internal.catalog.IndexMetadata;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.FullTextIndex;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredColumn;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableDescription;
import io.modelstore.schema.internal.TableDescription.ColumnDescription;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.TableRecords;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Describes and changes SQLite's tables, by way of the table toolkit. */
public final class SqliteSchemaEditor implements SchemaEditor {

    private static final List<String> ROW_ID = List.of("_rowid_");

    private final Database database;
    private final Transactions transactions;

    public SqliteSchemaEditor(Database database) {
        this.database = database;
        this.transactions = database.unwrap(Transactions.class);
    }

    @Override
    public Optional<TableDescription> describe(Session session, String table) {
        if (!session.hasTable(table)) {
            return Optional.empty();
        }
        Catalog catalog = new Catalog(session);
        List<ColumnDescription> columns = catalog.columns(table).stream()
                .map(column -> new ColumnDescription(
                        column.name(), column.type(), storageOf(column.affinity()), column.generated()))
                .toList();
        List<List<String>> uniqueKeys = catalog.indexes(table).stream()
                .filter(index -> index.unique() && !index.partial())
                .map(IndexMetadata::columns)
                .toList();
        return Optional.of(new TableDescription(columns, catalog.primaryKey(table), uniqueKeys));
    }

    private static @Nullable StorageType storageOf(Affinity affinity) {
        return switch (affinity) {
            case INTEGER -> StorageType.INTEGER;
            case REAL -> StorageType.REAL;
            case TEXT -> StorageType.TEXT;
            case BLOB -> StorageType.BLOB;
            case ANY -> null;
        };
    }

    @Override
    public List<ForeignKey> foreignKeysTo(Session session, String table) {
        Catalog catalog = new Catalog(session);
        return catalog.children(table).stream()
                .flatMap(child -> catalog.foreignKeys(child).stream()
                        .filter(key -> Names.same(key.otherTable(), table))
                        .map(key -> new ForeignKey(child, key.columns(), key.otherTable(), key.otherColumns())))
                .toList();
    }

    @Override
    public LegacyTable legacyTable(Session session, EntityType entity, LossWarnings warnings) {
        return new LegacyTables(session, database.table(entity.table()), entity, warnings).describe();
    }

    @Override
    public FullTextIndex searchIndex(EntityType entity) {
        return new Fts5Index(transactions, entity);
    }

    @Override
    public String constant(@Nullable Object stored) {
        return TableDdl.constant(stored);
    }

    @Override
    public StoredColumn column(Session session, String table, String name) {
        return new SqliteColumn(name);
    }

    @Override
    public StoredColumn column(EntityType entity, ModelField field) {
        return new SqliteColumn(field.stored().columns().get(0));
    }

    /** In a table that another program filled, a primary key may be null, or text that does not read back the same. */
    @Override
    public List<String> rowKey(List<String> idColumns) {
        return ROW_ID;
    }

    @Override
    public void planIndexes(Session session, TablePlan plan) {
        indexesOf(session, plan).describe();
    }

    @Override
    public void lockSchema(Session session) {
        // A write transaction holds the file's only write lock from its start.
    }

    @Override
    public void takeSafetyCopy(Session session) {
        SafetyCopy.take(database, session);
    }

    @Override
    public void apply(Session session, List<TablePlan> plans, Runnable carryValues) {
        plans.forEach(plan -> indexesOf(session, plan).dropObsolete());
        plans.forEach(plan -> new TableChanger(session, database, plan).changeStructure());
        plans.forEach(plan -> plan.joins.forEach(relation -> JoinDdl.create(session, plan.entity, relation)));
        carryValues.run();
        for (TablePlan plan : plans) {
            Indexes indexes = indexesOf(session, plan);
            indexes.dropObsolete();
            indexes.createMissing();
            if (plan.record != null) {
                saveRecord(session, plan.entity.table(), plan.record);
            }
        }
    }

    private Indexes indexesOf(Session session, TablePlan plan) {
        return new Indexes(session, plan, new Fts5Index(transactions, plan.entity));
    }

    @Override
    public void saveRecord(Session session, String table, List<StoredField> fields) {
        FormatVersion.stamp(session);
        session.execute(
                "CREATE TABLE IF NOT EXISTS _modelstore_tables (name TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, shape TEXT NOT NULL)");
        session.update("INSERT OR REPLACE INTO _modelstore_tables VALUES (?, ?)", table, TableRecords.toJson(fields));
    }

    @Override
    public void renameColumns(Session session, String table, Map<String, String> newNames) {
        new Renamer(session, database).columns(table, newNames);
    }

    @Override
    public void renameTables(Session session, Map<String, String> newNames) {
        newNames.keySet().forEach(table -> SearchTables.dropAll(session, table));
        // SQLite turns the foreign keys to the new name, and the toolkit moves the table's record.
        new Renamer(session, database).tables(newNames);
    }

    @Override
    public void dropTable(Session session, String table) {
        SearchTables.dropAll(session, table);
        database.table(table).drop();
    }

    @Override
    public void addFieldLike(Session session, String table, StoredField original, StoredField added) {
        CreateTableStatement source = sourceOf(session, table);
        for (int i = 0; i < original.columns().size(); i++) {
            ColumnSource column = source.find(original.columns().get(i)).orElseThrow();
            String fallback = column.clauses.stream()
                    .filter(clause -> clause.kind().equals("default"))
                    .map(clause -> " " + clause.sql())
                    .collect(joining());
            session.execute("ALTER TABLE " + quote(table) + " ADD COLUMN "
                    + quote(added.columns().get(i)) + " " + column.type + fallback);
        }
        if (original.hasLinks()) {
            CreateTableStatement links = sourceOf(session, original.links(table));
            session.execute(links.sql(
                    added.links(table),
                    clause -> !clause.isForeignKey() || clause.columns().get(0).startsWith("holder")));
        }
    }

    private static CreateTableStatement sourceOf(Session session, String table) {
        return CreateTableStatement.parse(requireNonNull(new Catalog(session).sql("table", table)));
    }

    @Override
    public void dropColumn(Session session, String table, String column) {
        session.execute("ALTER TABLE " + quote(table) + " DROP COLUMN " + quote(column));
    }

    @Override
    public void withDeferredForeignKeys(Session session, String table, Runnable work) {
        long deferred = session.number("PRAGMA defer_foreign_keys");
        session.execute("PRAGMA defer_foreign_keys = 1");
        try {
            work.run();
        } finally {
            session.execute("PRAGMA defer_foreign_keys = " + deferred);
        }
    }
}
