package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.FullTextIndex;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.OtherInstances;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.StoredColumn;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableDescription;
import io.modelstore.schema.internal.TableDescription.ColumnDescription;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.TableRecords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Describes and changes PostgreSQL's tables, in the schema that the connection has as its current one. */
public final class PostgresSchemaEditor implements SchemaEditor {
    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");

    private final SettledTables settled;

    /** @param rollsBack whether a table is changed back for an earlier version of its class */
    public PostgresSchemaEditor(boolean rollsBack) {
        this.settled = new SettledTables(rollsBack);
    }

    @Override
    public OtherInstances otherInstances() {
        return settled;
    }

    /** For a store that replaces all of its tables. */
    public void forgetTables() {
        settled.forgetAll();
    }

    @Override
    public void requireUsableNames(Session session, EntityType entity) {
        Stream<String> recorded =
                TableRecords.fieldsOf(session, entity.table()).flatMap(field -> field.columns().stream());
        ReservedNames.requireDistinct(
                entity.table(),
                Stream.concat(entity.columnNames().stream(), recorded).toList());
    }

    @Override
    public Optional<TableDescription> describe(Session session, String table) {
        return CatalogTable.find(session, table).map(found -> describe(session, found));
    }

    private static TableDescription describe(Session session, CatalogTable table) {
        FullNames names = new FullNames(session);
        List<ColumnDescription> columns = table.columns().stream()
                .map(column -> new ColumnDescription(
                        names.of(column.name()), column.declaredType(), storageOf(column), column.generated()))
                .toList();

        List<String> primaryKey = List.of();
        List<List<String>> uniqueKeys = new ArrayList<>();
        for (CatalogTable.Index index : table.indexes(session)) {
            if (index.primary()) {
                primaryKey = names.of(index.keys());
            } else if (index.unique() && index.complete()) {
                uniqueKeys.add(names.of(index.keys()));
            }
        }
        return new TableDescription(columns, primaryKey, uniqueKeys);
    }

    @Override
    public Optional<String> exactName(Session session, String table) {
        return CatalogTable.find(session, table)
                .map(found -> found.name().equals(physical(table)) ? table : found.name());
    }

    @Override
    public boolean mayRespell(Session session, String table) {
        return FileNotes.isFromFile(session, CatalogTable.of(session, table));
    }

    private static @Nullable StorageType storageOf(CatalogColumn column) {
        // Only another program declares these, and for whole numbers too.
        if (column.declaredType().matches("numeric\\(\\d+,0\\)")) {
            return null;
        }
        return switch (column.baseType()) {
            case "boolean", "smallint", "integer", "bigint" -> StorageType.INTEGER;
            case "real", "double precision" -> StorageType.REAL;
            case "bytea" -> StorageType.BLOB;
            default -> StorageType.TEXT;
        };
    }

    @Override
    public List<ForeignKey> foreignKeysTo(Session session, String table) {
        FullNames names = new FullNames(session);
        return keysTo(session, table).stream()
                .map(key -> new ForeignKey(
                        names.of(key.table()), names.of(key.columns()), table, names.of(key.targetColumns())))
                .toList();
    }

    private static List<CatalogKey> keysTo(Session session, String table) {
        return CatalogTable.find(session, table).stream()
                .flatMap(found -> CatalogKey.to(session, found).stream())
                .filter(CatalogKey::local)
                .toList();
    }

    @Override
    public LegacyTable legacyTable(Session session, EntityType entity, LossWarnings warnings) {
        return ForeignTables.describe(session, entity);
    }

    @Override
    public FullTextIndex searchIndex(EntityType entity) {
        return new TextSearchIndex(entity);
    }

    @Override
    public String constant(@Nullable Object stored) {
        if (stored == null || PostgresColumn.UNSET_CHAR.equals(stored)) {
            return "NULL";
        }
        return literal(NativeWriter.inputText(stored));
    }

    @Override
    public StoredColumn column(Session session, String table, String name) {
        CatalogTable found = CatalogTable.of(session, table);
        return found.nativeColumn(name)
                .<StoredColumn>map(PostgresColumn::new)
                .orElseGet(() -> new UnknownColumn(found.column(name).orElseThrow()));
    }

    @Override
    public StoredColumn column(EntityType entity, ModelField field) {
        return new PostgresColumn(PostgresColumn.wantedFor(entity, field));
    }

    @Override
    public boolean suits(Session session, EntityType entity, String column, ModelField field) {
        NativeType wanted = PostgresColumn.wantedFor(entity, field).type();
        return CatalogTable.of(session, entity.table())
                .nativeColumn(column)
                .filter(present -> present.type() == wanted || ColumnChanges.widens(present.type(), wanted))
                .isPresent();
    }

    @Override
    public List<String> rowKey(List<String> idColumns) {
        return idColumns;
    }

    @Override
    public void planIndexes(Session session, TablePlan plan) {
        IdTypes.plan(session, plan);
        new PostgresIndexes(session, plan).describe();
        new TextSearchIndex(plan.entity).plan(session, plan);
    }

    @Override
    public boolean isWorthLocking(Session session, BooleanSupplier needsWork) {
        return SchemaLock.lookAhead(session, needsWork);
    }

    @Override
    public void lockSchema(Session session) {
        SchemaLock.take(session);
    }

    @Override
    public void lockTable(Session session, String table, boolean valuesMayChange) {
        if (valuesMayChange && session.hasTable(PostgresNames.READERS_GATE)) {
            // A new type makes the server write the table anew, and an older snapshot would then find it empty.
            session.execute("LOCK TABLE " + PostgresNames.READERS_GATE + " IN ACCESS EXCLUSIVE MODE");
        }
        session.execute("LOCK TABLE " + quote(table) + " IN ACCESS EXCLUSIVE MODE");
    }

    @Override
    public void takeSafetyCopy(Session session) {
        requireAllRowsInSight(session);
        warnOfNoCopy();
    }

    /** A conversion would miss the rows that others have committed since the transaction's snapshot. */
    private static void requireAllRowsInSight(Session session) {
        if (!"read committed".equals(session.text("SELECT current_setting('transaction_isolation')"))) {
            throw new SchemaMismatchException(
                    "A table must be converted for its class, which a REPEATABLE READ or SERIALIZABLE transaction cannot"
                            + " do, since it may not see all rows.",
                    "Use the model once outside of this transaction, or give it a repository, which does so at start-up.");
        }
    }

    static void warnOfNoCopy() {
        LOG.warn(
                "Stored data is about to be rewritten. If that fails, all of it is rolled back. If it succeeds, no copy"
                        + " of the old data is kept on PostgreSQL: only a backup of your own has it.");
    }

    @Override
    public void apply(Session session, List<TablePlan> plans, Runnable carryValues) {
        if (plans.stream().anyMatch(plan -> plan.rewritesData() || !plan.changes.isEmpty() || !plan.moves.isEmpty())) {
            requireAllRowsInSight(session);
        }
        try {
            applyAll(session, plans, carryValues);
        } catch (SchemaMismatchException explained) {
            throw explained;
        } catch (InvalidDataAccessResourceUsageException | DataIntegrityViolationException e) {
            throw refused(plans, e);
        }
    }

    /** The server's words name what is in the way, such as a view on a column, or a privilege that is missing. */
    private static SchemaMismatchException refused(List<TablePlan> plans, DataAccessException cause) {
        List<String> steps = plans.stream().flatMap(plan -> plan.steps.stream()).toList();
        // The details of any other failure may quote stored values.
        Throwable reason =
                cause instanceof InvalidDataAccessResourceUsageException ? cause.getMostSpecificCause() : cause;
        SchemaMismatchException refusal = new SchemaMismatchException(
                "The steps " + steps + " were rolled back. " + reason.getMessage(),
                "Add a JdbcMigration bean that removes what is in the way, or change the class back.");
        refusal.initCause(cause);
        return refusal;
    }

    private void applyAll(Session session, List<TablePlan> plans, Runnable carryValues) {
        List<PostgresTableChanger> changers = plans.stream()
                .map(plan -> new PostgresTableChanger(session, plan))
                .toList();
        boolean altersTables = plans.stream().anyMatch(plan -> !plan.create);
        if (altersTables) {
            runPendingChecks(session);
        }

        for (TablePlan plan : plans) {
            if (!plan.create) {
                settled.beforeChange(session, plan.entity.table());
                dropObsoleteIndexes(session, plan);
            }
        }
        changers.forEach(PostgresTableChanger::changeColumns);
        changers.forEach(PostgresTableChanger::addReferences);
        plans.forEach(plan -> plan.joins.forEach(relation -> PostgresJoins.create(session, plan.entity, relation)));

        carryValues.run();
        if (altersTables) {
            runPendingChecks(session);
        }

        for (TablePlan plan : plans) {
            if (!plan.create) {
                dropObsoleteIndexes(session, plan);
            }
            new PostgresIndexes(session, plan).createMissing();
            new TextSearchIndex(plan.entity).createIfMissing(session);
            if (plan.record != null) {
                replaceRecord(session, plan.entity.table(), plan.record);
            }
        }
    }

    private static void dropObsoleteIndexes(Session session, TablePlan plan) {
        new PostgresIndexes(session, plan).dropObsolete();
        new TextSearchIndex(plan.entity).dropObsolete(session, plan);
    }

    /** The server alters no table whose deferred keys are yet to be checked. */
    private static void runPendingChecks(Session session) {
        session.execute("SET CONSTRAINTS ALL IMMEDIATE");
        session.execute("SET CONSTRAINTS ALL DEFERRED");
    }

    @Override
    public void saveRecord(Session session, String table, List<StoredField> fields) {
        settled.beforeChange(session, table);
        replaceRecord(session, table, fields);
    }

    private void replaceRecord(Session session, String table, List<StoredField> fields) {
        settled.forget(session, table);
        PostgresTables.saveRecord(session, table, fields);
    }

    @Override
    public void renameColumns(Session session, String table, Map<String, String> newNames) {
        runPendingChecks(session);
        ColumnChanges.rename(session, table, newNames);
    }

    @Override
    public void renameTables(Session session, Map<String, String> newNames) {
        runPendingChecks(session);
        newNames.forEach((name, newName) -> {
            settled.beforeChange(session, name);
            settled.forget(session, name);
            settled.forget(session, newName);
        });
        PostgresTables.rename(session, newNames);
    }

    @Override
    public void dropTable(Session session, String table) {
        runPendingChecks(session);
        settled.forget(session, table);
        PostgresTables.drop(session, table);
    }

    @Override
    public void dropColumn(Session session, String table, String column) {
        ColumnChanges.drop(session, table, column);
    }

    @Override
    public void addFieldLike(Session session, String table, StoredField original, StoredField added) {
        runPendingChecks(session);
        CatalogTable found = CatalogTable.of(session, table);
        for (int i = 0; i < original.columns().size(); i++) {
            NativeColumn column = found.nativeColumn(original.columns().get(i)).orElseThrow();
            ColumnChanges.addLike(session, found, column, added.columns().get(i));
        }

        if (original.hasLinks()) {
            CatalogTable links = CatalogTable.of(session, original.links(table));
            String copy = quote(added.links(table));
            String key = quoteAll(describe(session, links).primaryKey());
            session.execute("CREATE TABLE " + copy + " (LIKE " + quote(links.name()) + ", PRIMARY KEY (" + key + "))");
            CatalogKey.of(session, links).stream()
                    .filter(reference -> reference.columns().get(0).startsWith("holder"))
                    .forEach(holder -> session.execute("ALTER TABLE " + copy + " ADD " + holder.definition()));
        }
    }

    /** Only a key that was declared so can be deferred, so they are dropped for the time. */
    @Override
    public void withDeferredForeignKeys(Session session, String table, Runnable work) {
        runPendingChecks(session);
        List<CatalogKey> keys = keysTo(session, table);
        keys.forEach(key -> key.drop(session));
        work.run();
        runPendingChecks(session);
        keys.forEach(key -> key.restore(session));
    }
}
