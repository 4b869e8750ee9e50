package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.convert.JsonTree;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads a property as JSON by what the file records of it, with no class, following its references if asked. */
final class StoredValues {

    private final Session session;
    private final SchemaEditor editor;
    private final Models models;
    private final Map<String, List<StoredField>> recorded = new HashMap<>();
    private final Map<String, List<String>> primaryKeys = new HashMap<>();
    private final Map<String, LinkColumns> linkColumns = new HashMap<>();
    private final Map<List<String>, StoredColumn> columns = new HashMap<>();
    private final Map<String, ValueShape> shapes = new HashMap<>();

    /** It remembers what it learns of the tables, and so serves only until they change. */
    StoredValues(Session session, SchemaEditor editor, Models models) {
        this.editor = editor;
        this.session = session;
        this.models = models;
    }

    /** One row of a table, with the condition on {@code t} that finds it and that condition's arguments. */
    record Row(String table, String condition, List<@Nullable Object> key) {}

    /** A link: its map key, and the target's key parts or nothing. */
    record Link(@Nullable Object mapKey, List<Object> key) {}

    /**
     * The links of one row; null for a null reference or collection. The parts of a key come in the order asked for,
     * which need not be that of the columns.
     */
    @Nullable
    List<Link> links(Row row, StoredField field, List<String> targetId) {
        if (!field.hasLinks()) {
            List<@Nullable Object> key = keyIn(row, LinkColumns.inOrder(field.columns(), field.name(), targetId));
            if (key.contains(null)) {
                return null;
            }
            return List.of(link(null, key));
        }
        List<String> id = primaryKey(row.table);
        String linkTable = field.links(row.table);
        LinkColumns ends = linkColumns
                .computeIfAbsent(linkTable, unseen -> LinkColumns.read(session, linkTable))
                .inOrderOf(id, targetId);
        List<Link> links = session.list(
                "SELECT l.key, " + qualifyAll("l", ends.target()) + " FROM " + quote(row.table) + " AS t JOIN "
                        + quote(linkTable) + " AS l ON (" + qualifyAll("l", ends.holder()) + ") = ("
                        + qualifyAll("t", id) + ") WHERE " + row.condition + " ORDER BY l.position",
                result -> {
                    List<@Nullable Object> values =
                            Rows.keys(session, result, 1, 1 + ends.target().size());
                    return link(values.get(0), values.subList(1, values.size()));
                },
                row.key.toArray());
        boolean isNull = links.isEmpty() && firstColumn(row, field) == null;
        return isNull ? null : links;
    }

    private static Link link(@Nullable Object mapKey, List<@Nullable Object> key) {
        if (key.contains(null)) {
            return new Link(mapKey, List.of());
        }
        return new Link(mapKey, List.copyOf(key));
    }

    /** The columns of a table's primary key; none if it has no such key, or is missing. */
    List<String> primaryKey(String table) {
        return primaryKeys.computeIfAbsent(
                table,
                unseen -> editor.describe(session, table)
                        .map(TableDescription::primaryKey)
                        .orElse(List.of()));
    }

    /** The property of one row. A reference gives its target if that is to be embedded, and else its id. */
    @Nullable
    Object tree(Row row, StoredField field, boolean embed, int depth) {
        if (!field.refers()) {
            return tree(field, firstColumn(row, field));
        }
        List<Link> links = links(row, field, StoredField.idNames(recordOf(field.target())));
        if (links == null) {
            return null;
        }
        Map<String, @Nullable Object> byKey = new LinkedHashMap<>();
        List<@Nullable Object> elements = new ArrayList<>();
        for (Link link : links) {
            Object element = target(field, link, embed, depth);
            elements.add(element);
            byKey.put(String.valueOf(link.mapKey), element);
        }
        return switch (field.role()) {
            case ONE -> elements.get(0);
            case MAP -> byKey;
            default -> elements;
        };
    }

    private @Nullable Object target(StoredField field, Link link, boolean embed, int depth) {
        if (link.key.isEmpty()) {
            return null;
        }
        if (embed) {
            return model(field.target(), link.key, depth + 1);
        }
        return id(field.target(), link.key);
    }

    @Nullable
    Object tree(StoredField field, @Nullable Object stored) {
        if (field.json() && stored != null) {
            return JsonTree.parse(models.shapes().json().mapper(), stored.toString());
        }
        for (Map.Entry<String, JsonNode> constant :
                field.shape().path("numbers").properties()) {
            if (field.role() == Role.VALUE && constant.getValue().asString().equals(String.valueOf(stored))) {
                return constant.getKey();
            }
        }
        return JsonTree.ofScalar(stored, field.shape().path("kind").asString(""));
    }

    /** The shape of what {@link #tree} gives. */
    ValueShape shape(StoredField field, boolean embed) {
        if (!field.refers()) {
            return ValueShape.fromJson(field.shape());
        }
        ValueShape element = embed ? modelShape(field.target()) : ValueShape.any();
        if (field.role() == Role.ONE) {
            return element;
        }
        return ValueShape.container(field.role().name().toLowerCase(Locale.ROOT), element);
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
        List<String> rowKey = editor.rowKey(id);
        List<Row> rows = session.list(
                "SELECT " + qualifyAll("t", rowKey) + " FROM " + quote(table) + " AS t WHERE " + Rows.withKey(id),
                result -> new Row(table, Rows.withKey(rowKey), Rows.keys(session, result, 1, rowKey.size())),
                key.toArray());
        if (rows.isEmpty() || depth > Math.min(models.maxDepth(), 500)) {
            throw new BadValueException(
                    "it refers to " + table + " " + key + ", which is missing or nested too deeply");
        }
        Map<String, @Nullable Object> model = new LinkedHashMap<>();
        for (StoredField field : fields(table)) {
            Object value = tree(rows.get(0), field, field.loaded(), depth);
            if (field.role() == Role.PRESENCE && value != null) {
                value = new LinkedHashMap<>();
            }
            put(model, field.path(), value);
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
                unseen -> TableRecords.fieldsOf(session, table)
                        .filter(field -> !field.retired())
                        .toList());
    }

    private @Nullable Object firstColumn(Row row, StoredField field) {
        StoredColumn column = columns.computeIfAbsent(
                List.of(row.table, field.name()),
                unseen -> editor.column(session, row.table, field.columns().get(0)));
        String select = "SELECT " + column.value() + " FROM " + quote(row.table) + " AS t WHERE " + row.condition;
        return session.list(select, result -> Collections.singletonList(column.read(result, 1)), row.key.toArray())
                .get(0)
                .get(0);
    }

    private List<@Nullable Object> keyIn(Row row, List<String> names) {
        String select =
                "SELECT " + qualifyAll("t", names) + " FROM " + quote(row.table) + " AS t WHERE " + row.condition;
        return session.list(select, result -> Rows.keys(session, result, 1, names.size()), row.key.toArray())
                .get(0);
    }
}
