package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What change planning asks of a database engine: to describe its tables and to change their structure. The shared code
 * reads and moves the rows itself. Names ignore case, and every change is made in the session's transaction.
 */
public interface SchemaEditor {

    /** The table as it stands, or nothing if there is none of this name. */
    Optional<TableDescription> describe(Session session, String table);

    /** A table's name as the database spells it, if the table exists and SQL must spell it just so. */
    default Optional<String> exactName(Session session, String table) {
        return Optional.empty();
    }

    /** Whether a table of which there is no record may have its names put in another case, as a class spells them. */
    default boolean mayRespell(Session session, String table) {
        return false;
    }

    /** The foreign keys of all tables that refer to this one, which need not exist. */
    List<ForeignKey> foreignKeysTo(Session session, String table);

    /** How a table that another program created keeps its values. Stops if it cannot hold the model. */
    LegacyTable legacyTable(Session session, EntityType entity, LossWarnings warnings);

    /** The full-text index of a model's table. */
    FullTextIndex searchIndex(EntityType entity);

    /** A value in stored form as an SQL constant, to compare with a {@link StoredColumn#value}. */
    String constant(@Nullable Object stored);

    /** A column that a table has now. */
    StoredColumn column(Session session, String table, String name);

    /** The first column of a field, as it will be once the table has its new structure. */
    StoredColumn column(EntityType entity, ModelField field);

    /** Whether a column that has a field's stored form can also keep its values, without being defined anew. */
    default boolean suits(Session session, EntityType entity, String column, ModelField field) {
        return true;
    }

    /** The columns by which a row is found again during a change, in a table whose id has these columns. */
    List<String> rowKey(List<String> idColumns);

    /** Adds to a plan the steps that the table's indexes need, full-text included. It only reads. */
    void planIndexes(Session session, TablePlan plan);

    /** Whether a write transaction should lock the schema and make plans. Where that lock costs nothing, it always does. */
    default boolean isWorthLocking(Session session, BooleanSupplier needsWork) {
        return true;
    }

    /** What this store knows of the changes that others make. */
    default OtherInstances otherInstances() {
        return OtherInstances.NONE;
    }

    /** Refuses a model whose columns the engine cannot tell apart. */
    default void requireUsableNames(Session session, EntityType entity) {}

    /** Keeps other processes from changing the schema until the write transaction ends. */
    void lockSchema(Session session);

    /** Keeps them from a table whose rows a plan is about to rely on, unless {@link #lockSchema} has done so. */
    default void lockTable(Session session, String table, boolean valuesMayChange) {}

    /** Keeps the data as it was before this transaction, which is about to rewrite some. */
    void takeSafetyCopy(Session session);

    /**
     * Gives the tables their new structure, has the values carried over, and then makes the indexes and saves the
     * records.
     */
    void apply(Session session, List<TablePlan> plans, Runnable carryValues);

    /** Writes what {@link TableRecords} reads. */
    void saveRecord(Session session, String table, List<StoredField> fields);

    /** Renames columns all at once, so that one may take the name that another gives up. */
    void renameColumns(Session session, String table, Map<String, String> newNames);

    /** Renames tables all at once. Their records and the foreign keys to them follow; our own indexes may be dropped. */
    void renameTables(Session session, Map<String, String> newNames);

    /** Drops a table with its record and its full-text index. */
    void dropTable(Session session, String table);

    /** Adds a field with the columns and the link table of another, but with no foreign key to the targets. */
    void addFieldLike(Session session, String table, StoredField original, StoredField added);

    void dropColumn(Session session, String table, String column);

    /** Runs statements that break the foreign keys to a table on the way, and leave them whole in the end. */
    void withDeferredForeignKeys(Session session, String table, Runnable work);
}
