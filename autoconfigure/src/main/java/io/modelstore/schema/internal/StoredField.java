package io.modelstore.schema.internal;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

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
 * @param order for an enum that does not sort as its text does, the stored names in order; else null
 */
public record StoredField(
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
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Boolean namedTable,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> order) {

    /** What a field is to its table. */
    public enum Role {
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
    public static StoredField unknown(String column, boolean json) {
        Builder field = new Builder(
                column, Role.VALUE, List.of(column), ValueShape.any().toJson());
        field.json = json;
        return field.build();
    }

    public boolean refers() {
        return !target.isEmpty();
    }

    public boolean hasLinks() {
        return refers() && role != Role.ONE;
    }

    public String links(String table) {
        return table + "_" + name;
    }

    /** Whether the two keep their data in the same form. */
    public boolean isStoredLike(StoredField other) {
        return role == other.role
                && columns.size() == other.columns.size()
                && json == other.json
                && ValueShape.outline(shape).equals(ValueShape.outline(other.shape))
                && target.equalsIgnoreCase(other.target)
                && loaded == other.loaded;
    }

    /** Whether it tells the rows apart or holds them together, and is no value of the model's. */
    @JsonIgnore
    public boolean isStructural() {
        return role == Role.ID || role == Role.SUBTYPE || role == Role.PRESENCE;
    }

    /** Whether a subtype has it, as far as the record tells. */
    public boolean isIn(String subtype) {
        return subtypes == null || subtypes.containsKey(subtype);
    }

    public List<String> pathIn(String subtype) {
        if (subtypes == null) {
            return path;
        }
        return subtypes.getOrDefault(subtype, path);
    }

    /** Whether it is the unwrapped object that another field stands directly in. */
    public boolean encloses(StoredField other, String subtype) {
        List<String> inner = other.pathIn(subtype);
        return role == Role.PRESENCE && isIn(subtype) && pathIn(subtype).equals(inner.subList(0, inner.size() - 1));
    }

    /** Its columns under another name. Those of a compound reference keep their endings, whatever their order. */
    public List<String> columnsAs(String newName) {
        return columns.stream()
                .map(column -> column.startsWith(name) ? newName + column.substring(name.length()) : column)
                .toList();
    }

    public StoredField asRetired() {
        return with(copy -> copy.retired = true);
    }

    public StoredField withFormerNames(List<String> names) {
        return with(copy -> copy.formerly = names);
    }

    public StoredField withShape(JsonNode newShape) {
        return with(copy -> copy.shape = newShape);
    }

    public StoredField withColumns(List<String> newColumns) {
        return with(copy -> copy.columns = newColumns);
    }

    public StoredField withTarget(String table) {
        return with(copy -> copy.target = table);
    }

    public StoredField withSubtypes(Map<String, List<String>> paths) {
        return with(copy -> copy.subtypes = paths);
    }

    /** The same field under another name, which remembers this one. */
    public StoredField renamed(String newName) {
        List<String> formerNames = Stream.concat(formerly.stream(), Stream.of(name))
                .filter(former -> !former.equals(newName))
                .distinct()
                .toList();
        return with(copy -> {
            copy.name = newName;
            copy.columns = columnsAs(newName);
            copy.formerly = formerNames;
        });
    }

    private StoredField with(Consumer<Builder> change) {
        Builder copy = toBuilder();
        change.accept(copy);
        return copy.build();
    }

    Builder toBuilder() {
        Builder copy = new Builder(name, role, path, shape);
        copy.columns = columns;
        copy.json = json;
        copy.target = target;
        copy.loaded = loaded;
        copy.retired = retired;
        copy.formerly = formerly;
        copy.owned = owned;
        copy.version = version;
        copy.mappedAs = mappedAs;
        copy.subtypes = subtypes;
        copy.constants = constants;
        copy.namedTable = namedTable;
        copy.order = order;
        return copy;
    }

    /** The names of the id's parts among a table's fields, in order. */
    public static List<String> idNames(List<StoredField> fields) {
        return fields.stream()
                .filter(field -> field.role == Role.ID && !field.retired)
                .map(StoredField::name)
                .toList();
    }

    /** The parts of a field while it is made or copied. It starts as one plain column. */
    static final class Builder {

        final Role role;
        final List<String> path;
        String name;
        List<String> columns;
        boolean json;
        JsonNode shape;
        String target = "";
        boolean loaded;
        boolean retired;
        List<String> formerly = List.of();

        @Nullable
        Boolean owned;

        @Nullable
        Boolean version;

        @Nullable
        String mappedAs;

        @Nullable
        Map<String, List<String>> subtypes;

        @Nullable
        Map<String, List<String>> constants;

        @Nullable
        Boolean namedTable;

        @Nullable
        List<String> order;

        Builder(String name, Role role, List<String> path, JsonNode shape) {
            this.name = name;
            this.role = role;
            this.path = path;
            this.columns = List.of(name);
            this.shape = shape;
        }

        StoredField build() {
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
                    subtypes,
                    constants,
                    namedTable,
                    order);
        }
    }
}
