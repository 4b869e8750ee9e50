package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.List;
import java.util.Map;

/** Renames and drops whole tables, and keeps their records in {@code _modelstore_tables}. */
public final class PostgresTables {
    private static final String RECORDS = "_modelstore_tables";

    private PostgresTables() {}

    /** Writes what {@link TableRecords} reads. */
    public static void saveRecord(Session session, String table, List<StoredField> fields) {
        FormatVersion.stamp(session);
        // With the types that a load gives it, so that the statements that read it stay prepared.
        session.execute("CREATE TABLE IF NOT EXISTS " + RECORDS
                + " (name text COLLATE \"C\" NOT NULL PRIMARY KEY, shape text COLLATE \"C\" NOT NULL)");
        List<StoredField> before = TableRecords.load(session, table);
        if (before == null || !OlderClasses.stillFit(before, fields)) {
            ShapeMarks.drop(session, table);
        }
        deleteRecord(session, table);
        session.update("INSERT INTO " + RECORDS + " VALUES (?, ?)", table, TableRecords.toJson(fields));
        ShapeMarks.add(session, table);
    }

    static void drop(Session session, String table) {
        CatalogTable found = CatalogTable.of(session, table);
        session.execute("DROP TABLE " + quote(found.name()));
        ShapeMarks.drop(session, table);
        deleteRecord(session, table);
    }

    private static void deleteRecord(Session session, String table) {
        if (session.hasTable(RECORDS)) {
            session.update("DELETE FROM " + RECORDS + " WHERE lower(name) = ?", fold(table));
        }
    }

    /** Each goes by way of a third name, since it may take the place of another. Our indexes are named after them. */
    static void rename(Session session, Map<String, String> newNames) {
        List<String> tables = List.copyOf(newNames.keySet());
        for (int i = 0; i < tables.size(); i++) {
            PostgresIndexes.drop(session, CatalogTable.of(session, tables.get(i)), index -> true);
            ShapeMarks.drop(session, tables.get(i));
            rename(session, tables.get(i), "_modelstore_renamed_" + i);
        }
        for (int i = 0; i < tables.size(); i++) {
            String name = requireNonNull(newNames.get(tables.get(i)));
            Names.requireFreeForTable(session, tables.get(i), name);
            rename(session, "_modelstore_renamed_" + i, name);
            ShapeMarks.add(session, name);
        }
    }

    private static void rename(Session session, String table, String newName) {
        CatalogTable found = CatalogTable.of(session, table);
        session.execute("ALTER TABLE " + quote(found.name()) + " RENAME TO " + quote(newName));
        renameIndexes(session, found, newName);
        if (session.hasTable(RECORDS)) {
            session.update("UPDATE " + RECORDS + " SET name = ? WHERE lower(name) = ?", newName, fold(table));
        }
    }

    /** The server has named our keys and the search index after the table, and its errors would go on showing that name. */
    private static void renameIndexes(Session session, CatalogTable table, String newName) {
        for (CatalogTable.Index index : table.indexes(session)) {
            boolean isOurs = index.primary() || index.name().startsWith(table.name() + "__");
            if (!isOurs || !index.name().startsWith(table.name())) {
                continue;
            }

            String name =
                    quote(physical(newName + index.name().substring(table.name().length())));
            if (session.text("SELECT to_regclass(?::text)::text", name) == null) {
                session.execute("ALTER INDEX " + quote(index.name()) + " RENAME TO " + name);
            }
        }
    }
}
