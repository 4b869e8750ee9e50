package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static java.util.Objects.requireNonNull;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.Session;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** Reads what {@code _modelstore_tables} records of each table. {@link SchemaEditor#saveRecord} writes it. */
public final class TableRecords {

    private TableRecords() {}

    /** The recorded fields of a table, or null if it has no record. */
    public static @Nullable List<StoredField> load(Session session, String table) {
        if (!session.hasTable("_modelstore_tables")) {
            return null;
        }
        String json = session.text("SELECT shape FROM _modelstore_tables WHERE lower(name) = ?", fold(table));
        if (json == null) {
            return null;
        }
        try {
            return List.of(JsonMapper.shared().readValue(json, StoredField[].class));
        } catch (JacksonException e) {
            throw new DatabaseFileException(
                    "The record of table " + table + " in _modelstore_tables is damaged.", "Restore a backup.", e);
        }
    }

    /** The recorded fields of a table; none if it has no record. */
    public static Stream<StoredField> fieldsOf(Session session, String table) {
        return Stream.ofNullable(load(session, table)).flatMap(List::stream);
    }

    /** The records of all tables, by the tables' names. */
    public static Map<String, List<StoredField>> loadAll(Session session) {
        Map<String, List<StoredField>> tables = new LinkedHashMap<>();
        if (session.hasTable("_modelstore_tables")) {
            for (String table : session.list("SELECT name FROM _modelstore_tables", row -> row.getString(1))) {
                tables.put(table, requireNonNull(load(session, table)));
            }
        }
        return tables;
    }

    public static String toJson(List<StoredField> fields) {
        return JsonMapper.shared().writeValueAsString(fields);
    }
}
