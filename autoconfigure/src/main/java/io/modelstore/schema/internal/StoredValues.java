package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.convert.JsonTree;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a property as JSON by what the file records of it, with no class, following its references if asked. */
final class StoredValues {

    private final Session session;
    private final Models models;
    private final Map<String, List<StoredField>> recorded = new HashMap<>();
    private final Map<String, ValueShape> shapes = new HashMap<>();

    StoredValues(Session session, Models models) {
        this.session = session;
        this.models = models;
    }

    /** A link: its map key, and the target's key parts or nothing. */
    record Link(@Nullable Object mapKey, List<Object> key) {}

    /**
     * The links of one row; null for a null reference or collection. The parts of a key come in the order asked for,
     * which need not be that of the columns.
     */
    @Nullable
    List<Link> links(String table, StoredField field, long rowId, List<String> targetId) {
        if (!field.hasLinks()) {
            List<@Nullable Object> key =
                    columns(table, field.withColumns(inOrder(field.columns(), field.name(), targetId)), rowId);
            return key.contains(null) ? null : List.of(new Link(null, List.copyOf(key)));
        }
        List<String> id = primaryKey(session, table);
        List<String> holder = inOrder(linkColumns(session, field.links(table), "holder"), "holder", id);
        List<String> target = inOrder(linkColumns(session, field.links(table), "target"), "target", targetId);
        List<Link> links = session.list(
                "SELECT l.key, " + qualifyAll("l", target) + " FROM " + quote(table) + " AS t JOIN "
                        + quote(field.links(table)) + " AS l ON (" + qualifyAll("l", holder) + ") = ("
                        + qualifyAll("t", id) + ") WHERE t._rowid_ = ? ORDER BY l.position",
                row -> {
                    List<@Nullable Object> values = Arrays.asList(ResultSets.row(row, 1 + target.size()));
                    List<@Nullable Object> key = values.subList(1, values.size());
                    return new Link(values.get(0), key.contains(null) ? List.of() : List.copyOf(key));
                },
                rowId);
        return links.isEmpty() && columns(table, field, rowId).get(0) == null ? null : links;
    }

    static List<String> primaryKey(Session session, String table) {
        return session.list(
                "SELECT name FROM pragma_table_info(?) WHERE pk ORDER BY pk", row -> row.getString(1), table);
    }

    /** The columns of a link table that hold its "holder" or its "target". */
    static List<String> linkColumns(Session session, String links, String end) {
        return session.list(
                "SELECT name FROM pragma_table_info(?) WHERE name GLOB ? ORDER BY cid",
                row -> row.getString(1),
                links,
                end + "*");
    }

    /** Columns that refer to a compound id, in the order of its parts if they are named after those. */
    static List<String> inOrder(List<String> columns, String prefix, List<String> id) {
        List<String> named = id.stream().map(part -> prefix + "_" + part).toList();
        return StoredTable.folded(named).equals(StoredTable.folded(columns)) ? named : columns;
    }

    /** The property of one row. A reference gives its target if that is to be embedded, and else its id. */
    @Nullable
    Object tree(String table, StoredField field, long rowId, boolean embed, int depth) {
        if (!field.refers()) {
            return tree(field, columns(table, field, rowId).get(0));
        }
        List<StoredField> target = recordOf(field.target());
        List<Link> links = links(table, field, rowId, StoredField.idNames(target));
        if (links == null) {
            return null;
        }
        Map<String, @Nullable Object> byKey = new LinkedHashMap<>();
        List<@Nullable Object> elements = new ArrayList<>();
        for (Link link : links) {
            Object element = link.key.isEmpty()
                    ? null
                    : embed ? model(field.target(), link.key, depth + 1) : id(field.target(), link.key);
            elements.add(element);
            byKey.put(String.valueOf(link.mapKey), element);
        }
        return field.role() == Role.ONE ? elements.get(0) : field.role() == Role.MAP ? byKey : elements;
    }

    @Nullable
    Object tree(StoredField field, @Nullable Object stored) {
        return field.json() && stored != null
                ? JsonTree.parse(models.shapes().json().mapper(), stored.toString())
                : JsonTree.ofScalar(stored, field.shape().path("kind").asString(""));
    }

    /** The shape of what {@link #tree} gives. */
    ValueShape shape(StoredField field, boolean embed) {
        if (!field.refers()) {
            return ValueShape.fromJson(field.shape());
        }
        ValueShape element = embed ? modelShape(field.target()) : ValueShape.any();
        return field.role() == Role.ONE
                ? element
                : ValueShape.container(field.role().name().toLowerCase(Locale.ROOT), element);
    }

    private ValueShape modelShape(String table) {
        ValueShape known = shapes.get(table);
        if (known != null) {
            return known;
        }
        ValueShape shape = new ValueShape(ValueShape.OBJECT);
        shapes.put(table, shape);
        for (StoredField field : fields(table)) {
            if (field.path().size() == 1 && field.role() != Role.PRESENCE && field.role() != Role.SUBTYPE) {
                shape.parts.put(field.path().get(0), shape(field, field.loaded()));
            }
        }
        return shape;
    }

    private Map<String, @Nullable Object> model(String table, List<Object> key, int depth) {
        List<String> id = idFields(table).map(StoredField::name).toList();
        List<Long> rowIds = session.list(
                "SELECT _rowid_ FROM " + quote(table) + " AS t WHERE (" + qualifyAll("t", id) + ") = ("
                        + SqlText.placeholders(id.size()) + ")",
                row -> row.getLong(1),
                key.toArray());
        if (rowIds.isEmpty() || depth > Math.min(models.maxDepth(), 500)) {
            throw new BadValueException(
                    "it refers to " + table + " " + key + ", which is missing or nested too deeply");
        }
        Map<String, @Nullable Object> model = new LinkedHashMap<>();
        for (StoredField field : fields(table)) {
            Object value = tree(table, field, rowIds.get(0), field.loaded(), depth);
            put(model, field.path(), field.role() == Role.PRESENCE && value != null ? new LinkedHashMap<>() : value);
        }
        return model;
    }

    private @Nullable Object id(String table, List<Object> key) {
        Map<String, @Nullable Object> holder = new LinkedHashMap<>();
        Iterator<Object> parts = key.iterator();
        idFields(table).forEach(field -> put(holder, field.path(), tree(field, parts.next())));
        return holder.values().iterator().next();
    }

    /** Passes over what lies inside an unwrapped object that is null. */
    @SuppressWarnings("unchecked")
    private static void put(Map<String, @Nullable Object> object, List<String> path, @Nullable Object value) {
        String name = path.get(0);
        if (path.size() == 1) {
            object.put(name, value);
            return;
        }
        if (!object.containsKey(name)) {
            object.put(name, new LinkedHashMap<>());
        }
        if (object.get(name) instanceof Map<?, ?> inner) {
            put((Map<String, @Nullable Object>) inner, path.subList(1, path.size()), value);
        }
    }

    private Stream<StoredField> idFields(String table) {
        return fields(table).stream().filter(field -> field.role() == Role.ID);
    }

    private List<StoredField> fields(String table) {
        List<StoredField> fields = recordOf(table);
        if (fields.isEmpty()) {
            throw new BadValueException("it refers to " + table + ", a table that ModelStore did not create");
        }
        return fields;
    }

    private List<StoredField> recordOf(String table) {
        return recorded.computeIfAbsent(
                table,
                unseen -> Stream.ofNullable(StoredField.load(session, table))
                        .flatMap(List::stream)
                        .filter(field -> !field.retired())
                        .toList());
    }

    private List<@Nullable Object> columns(String table, StoredField field, long rowId) {
        return session.list(
                        "SELECT " + qualifyAll("t", field.columns()) + " FROM " + quote(table)
                                + " AS t WHERE t._rowid_ = ?",
                        row -> Arrays.asList(ResultSets.row(row, field.columns().size())),
                        rowId)
                .get(0);
    }
}
