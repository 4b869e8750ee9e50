package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.Container;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.StoredValues.Link;
import io.modelstore.schema.internal.convert.KnownMembers;
import io.modelstore.schema.internal.convert.ScalarMigrator;
import io.modelstore.schema.internal.convert.ValueMigrator;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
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
final class FieldChange implements AutoCloseable {

    final StoredField before;
    final ModelField after;
    /** Whether the column is defined anew, and so starts out empty. */
    final boolean redefined;
    /** Whether only the values that may occur have changed, such as the keys of a map. */
    final boolean sameForm;

    private final Session session;
    private final Models models;
    private final EntityType entity;
    private final StoredValues stored;
    private final Spool results = new Spool();
    private final boolean embedded;
    private final ValueShape shapeBefore;
    private final ValueMigrator migrator;
    private long rows;

    FieldChange(
            Session session,
            Models models,
            EntityType entity,
            StoredField before,
            ModelField after,
            boolean sameColumnType) {
        this.session = session;
        this.models = models;
        this.entity = entity;
        this.before = before;
        this.after = after;
        this.stored = new StoredValues(session, models);
        this.redefined = before.refers() || after.stored().refers() || !sameColumnType;
        this.sameForm = !redefined && before.isStoredLike(after.stored());
        ValueShape wanted = after.shape().isSequence() || after.shape().is(ValueShape.MAP)
                ? after.shape().element()
                : after.shape();
        this.embedded = before.refers()
                && !after.stored().refers()
                && (wanted.is(ValueShape.OBJECT) || wanted.is(ValueShape.ONE_OF));
        this.shapeBefore =
                before.refers() && after.stored().refers() ? ValueShape.any() : stored.shape(before, embedded);
        this.migrator = new ValueMigrator(
                models.shapes().json().mapper(),
                isUnrecorded() ? ScalarMigrator.lenient(this::reportAssumedZone) : ScalarMigrator.exact());
    }

    /** Whether no class wrote the column. An untyped property has no known shape either, but is always JSON. */
    private boolean isUnrecorded() {
        return !before.refers()
                && shapeBefore.is(ValueShape.ANY)
                && (!before.json() || StoredField.load(session, entity.table()) == null);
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

    boolean rewritesRows() {
        return rows > 0;
    }

    /** Converts the rows that a condition on {@code t} selects. */
    void prepare(List<String> idColumns, String condition) {
        String select = "SELECT t._rowid_, t." + quote(before.columns().get(0)) + ", json_array("
                + qualifyAll("t", idColumns) + ") FROM " + quote(entity.table()) + " AS t WHERE " + condition;
        session.forEachRow(select, Session.NO_ARGUMENTS, result -> {
            @Nullable Object[] row = ResultSets.row(result, 3);
            try {
                convert(result.getLong(1), row[1]);
            } catch (ValueMigrator.LooksLikeRename e) {
                throw e.in(entity.name() + "." + after.name());
            } catch (BadValueException e) {
                throw lost(String.valueOf(row[2]), e);
            }
        });
    }

    private SchemaMismatchException lost(String idArray, BadValueException reason) {
        return new SchemaMismatchException(
                entity.name() + "." + after.name() + " has changed, and its value in table " + entity.table() + ", id "
                        + idArray.substring(1, idArray.length() - 1) + ", would not survive: " + reason.getMessage()
                        + ".",
                "Change the property back, or add a Migration bean that corrects such rows first.");
    }

    private void convert(long rowId, @Nullable Object value) {
        Relation relation = after.relation();
        if (relation == null) {
            convertValue(rowId, value);
            return;
        }
        Object tree = before.refers() ? null : stored.tree(before, value);
        if (holdsModels(tree, relation)) {
            Object moving = migrator.convert(tree, shapeBefore, after.shape());
            KnownMembers.requireAll(moving, after.shape());
            keep(rowId, List.of("json", requireNonNull(readable(moving, modelCodec()))));
            return;
        }
        List<Link> links = before.refers()
                ? stored.links(
                        entity.table(), before, rowId, relation.target().id().columnNames())
                : linksIn(tree, relation);
        List<@Nullable Object> entry = new ArrayList<>(List.of(links == null ? "null" : "links"));
        for (Link link : fitting(links == null ? List.of() : links, relation)) {
            entry.add(link.mapKey());
            entry.addAll(
                    link.key().isEmpty()
                            ? Collections.nCopies(relation.target().id().width(), null)
                            : link.key());
        }
        keep(rowId, entry);
    }

    private void convertValue(long rowId, @Nullable Object value) {
        Object tree =
                before.refers() ? stored.tree(entity.table(), before, rowId, embedded, 0) : stored.tree(before, value);
        Object convertedTree = migrator.convert(tree, shapeBefore, after.shape());
        boolean untouched = !redefined && before.json() == after.stored().json() && Objects.equals(tree, convertedTree);
        if (untouched && sameForm) {
            return;
        }
        Object converted = readable(convertedTree, after.column().codec());
        // A class's JSON that is only spelled otherwise, as after an edit in SQL, needs no rewrite.
        boolean sameJson = untouched && before.json() && !shapeBefore.is(ValueShape.ANY);
        if (redefined || !(sameJson || Objects.deepEquals(value, converted))) {
            keep(rowId, Collections.singletonList(converted));
        }
    }

    private void keep(long rowId, List<@Nullable Object> values) {
        results.add(Stream.concat(Stream.of(rowId), values.stream()).toArray());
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
        Collection<?> elements = tree instanceof List<?> list
                ? list
                : tree instanceof Map<?, ?> map && after.stored().role() == Role.MAP
                        ? map.values()
                        : Collections.singleton(tree);
        return !relation.is(Relation.Trait.LAZY) && elements.stream().anyMatch(element -> element instanceof Map<?, ?>);
    }

    /** Takes plain values for ids. */
    private static @Nullable List<Link> linksIn(@Nullable Object tree, Relation relation) {
        Codec id = relation.target().id().columns().get(0).codec();
        Function<@Nullable Object, List<Object>> key =
                element -> element == null ? List.of() : List.of(requireNonNull(ModelField.toStored(element, id)));
        if (tree instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(entry -> new Link(entry.getKey(), key.apply(entry.getValue())))
                    .toList();
        }
        List<?> elements = tree instanceof List<?> list ? list : Collections.singletonList(tree);
        return tree == null
                ? null
                : elements.stream()
                        .map(element -> new Link(null, key.apply(element)))
                        .toList();
    }

    private List<Link> fitting(List<Link> links, Relation relation) {
        Role role = after.stored().role();
        if ((role == Role.ONE && links.size() > 1)
                || (role == Role.SET && Set.copyOf(links).size() < links.size())) {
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
        return links;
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
        List<String> id = StoredValues.primaryKey(session, target.table());
        if (StoredTable.folded(id).equals(StoredTable.folded(target.id().columnNames()))) {
            id = target.id().columnNames();
        }
        return id.size() == key.size()
                && session.number(
                                "SELECT 1 FROM " + quote(target.table()) + " AS t WHERE (" + qualifyAll("t", id)
                                        + ") = (" + SqlText.placeholders(id.size()) + ")",
                                key.toArray())
                        == 1;
    }

    /** Writes the results, once the tables have their new form. */
    void write(ModelMover mover) {
        Relation relation = after.relation();
        if (relation == null) {
            results.drain().forEach(entry -> set(entry[0], Collections.singletonList(entry[1])));
            return;
        }
        Supplier<UnaryOperator<Object>> saver = SingletonSupplier.of(() -> mover.into(session, relation.target()));
        results.drain().forEach(entry -> {
            List<@Nullable Object> links = Arrays.asList(entry).subList(2, entry.length);
            writeLinks(
                    entry[0],
                    relation,
                    "null".equals(entry[1]),
                    "json".equals(entry[1]) ? moved(entry, relation, saver.get()) : links);
        });
    }

    private List<@Nullable Object> moved(@Nullable Object[] entry, Relation relation, UnaryOperator<Object> save) {
        try {
            Object value = requireNonNull(modelCodec().decode(entry[2]));
            Container container = relation.container();
            Iterator<?> mapKeys =
                    value instanceof Map<?, ?> map ? map.keySet().iterator() : Collections.emptyIterator();
            List<@Nullable Object> links = new ArrayList<>();
            for (Object model :
                    relation.isMany() ? container.elements(value) : new @Nullable Object[] {container.unwrap(value)}) {
                links.add(mapKeys.hasNext() ? requireNonNull(relation.mapKey()).encode(mapKeys.next()) : null);
                links.addAll(Arrays.asList(relation.target().id().arguments(model == null ? null : save.apply(model))));
            }
            return links;
        } catch (BadValueException | InvalidDataAccessApiUsageException e) {
            String id = session.text(
                    "SELECT json_array(" + qualifyAll("t", entity.id().columnNames()) + ") FROM "
                            + quote(entity.table()) + " AS t WHERE t._rowid_ = ?",
                    entry[0]);
            throw lost(
                    String.valueOf(id),
                    new BadValueException(String.valueOf(e.getMessage()).replaceFirst("\\.$", "")));
        }
    }

    /** Each link is its map key and then its target's key. */
    private void writeLinks(@Nullable Object rowId, Relation relation, boolean isNull, List<@Nullable Object> links) {
        int width = 1 + relation.target().id().width();
        if (!relation.isMany()) {
            set(rowId, links.isEmpty() ? Collections.nCopies(width - 1, null) : links.subList(1, width));
            return;
        }
        set(rowId, Collections.singletonList(isNull ? null : links.size() / width));
        String insert = "INSERT INTO " + quote(relation.links()) + " SELECT "
                + qualifyAll("t", entity.id().columnNames()) + ", ?, " + SqlText.placeholders(width) + " FROM "
                + quote(entity.table()) + " AS t WHERE t._rowid_ = ?";
        for (int position = 0; position * width < links.size(); position++) {
            List<@Nullable Object> arguments = new ArrayList<>(links.subList(position * width, (position + 1) * width));
            arguments.add(0, position);
            arguments.add(rowId);
            session.update(insert, arguments.toArray());
        }
    }

    private void set(@Nullable Object rowId, List<@Nullable Object> values) {
        session.update(
                "UPDATE " + quote(entity.table()) + " SET ("
                        + SqlText.quoteAll(after.stored().columns()) + ") = (" + SqlText.placeholders(values.size())
                        + ") WHERE _rowid_ = ?",
                Stream.concat(values.stream(), Stream.of(rowId)).toArray());
    }

    @Override
    public void close() {
        results.close();
    }
}
