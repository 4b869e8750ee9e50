package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.StoredValues.Link;
import io.modelstore.schema.internal.StoredValues.Row;
import io.modelstore.schema.internal.convert.KnownMembers;
import io.modelstore.schema.internal.convert.ScalarMigrator;
import io.modelstore.schema.internal.convert.ValueMigrator;
import io.modelstore.schema.internal.convert.ValueShape;
import io.modelstore.schema.internal.convert.ValueShapes;
import io.modelstore.schema.internal.convert.WrappedIds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.function.SingletonSupplier;

/**
 * The data of one property whose stored form changes. Every row is converted while the file is still as it was, and the
 * results wait in a spool; so a value that would be lost stops the change before anything is written.
 */
public final class FieldChange implements AutoCloseable {

    // What an entry of the spool holds for a relation, after the row's key.
    private static final String NOTHING = "null";
    private static final String LINKS = "links";
    private static final String MODELS = "json";

    public final StoredField before;
    public final ModelField after;
    /** Whether the column is defined anew, and so starts out empty. */
    public final boolean redefined;
    /** Whether only the values that may occur have changed, such as the keys of a map. */
    public final boolean sameForm;

    private final Session session;
    private final SchemaEditor editor;
    private final Models models;
    private final EntityType entity;
    private final StoredValues stored;
    private final StoredColumn target;
    private final Spool results = new Spool();
    private final boolean embedded;
    private final ValueShape shapeBefore;
    private final ValueMigrator migrator;
    private final @Nullable ConverterChange newConverter;
    private final Supplier<ValueShape> keyShape;
    private long rows;

    public FieldChange(
            Session session,
            SchemaEditor editor,
            Models models,
            EntityType entity,
            StoredField before,
            ModelField after,
            boolean sameColumnType) {
        this.session = session;
        this.editor = editor;
        this.models = models;
        this.entity = entity;
        this.before = before;
        this.after = after;
        this.stored = new StoredValues(session, editor, models);
        this.target = editor.column(entity, after);
        this.redefined = before.refers() || after.stored().refers() || !sameColumnType;
        this.sameForm = !redefined && before.isStoredLike(after.stored());
        this.embedded = before.refers() && !after.stored().refers() && holdsObjects(after.shape());
        this.shapeBefore = shapeBefore();
        this.newConverter = before.refers() ? null : ConverterChange.of(models, shapeBefore, after);
        this.keyShape = SingletonSupplier.of(() -> new ValueShapes(models)
                .of(requireNonNull(after.column().property()).type().getKeyType()));
        this.migrator = new ValueMigrator(models.shapes().json().mapper(), scalarMigrator());
    }

    private static boolean holdsObjects(ValueShape shape) {
        boolean isContainer = shape.isSequence() || shape.is(ValueShape.MAP);
        ValueShape element = isContainer ? shape.element() : shape;
        return element.is(ValueShape.OBJECT) || element.is(ValueShape.ONE_OF);
    }

    private ValueShape shapeBefore() {
        if (before.refers() && after.stored().refers()) {
            return ValueShape.any();
        }
        return stored.shape(before, embedded);
    }

    private ScalarMigrator scalarMigrator() {
        if (isUnrecorded()) {
            return ScalarMigrator.lenient(this::reportAssumedZone);
        }
        return ScalarMigrator.exact();
    }

    /** Whether no class wrote the column. An untyped property has no known shape either, but is always JSON. */
    private boolean isUnrecorded() {
        return !before.refers()
                && shapeBefore.is(ValueShape.ANY)
                && (!before.json() || TableRecords.load(session, entity.table()) == null);
    }

    private void reportAssumedZone() {
        String property = entity.name() + "." + after.name();
        models.warnings()
                .report(
                        "assumed zone " + property,
                        property + " takes over times that name no zone, and reads them as UTC. If they are"
                                + " local times, use LocalDateTime.",
                        message -> new SchemaMismatchException(
                                message, "Add a Migration bean that appends their offset."));
    }

    public boolean rewritesRows() {
        return rows > 0;
    }

    /** Converts the rows that a condition on {@code t} selects. */
    public void prepare(List<String> idColumns, String condition) {
        List<String> rowKey = editor.rowKey(idColumns);
        String hasKey = Rows.withKey(rowKey);
        StoredColumn column =
                editor.column(session, entity.table(), before.columns().get(0));
        String select = "SELECT " + column.value() + ", " + qualifyAll("t", rowKey) + ", " + qualifyAll("t", idColumns)
                + " FROM " + quote(entity.table()) + " AS t WHERE " + condition;
        session.forEachOfManyRows(select, result -> {
            List<@Nullable Object> keys = Rows.keys(session, result, 2, rowKey.size() + idColumns.size());
            try {
                convert(new Row(entity.table(), hasKey, keys.subList(0, rowKey.size())), column.read(result, 1));
            } catch (ValueMigrator.LooksLikeRename e) {
                throw e.in(entity.name() + "." + after.name());
            } catch (BadValueException e) {
                throw lost(Rows.idText(keys.subList(rowKey.size(), keys.size())), e);
            }
        });
    }

    private SchemaMismatchException lost(String id, BadValueException reason) {
        return new SchemaMismatchException(
                entity.name() + "." + after.name() + " has changed, and its value in table " + entity.table() + ", id "
                        + id + ", would not survive: " + reason.getMessage()
                        + ".",
                "Change the property back, or add a Migration bean that corrects such rows first.");
    }

    private void convert(Row row, @Nullable Object value) {
        Relation relation = after.relation();
        if (relation == null) {
            convertValue(row, value);
            return;
        }
        if (before.refers()) {
            keepLinks(row, stored.links(row, before, relation.target().id().columnNames()), relation);
            return;
        }
        Object tree = stored.tree(before, value);
        if (!holdsModels(tree, relation)) {
            keepLinks(row, linksIn(tree, relation), relation);
            return;
        }
        Object moving = migrator.convert(tree, shapeBefore, after.shape());
        KnownMembers.requireAll(moving, after.shape());
        keep(row, List.of(MODELS, requireNonNull(readable(moving, modelCodec()))));
    }

    private void keepLinks(Row row, @Nullable List<Link> found, Relation relation) {
        if (found == null) {
            keep(row, List.of(NOTHING));
            return;
        }
        List<Link> links = found.stream().map(link -> withIdKey(link, relation)).toList();
        requireFitting(links, relation);
        List<@Nullable Object> entry = new ArrayList<>(List.of(LINKS));
        for (Link link : links) {
            entry.add(link.mapKey());
            if (link.key().isEmpty()) {
                entry.addAll(Collections.nCopies(relation.target().id().width(), null));
            } else {
                entry.addAll(link.key());
            }
        }
        keep(row, entry);
    }

    /** An id that was a map's key as JSON becomes the value it wraps. */
    private Link withIdKey(Link link, Relation relation) {
        boolean wasJson =
                !before.refers() || before.shape().path("kind").asString("").equals(JsonCodec.KIND);
        if (!wasJson || !(relation.mapKey() instanceof WrapperCodec id) || !(link.mapKey() instanceof String text)) {
            return link;
        }
        Object object = WrappedIds.objectIn(
                models.shapes().json().mapper(), text, id.property().name());
        if (object == null && before.refers()) {
            throw new BadValueException(
                    "one of its keys holds more than the '" + id.property().name() + "' of an id");
        }
        if (object == null) {
            return link;
        }
        Object plain = migrator.convert(object, ValueShape.any(), keyShape.get());
        return new Link(ModelField.toStored(plain, id), link.key());
    }

    private @Nullable Object treeBefore(Row row, @Nullable Object value) {
        if (before.refers()) {
            return stored.tree(row, before, embedded, 0);
        }
        return stored.tree(before, value);
    }

    private void convertValue(Row row, @Nullable Object value) {
        Object tree = treeBefore(row, value);
        if (newConverter != null) {
            keepValue(row, newConverter.convert(tree, migrator));
            return;
        }
        ConverterChange.requireNotRemoved(shapeBefore, after, value);
        Object convertedTree = migrator.convert(tree, shapeBefore, after.shape());
        boolean untouched = !redefined && before.json() == after.stored().json() && Objects.equals(tree, convertedTree);
        if (untouched && sameForm) {
            return;
        }
        Object converted = readable(convertedTree, after.column().codec());
        // A class's JSON that is only spelled otherwise, as after an edit in SQL, needs no rewrite.
        boolean sameJson = untouched && before.json() && !shapeBefore.is(ValueShape.ANY);
        if (redefined || !(sameJson || Objects.deepEquals(value, converted))) {
            keepValue(row, converted);
        }
    }

    /** As the arguments of its UPDATE, so that a value which the column cannot hold stops the change now. */
    private void keepValue(Row row, @Nullable Object value) {
        keep(row, target.arguments(value));
    }

    private void keep(Row row, List<@Nullable Object> values) {
        results.add(Stream.concat(row.key().stream(), values.stream()).toArray());
        rows++;
    }

    private static @Nullable Object readable(@Nullable Object tree, Codec codec) {
        Object converted = ModelField.toStored(tree, codec);
        if (codec.kind().equals(JsonCodec.KIND)) {
            codec.decode(converted);
        }
        return converted;
    }

    private Codec modelCodec() {
        return JsonCodec.ofType(
                models.shapes().json(),
                requireNonNull(after.column().property()).type());
    }

    private boolean holdsModels(@Nullable Object tree, Relation relation) {
        return !relation.is(Relation.Trait.LAZY)
                && elementsOf(tree).stream().anyMatch(element -> element instanceof Map<?, ?>);
    }

    private Collection<?> elementsOf(@Nullable Object tree) {
        if (tree instanceof List<?> list) {
            return list;
        }
        if (tree instanceof Map<?, ?> map && after.stored().role() == Role.MAP) {
            return map.values();
        }
        return Collections.singleton(tree);
    }

    /** Takes plain values for ids. */
    private @Nullable List<Link> linksIn(@Nullable Object tree, Relation relation) {
        if (tree == null) {
            return null;
        }
        Codec id = relation.target().id().columns().get(0).codec();
        if (tree instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> new Link(entry.getKey(), asKey(entry.getValue(), id)))
                    .toList();
        }
        return elementsOf(tree).stream()
                .map(element -> new Link(null, asKey(element, id)))
                .toList();
    }

    private static List<Object> asKey(@Nullable Object element, Codec id) {
        if (element == null) {
            return List.of();
        }
        return List.of(requireNonNull(ModelField.toStored(element, id)));
    }

    private void requireFitting(List<Link> links, Relation relation) {
        Role role = after.stored().role();
        boolean tooMany = role == Role.ONE && links.size() > 1;
        boolean repeats = role == Role.SET && Set.copyOf(links).size() < links.size();
        if (tooMany || repeats) {
            throw new BadValueException("it holds " + links.size() + " elements, not all of which would be kept");
        }
        Codec mapKey = relation.mapKey();
        EntityType target = relation.target();
        for (Link link : links) {
            if ((link.mapKey() == null) != (mapKey == null) && before.role() != role) {
                throw new BadValueException("a map's keys can be neither made up nor dropped");
            }
            if (mapKey != null) {
                requireSameKey(mapKey, link.mapKey());
            }
            if (!link.key().isEmpty() && !exists(target, link.key())) {
                throw new BadValueException(
                        "it refers to " + link.key() + ", which table " + target.table() + " lacks");
            }
        }
    }

    /** Keys such as "01" and "1" would become one. The constants of an enum are left to {@link EnumKeys}. */
    private static void requireSameKey(Codec codec, @Nullable Object key) {
        if (EnumKeys.constantsOf(codec) == null
                && !String.valueOf(codec.encode(codec.decode(key))).equals(String.valueOf(key))) {
            throw new BadValueException("one of its keys would not keep its value as "
                    + codec.type().getSimpleName());
        }
    }

    private boolean exists(EntityType target, List<Object> key) {
        List<String> id = stored.primaryKey(target.table());
        if (Names.same(id, target.id().columnNames())) {
            id = target.id().columnNames();
        }
        return id.size() == key.size() && Rows.exist(session, target.table(), Rows.withKey(id), key.toArray());
    }

    /** Whether it takes models out of JSON, or ids out of plain values, and makes references of them. */
    public boolean becomesReference() {
        return after.stored().refers() && !before.refers();
    }

    /** Writes the results, once the tables have their new form. */
    public void write(ModelMover mover) {
        List<String> rowKey = editor.rowKey(entity.id().columnNames());
        String hasKey = Rows.withKey(rowKey);
        String assignment = target.assign(target.placeholders());
        Relation relation = after.relation();
        Supplier<UnaryOperator<Object>> saver = SingletonSupplier.of(
                () -> mover.into(session, requireNonNull(relation).target()));
        results.drain().forEach(spooled -> {
            List<@Nullable Object> entry = Arrays.asList(spooled);
            Row row = new Row(entity.table(), hasKey, entry.subList(0, rowKey.size()));
            List<@Nullable Object> values = entry.subList(rowKey.size(), entry.size());
            if (relation == null) {
                update(row, assignment, values);
            } else if (NOTHING.equals(values.get(0))) {
                setNull(row);
            } else if (MODELS.equals(values.get(0))) {
                writeLinks(row, relation, moved(row, values.get(1), relation, saver.get()));
            } else {
                writeLinks(row, relation, values.subList(1, values.size()));
            }
        });
    }

    /** Saves the models in a row's JSON, and gives the links to them. */
    private List<@Nullable Object> moved(
            Row row, @Nullable Object json, Relation relation, UnaryOperator<Object> save) {
        try {
            Object value = requireNonNull(modelCodec().decode(json));
            Iterator<?> mapKeys =
                    value instanceof Map<?, ?> map ? map.keySet().iterator() : Collections.emptyIterator();
            List<@Nullable Object> links = new ArrayList<>();
            for (Object model : modelsIn(value, relation)) {
                links.add(nextMapKey(mapKeys, relation));
                Object key = model == null ? null : save.apply(model);
                links.addAll(Arrays.asList(relation.target().id().arguments(key)));
            }
            return links;
        } catch (BadValueException | InvalidDataAccessApiUsageException e) {
            String id = Rows.anyId(session, entity, row.condition(), row.key().toArray())
                    .orElseThrow();
            throw lost(id, new BadValueException(String.valueOf(e.getMessage()).replaceFirst("\\.$", "")));
        }
    }

    private static @Nullable Object[] modelsIn(Object value, Relation relation) {
        if (relation.isMany()) {
            return relation.container().elements(value);
        }
        return new @Nullable Object[] {relation.container().unwrap(value)};
    }

    private static @Nullable Object nextMapKey(Iterator<?> keys, Relation relation) {
        if (!keys.hasNext()) {
            return null;
        }
        return requireNonNull(relation.mapKey()).encode(keys.next());
    }

    /** Each link is its map key and then its target's key. */
    private void writeLinks(Row row, Relation relation, List<@Nullable Object> links) {
        int width = 1 + relation.target().id().width();
        if (relation.isMany()) {
            set(row, List.of(links.size() / width));
            insertLinks(row, relation, links, width);
        } else if (links.isEmpty()) {
            setNull(row);
        } else {
            set(row, links.subList(1, width));
        }
    }

    private void insertLinks(Row row, Relation relation, List<@Nullable Object> links, int width) {
        String insert = "INSERT INTO " + quote(relation.links()) + " SELECT "
                + qualifyAll("t", entity.id().columnNames()) + ", ?, " + SqlText.placeholders(width) + " FROM "
                + quote(entity.table()) + " AS t WHERE " + row.condition();
        for (int position = 0; position * width < links.size(); position++) {
            List<@Nullable Object> arguments = new ArrayList<>(links.subList(position * width, (position + 1) * width));
            arguments.add(0, position);
            arguments.addAll(row.key());
            session.update(insert, arguments.toArray());
        }
    }

    private void setNull(Row row) {
        set(row, Collections.nCopies(after.stored().columns().size(), null));
    }

    private void set(Row row, List<@Nullable Object> values) {
        String assignments = after.stored().columns().stream()
                .map(column -> quote(column) + " = ?")
                .collect(joining(", "));
        update(row, assignments, values);
    }

    private void update(Row row, String assignments, List<@Nullable Object> values) {
        session.updateAmongMany(
                "UPDATE " + quote(entity.table()) + " AS t SET " + assignments + " WHERE " + row.condition(),
                Stream.concat(values.stream(), row.key().stream()).toArray());
    }

    @Override
    public void close() {
        results.close();
    }
}
