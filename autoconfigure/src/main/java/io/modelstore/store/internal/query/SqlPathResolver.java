package io.modelstore.store.internal.query;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.internal.value.TextCodec;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.legacy.TextOrder;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.IndexedText;
import io.modelstore.store.internal.sql.JsonSql;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JavaType;

/** Follows a dotted path through a model, one name at a time. */
final class SqlPathResolver {

    private final Models models;
    private final SqlDialect dialect;
    private final JsonSql json;
    private final EntityType root;
    private final String path;
    private final Deque<String> names;
    private final List<SqlPath.Hop> hops = new ArrayList<>();
    private final List<Property> properties = new ArrayList<>();
    private boolean intoElements;
    /** The table that the path has reached, and its name in the SQL. */
    private EntityType lastEntity;

    private String lastRow = "";

    SqlPathResolver(Models models, SqlDialect dialect, EntityType root, String path) {
        this.models = models;
        this.dialect = dialect;
        this.json = dialect.json();
        this.root = root;
        this.lastEntity = root;
        this.path = path;
        // A column's own name may hold a dot.
        boolean column = root.columnNames().contains(path) && !root.paths().contains(path);
        this.names = new ArrayDeque<>(column ? List.of(path) : List.of(path.split("\\.", -1)));
    }

    /** Like {@link #find}, but a path to a collection goes on to its elements. */
    SqlPath findElements() {
        intoElements = true;
        return find();
    }

    SqlPath find() {
        SqlPath.Place place = inRow(root, quote(root.table()), "");
        return new SqlPath(hops, place, properties, indexedTextAt(place));
    }

    private @Nullable IndexedText indexedTextAt(SqlPath.Place place) {
        if (!(place instanceof SqlPath.Value value)
                || value.codec().storage() != StorageType.TEXT
                || value.typed() != null) {
            return null;
        }
        return lastEntity.columnNames().stream()
                .filter(column -> value.sql().equals(lastRow + "." + quote(column)))
                .findFirst()
                .filter(column -> lastEntity.textOrderOf(column) != TextOrder.UNKNOWN)
                .map(column -> indexedText(value.sql(), column))
                .orElse(null);
    }

    private @Nullable IndexedText indexedText(String sql, String column) {
        List<List<String>> indexes = new ArrayList<>(List.of(lastEntity.id().columnNames()));
        lastEntity.indexes().forEach(index -> indexes.add(index.columns()));
        if (!lastEntity.isLegacy()) {
            lastEntity.jpaIndexes().forEach(index -> indexes.add(index.columns()));
        }
        if (indexes.stream().noneMatch(index -> index.contains(column))) {
            return null;
        }
        boolean leading = indexes.stream().anyMatch(index -> index.indexOf(column) == 0);
        return new IndexedText(sql, quote(lastEntity.table()), quote(column), leading, lastEntity.textOrderOf(column));
    }

    private SqlPath.Place inRow(EntityType entity, String row, String unwrapped) {
        lastEntity = entity;
        lastRow = row;
        String name = names.remove();
        int idPart = entity.id().columnNames().indexOf(name);
        if (unwrapped.isEmpty() && idPart >= 0 && entity.id().width() > 1) {
            properties.add(entity.id().property());
            pushPathOf(entity.id(), idPart);
            return inKey(entity, columns(row, entity.id().columnNames()));
        }
        PropertyMapping slot = entity.slot(unwrapped + name)
                .or(() -> entity.slot(unwrapped + withOtherInitial(name)))
                .orElseThrow(() -> unknown(entity.name(), name, entity.paths()));
        for (int dot = slot.path().indexOf('.', unwrapped.length());
                dot >= 0;
                dot = slot.path().indexOf('.', dot + 1)) {
            properties.add(
                    entity.slot(slot.path().substring(0, dot)).orElseThrow().property());
        }
        properties.add(slot.property());
        List<String> sql =
                columns(row, entity.columnsOf(slot).stream().map(Column::name).toList());
        Relation relation = slot.relation();
        if (relation != null && !slot.hasColumn() && !relation.isMany()) {
            return inReference(relation.target(), keyOfMapped(entity, row, relation));
        }
        if (relation != null && !slot.hasColumn()) {
            // A collection without a column is never null.
            return inLinks(entity, row, relation, "1");
        }
        if (relation != null) {
            if (relation.isMany()) {
                return inLinks(entity, row, relation, sql.get(0));
            }
            return inReference(relation.target(), sql);
        }
        if (slot.kind() == PropertyMapping.Kind.ID) {
            return inKey(entity, sql);
        }
        if (slot.kind() == PropertyMapping.Kind.PRESENCE && !names.isEmpty()) {
            return inRow(entity, row, slot.path() + ".");
        }
        if (slot.isEmbedded()) {
            return embedded(entity, row, slot);
        }
        Codec codec = requireNonNull(slot.codec());
        boolean isJson =
                codec.kind().equals(JsonCodec.KIND) && !models.codecs().isConvertedByAnnotations(slot.property());
        JavaType type = slot.property().type();
        if (isJson && (!names.isEmpty() || withoutOptional(type).isContainerType())) {
            return inJson(sql.get(0), json.root(), type);
        }
        return end(valueOf(entity, slot, sql.get(0)));
    }

    private SqlPath.Value valueOf(EntityType entity, PropertyMapping slot, String sql) {
        return new SqlPath.Value(sql, requireNonNull(slot.codec()), dialect.typedValue(entity, slot.column(), sql));
    }

    /** Replaces the name of an id's column with the names that lead to the property it is named after. */
    private void pushPathOf(IdType id, int column) {
        List<Property> steps = id.paths().get(column);
        for (int i = steps.indexOf(id.columns().get(column).property()); i > 0; i--) {
            names.push(steps.get(i).javaName());
        }
    }

    private SqlPath.Place embedded(EntityType entity, String row, PropertyMapping object) {
        List<SqlPath> parts = new ArrayList<>();
        for (PropertyMapping slot : entity.slots().filter(object::encloses).toList()) {
            if (slot.relation() != null) {
                throw Failures.misuse(root, "'" + path + "' holds other models. Use a path to one of its properties.");
            }
            if (slot.isEmbedded()) {
                continue;
            }
            List<Property> way = entity.slots()
                    .filter(step -> object.encloses(step) && (step.encloses(slot) || step.equals(slot)))
                    .map(PropertyMapping::property)
                    .toList();
            String sql = row + "." + quote(entity.columns().get(slot.column()).name());
            parts.add(new SqlPath(List.of(), valueOf(entity, slot, sql), way));
        }
        return new SqlPath.Embedded(parts);
    }

    private SqlPath.Place inKey(EntityType entity, List<String> sql) {
        IdType id = entity.id();
        if (names.isEmpty() && id.width() > 1) {
            return new SqlPath.Key(sql, entity);
        }
        List<Integer> reached = IntStream.range(0, id.width()).boxed().toList();
        for (int depth = 1; !names.isEmpty(); depth++) {
            reached = intoIdPart(entity, reached, depth);
        }
        if (reached.size() > 1) {
            throw Failures.misuse(
                    root, "'" + path + "' is a part of an id that has several columns. Name one of its own parts.");
        }
        int column = reached.get(0);
        TypedValue typed = dialect.typedValue(entity, column, sql.get(column));
        return new SqlPath.Value(sql.get(column), id.columns().get(column).codec(), typed);
    }

    /** Follows the next name, and gives those of the id's columns that lie behind it. */
    private List<Integer> intoIdPart(EntityType entity, List<Integer> columns, int depth) {
        String name = names.remove();
        List<List<Property>> paths = entity.id().paths();
        List<Integer> behind = columns.stream()
                .filter(i ->
                        paths.get(i).size() > depth && paths.get(i).get(depth).isNamed(name))
                .toList();
        if (behind.isEmpty()) {
            throw unknown("The id of " + entity.name(), name, entity.id().columnNames());
        }
        properties.add(paths.get(behind.get(0)).get(depth));
        return behind;
    }

    private SqlPath.Place inReference(EntityType target, List<String> key) {
        if (names.isEmpty()) {
            return new SqlPath.Key(key, target);
        }
        if (target.id().property().isNamed(names.element())) {
            // The foreign key is the id, so no subquery is needed.
            names.remove();
            properties.add(target.id().property());
            return inKey(target, key);
        }
        String alias = "_p" + hops.size();
        String from = " FROM " + quote(target.table()) + " AS " + alias;
        String id = qualifyAll(alias, target.id().columnNames());
        String own = String.join(", ", key);
        hops.add(new SqlPath.Hop(
                "(" + own + ") IN (SELECT " + id + from + " WHERE ",
                from + " WHERE (" + id + ") = (" + own + ")",
                key.get(0) + " IS NULL"));
        return inRow(target, alias, "");
    }

    /** The key of the one row that points to a holder, which then serves as a foreign key would. */
    private List<String> keyOfMapped(EntityType holder, String row, Relation relation) {
        String alias = "_m" + hops.size();
        Pairs pairs = holder.pairsOf(relation);
        String from =
                " FROM " + quote(pairs.table()) + " AS " + alias + " WHERE (" + qualifyAll(alias, pairs.holderColumns())
                        + ") = (" + qualifyAll(row, holder.id().columnNames()) + ")";
        return columns(alias, pairs.targetColumns()).stream()
                .map(column -> "(SELECT " + column + from + ")")
                .toList();
    }

    private SqlPath.Place inLinks(EntityType holder, String row, Relation relation, String marker) {
        String alias = "_p" + hops.size();
        Pairs pairs = holder.pairsOf(relation);
        String holders = "(" + qualifyAll(row, holder.id().columnNames()) + ") IN (SELECT "
                + qualifyAll(alias, pairs.holderColumns()) + " FROM " + quote(pairs.table()) + " AS " + alias
                // A row that points to no holder would make NOT IN unknown for all of them.
                + " WHERE " + alias + "." + quote(pairs.holderColumns().get(0)) + " IS NOT NULL";
        if (names.isEmpty() && !intoElements) {
            return new SqlPath.Many(marker, "NOT " + holders + ")");
        }
        hops.add(new SqlPath.Hop(holders + " AND ", "", BoundSql.NEVER));
        return inReference(relation.target(), columns(alias, pairs.targetColumns()));
    }

    /** The document is a column, and the place in it an SQL expression. */
    private SqlPath.Place inJson(String document, String at, JavaType declared) {
        JavaType type = withoutOptional(declared);
        Codec plain = models.codecs().plain(type);
        if (plain == null && type.isContainerType()) {

            String alias = "_p" + hops.size();
            String elements = "EXISTS (SELECT 1" + json.elements(document, at, alias);
            if (names.isEmpty() && !intoElements) {
                return new SqlPath.Many(json.value(document, at), "NOT " + elements + ")");
            }
            hops.add(new SqlPath.Hop(elements + " AND ", "", BoundSql.NEVER));
            return inJson(document, json.element(alias), type.getContentType());
        }
        if (plain != null || names.isEmpty() || type.hasRawClass(Ref.class)) {
            return inJsonValue(document, at, type, plain);
        }
        String name = names.remove();
        List<Property> known = Stream.concat(Stream.of(type), models.subtypesOf(type).values().stream())
                .map(models.shapes()::find)
                .filter(Objects::nonNull)
                .flatMap(shape -> shape.properties().stream())
                .filter(property ->
                        property.settable() != null && !models.codecs().isConvertedByAnnotations(property))
                .toList();
        Property property = known.stream()
                .filter(candidate -> candidate.isNamed(name))
                .findFirst()
                .or(() -> known.stream()
                        .filter(candidate -> candidate.isNamed(withOtherInitial(name)))
                        .findFirst())
                .orElseThrow(() -> unknown(
                        type.getRawClass().getSimpleName(),
                        name,
                        known.stream().map(Property::javaName).toList()));
        properties.add(property);
        return inJson(document, json.member(at, property.name()), property.type());
    }

    private SqlPath.Place inJsonValue(String document, String at, JavaType type, @Nullable Codec plain) {
        if (type.hasRawClass(Ref.class) || type.isJavaLangObject()) {
            names.removeIf("id"::equals);
            // No codec takes Void, so arguments are encoded by their own class.
            Codec untyped = new TextCodec<>(Comparisons.UNTYPED, Void.class, String::valueOf, text -> null);
            return end(new SqlPath.Value(json.value(document, at, untyped), untyped));
        }
        // As a plain value, a decimal would be rounded to a double.
        String sql = plain == null || Scalars.DECIMAL_KINDS.contains(plain.kind())
                ? json.text(document, at)
                : json.value(document, at, plain);
        return end(
                new SqlPath.Value(sql, plain != null ? plain : models.codecs().forType(type)));
    }

    private SqlPath.Place end(SqlPath.Value value) {
        if (!names.isEmpty()
                && value.codec().unwrapped() instanceof WrapperCodec wrapper
                && wrapper.property().isNamed(names.element())) {
            // An id is stored as the value it wraps, so both have the same SQL.
            names.remove();
            properties.add(wrapper.property());
            return end(new SqlPath.Value(value.sql(), wrapper.content(), value.typed()));
        }
        if (!names.isEmpty()) {
            throw Failures.misuse(
                    root,
                    "'" + path + "' leads into a value that is stored whole. End the path before '" + names.element()
                            + "'.");
        }
        return value;
    }

    /** By the rules of Java beans, which Spring Data follows, {@code getXCode} reads {@code XCode} and not {@code xCode}. */
    private static String withOtherInitial(String name) {
        if (name.length() < 2 || !Character.isUpperCase(name.charAt(1))) {
            return name;
        }
        return Character.isUpperCase(name.charAt(0)) ? StringUtils.uncapitalize(name) : StringUtils.capitalize(name);
    }

    private static JavaType withoutOptional(JavaType type) {
        return type.isReferenceType() ? type.getContentType() : type;
    }

    private static List<String> columns(String row, List<String> columnNames) {
        return columnNames.stream().map(name -> row + "." + quote(name)).toList();
    }

    private InvalidDataAccessApiUsageException unknown(String owner, String name, List<String> known) {
        return Failures.misuse(
                root, owner + " has no stored property '" + name + "'. " + Suggestions.forName(name, known));
    }
}
