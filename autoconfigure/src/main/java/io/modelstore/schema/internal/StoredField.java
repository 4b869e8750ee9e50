package io.modelstore.schema.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
 * @param subtypes in a hierarchy, its path in each subtype that has it; null in an older record
 * @param constants for an enum that is an id or a map's key, each constant with its former names; null in an older record
 * @param namedTable on an id, true if the table is not named after its class, else null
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
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String mappedAs,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, List<String>> subtypes,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Map<String, List<String>> constants,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean namedTable) {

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
                null,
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
                && ValueShape.outline(shape).equals(ValueShape.outline(other.shape))
                && target.equalsIgnoreCase(other.target)
                && loaded == other.loaded;
    }

    /** Whether it tells the rows apart or holds them together, and is no value of the model's. */
    boolean isStructural() {
        return role == Role.ID || role == Role.SUBTYPE || role == Role.PRESENCE;
    }

    /** Whether a subtype has it, as far as the record tells. */
    boolean isIn(String subtype) {
        return subtypes == null || subtypes.containsKey(subtype);
    }

    List<String> pathIn(String subtype) {
        return subtypes == null ? path : subtypes.getOrDefault(subtype, path);
    }

    /** Whether it is the unwrapped object that another field stands directly in. */
    boolean encloses(StoredField other, String subtype) {
        List<String> inner = other.pathIn(subtype);
        return role == Role.PRESENCE && isIn(subtype) && pathIn(subtype).equals(inner.subList(0, inner.size() - 1));
    }

    /** Its columns under another name. Those of a compound reference keep their endings, whatever their order. */
    List<String> columnsAs(String newName) {
        return columns.stream()
                .map(column -> newName + column.substring(name.length()))
                .toList();
    }

    StoredField with(boolean isRetired, List<String> formerNames) {
        return copy(name, columns, target, isRetired, formerNames);
    }

    StoredField withShape(JsonNode newShape) {
        return new StoredField(
                name,
                role,
                path,
                columns,
                json,
                newShape,
                target,
                loaded,
                retired,
                formerly,
                owned,
                version,
                mappedAs,
                subtypes,
                constants,
                namedTable);
    }

    StoredField withColumns(List<String> newColumns) {
        return copy(name, newColumns, target, retired, formerly);
    }

    StoredField withTarget(String table) {
        return copy(name, columns, table, retired, formerly);
    }

    /** The same field under another name, which remembers this one. */
    StoredField renamed(String newName) {
        List<String> formerNames = Stream.concat(formerly.stream(), Stream.of(name))
                .filter(former -> !former.equals(newName))
                .distinct()
                .toList();
        return copy(newName, columnsAs(newName), target, retired, formerNames);
    }

    StoredField withSubtypes(@Nullable Map<String, List<String>> paths) {
        return withDetails(paths, constants, namedTable);
    }

    StoredField withDetails(
            @Nullable Map<String, List<String>> paths,
            @Nullable Map<String, List<String>> keyConstants,
            @Nullable Boolean isNamedTable) {
        return new StoredField(
                name,
                role,
                path,
                columns,
                json,
                shape,
                target,
                loaded,
                retired,
                formerly,
                owned,
                version,
                mappedAs,
                paths,
                keyConstants,
                isNamedTable);
    }

    private StoredField copy(
            String newName, List<String> newColumns, String newTarget, boolean isRetired, List<String> formerNames) {
        return new StoredField(
                newName,
                role,
                path,
                newColumns,
                json,
                shape,
                newTarget,
                loaded,
                isRetired,
                formerNames,
                owned,
                version,
                mappedAs,
                subtypes,
                constants,
                namedTable);
    }

    /** The records of all tables, by the tables' names. */
    static Map<String, List<StoredField>> loadAll(Session session) {
        Map<String, List<StoredField>> tables = new LinkedHashMap<>();
        if (session.hasTable("_modelstore_tables")) {
            for (String table : session.list("SELECT name FROM _modelstore_tables", row -> row.getString(1))) {
                tables.put(table, requireNonNull(load(session, table)));
            }
        }
        return tables;
    }

    /** The names of the id's parts among a table's fields, in order. */
    static List<String> idNames(List<StoredField> fields) {
        return fields.stream()
                .filter(field -> field.role == Role.ID && !field.retired)
                .map(StoredField::name)
                .toList();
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
