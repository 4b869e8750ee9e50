package io.modelstore.schema.internal;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What the file records of one property of a table. Its JSON is part of the file format.
 *
 * @param name the column's name, or the stem of several
 * @param role what it is
 * @param path where it would stand in the model's JSON
 * @param columns its columns in the model's table
 * @param json whether a value's column holds JSON text
 * @param shape the structure of a value, or of a map's keys; see {@link ValueShape#toJson()}
 * @param target the table that it refers to, or nothing
 * @param loaded whether the targets are part of the model, and not a Ref or a way back
 * @param retired whether the class no longer has it
 * @param formerly the names it had before
 * @param owned true if the targets are deleted with their holder, else null
 * @param version true if it is the model's version, else null
 * @param mappedAs the target's {@code @MappedBy} collection that is the other end of it, or null
 */
record StoredField(
        String name,
        Role role,
        List<String> path,
        List<String> columns,
        boolean json,
        JsonNode shape,
        String target,
        boolean loaded,
        boolean retired,
        List<String> formerly,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean owned,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean version,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String mappedAs) {

    enum Role {
        ID,
        SUBTYPE,
        VALUE,
        /** Tells an unwrapped object that is there from one that is null. */
        PRESENCE,
        ONE,
        LIST,
        SET,
        MAP
    }

    /** A column that the file has but does not record, and so may hold anything. */
    static StoredField unknown(String column, boolean json) {
        return new StoredField(
                column,
                Role.VALUE,
                List.of(column),
                List.of(column),
                json,
                ValueShape.any().toJson(),
                "",
                false,
                false,
                List.of(),
                null,
                null,
                null);
    }

    boolean refers() {
        return !target.isEmpty();
    }

    boolean hasLinks() {
        return refers() && role != Role.ONE;
    }

    String links(String table) {
        return table + "_" + name;
    }

    /** Whether the two keep their data in the same form. */
    boolean isStoredLike(StoredField other) {
        return role == other.role
                && columns.size() == other.columns.size()
                && json == other.json
                && shape.equals(other.shape)
                && target.equalsIgnoreCase(other.target)
                && loaded == other.loaded;
    }

    StoredField with(boolean isRetired, List<String> formerNames) {
        return new StoredField(
                name,
                role,
                path,
                columns,
                json,
                shape,
                target,
                loaded,
                isRetired,
                formerNames,
                owned,
                version,
                mappedAs);
    }

    /** The recorded fields of a table, or null if it has no record. */
    static @Nullable List<StoredField> load(Session session, String table) {
        String json = session.hasTable("_modelstore_tables")
                ? session.text("SELECT shape FROM _modelstore_tables WHERE name = ?", table)
                : null;
        try {
            return json == null ? null : List.of(JsonMapper.shared().readValue(json, StoredField[].class));
        } catch (JacksonException e) {
            throw new DatabaseFileException(
                    "The record of table " + table + " in _modelstore_tables is damaged.", "Restore a backup.", e);
        }
    }

    static void save(Session session, String table, List<StoredField> fields) {
        FormatVersion.stamp(session);
        session.execute(
                "CREATE TABLE IF NOT EXISTS _modelstore_tables (name TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, shape TEXT NOT NULL)");
        session.update(
                "INSERT OR REPLACE INTO _modelstore_tables VALUES (?, ?)",
                table,
                JsonMapper.shared().writeValueAsString(fields));
    }
}
