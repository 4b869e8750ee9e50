package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.SqlText.fold;
import static io.modelstore.connection.internal.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.SqlText;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import io.modelstore.database.IndexInfo;
import io.modelstore.database.Table;
import io.modelstore.database.internal.Values;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.StoredField.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares one model type with its table, and plans the changes or stops. It only reads. */
final class TablePlanner {

    private static final List<String> INTEGERS = List.of("byte", "short", "int", "long");

    private final Session session;
    private final Models models;
    private final Table table;
    private final EntityType entity;
    private final TablePlan plan;
    private final Map<String, ColumnInfo> columns = new LinkedHashMap<>();
    /** The file's fields that no property has claimed yet, by folded name. */
    private final Map<String, StoredField> unclaimed = new LinkedHashMap<>();

    private final List<StoredField> record = new ArrayList<>();

    TablePlanner(Session session, Database database, Models models, TablePlan plan) {
        this.session = session;
        this.models = models;
        this.plan = plan;
        this.entity = plan.entity;
        this.table = database.table(entity.table());
    }

    void plan() {
        if (!table.exists()) {
            plan.create = true;
            plan.record = plan.fields.stream().map(ModelField::stored).toList();
            plan.step(true, "create the table");
            return;
        }
        table.columns().forEach(column -> columns.put(fold(column.name()), column));
        List<StoredField> recorded = StoredField.load(session, entity.table());
        plan.foreign = recorded == null && !isFromPydantic();
        learnFields(recorded);
        Map<ModelField, StoredField> matches = match();
        requireSameId(matches);
        planMappedEnds();
        requireNoRename(plan.fields.stream()
                .filter(field -> !matches.containsKey(field))
                .toList());
        for (ModelField field : plan.fields) {
            StoredField before = matches.get(field);
            if (before == null) {
                add(field);
            } else {
                keep(before, field, matches);
            }
        }
        if (!plan.foreign) {
            unclaimed.values().forEach(this::retire);
            plan.record = recorded != null && Set.copyOf(record).equals(Set.copyOf(recorded)) ? null : record;
        }
        new Indexes(session, plan).describe();
    }

    private boolean isFromPydantic() {
        return session.hasTable("__basemodels__")
                && session.number(
                                "SELECT 1 FROM __basemodels__ AS t WHERE t.\"table\" = ? COLLATE NOCASE",
                                entity.table())
                        == 1;
    }

    /** The record counts only as far as the columns bear it out, since a migration may have changed them. */
    private void learnFields(@Nullable List<StoredField> recorded) {
        Set<String> unrecorded = new LinkedHashSet<>(columns.keySet());
        for (StoredField field : recorded == null ? List.<StoredField>of() : recorded) {
            List<String> names = field.columns().stream().map(SqlText::fold).toList();
            if (unrecorded.containsAll(names)) {
                unclaimed.put(fold(field.name()), field);
                names.forEach(unrecorded::remove);
            }
        }
        for (String name : unrecorded) {
            ColumnInfo column = requireNonNull(columns.get(name));
            boolean json = plan.fields.stream()
                    .anyMatch(field -> fold(field.name()).equals(name)
                            && (field.stored().json() || field.stored().hasLinks()));
            // In our own table, a column that a user added is none of the model's business until a property names it.
            unclaimed.putIfAbsent(
                    name,
                    StoredField.unknown(column.name(), json).with(recorded != null || column.generated(), List.of()));
        }
    }

    private Map<ModelField, StoredField> match() {
        Map<ModelField, StoredField> matches = new HashMap<>();
        for (ModelField field : plan.fields) {
            List<String> own =
                    field.stored().columns().stream().map(SqlText::fold).toList();
            if (plan.foreign
                    && unclaimed.keySet().containsAll(own)
                    && (!field.stored().hasLinks()
                            || session.hasTable(field.stored().links(entity.table())))) {
                own.forEach(unclaimed::remove);
                matches.put(field, field.stored());
            } else {
                Optional.ofNullable(unclaimed.remove(fold(field.name()))).ifPresent(found -> matches.put(field, found));
            }
        }
        for (ModelField field : plan.fields) {
            // A field that was renamed from this very name is being opened by the older class.
            unclaimed.values().stream()
                    .filter(found -> !matches.containsKey(field)
                            && found.columns().size()
                                    == field.stored().columns().size())
                    .filter(found -> field.aliases().stream().anyMatch(found.name()::equalsIgnoreCase)
                            || found.formerly().contains(field.name()))
                    .findFirst()
                    .ifPresent(found -> {
                        matches.put(field, requireNonNull(unclaimed.remove(fold(found.name()))));
                        plan.renames.put(found, field);
                        plan.step(true, "rename " + found.name() + " to " + field.name());
                    });
        }
        return matches;
    }

    /** A collection that gains or loses @MappedBy keeps its elements. */
    private void planMappedEnds() {
        for (Relation relation : entity.allRelations()) {
            StoredField before = unclaimed.get(fold(relation.name()));
            boolean nowMapped =
                    before != null && relation.is(Relation.Trait.MAPPED) && before.hasLinks() && !before.retired();
            if (before != null
                    && nowMapped
                    && before.target().equalsIgnoreCase(relation.target().table())) {
                retire(requireNonNull(unclaimed.remove(fold(relation.name()))));
                plan.moves.add(MappedEnds.fromLinks(session, entity, before, relation));
                plan.step(true, "move the links of " + relation.name() + " to its other end");
            }
        }
        for (ModelField field : plan.fields) {
            StoredField otherEnd = MappedEnds.formerOtherEnd(session, entity, field);
            if (otherEnd != null) {
                plan.moves.add(() -> MappedEnds.toLinks(session, entity, requireNonNull(field.relation()), otherEnd));
                plan.step(true, "fill the links of " + field.name() + " from its other end");
            }
        }
    }

    private void requireSameId(Map<ModelField, StoredField> matches) {
        List<String> key = table.usesRowId() ? List.of() : table.primaryKey();
        List<ModelField> id = plan.fields.subList(0, entity.id().width());
        Set<String> wanted = id.stream()
                .map(field -> fold(matches.getOrDefault(field, field.stored()).name()))
                .collect(Collectors.toSet());
        Stream<List<String>> keys = Stream.concat(
                Stream.of(key),
                table.indexes().stream()
                        .filter(index -> plan.foreign && index.unique() && !index.partial())
                        .map(IndexInfo::columns));
        boolean same = keys.anyMatch(names -> names.stream()
                        .map(SqlText::fold)
                        .collect(Collectors.toSet())
                        .equals(wanted))
                && id.stream()
                        .allMatch(field ->
                                matches.containsKey(field) && keepsId(requireNonNull(matches.get(field)), field));
        if (!same) {
            throw new SchemaMismatchException(
                    "The id of " + entity.name() + " is "
                            + id.stream()
                                    .map(field -> field.name() + " "
                                            + field.column().codec().type().getSimpleName())
                                    .toList()
                            + ", but table " + entity.table() + " has the key "
                            + key.stream()
                                    .map(name -> name + " "
                                            + requireNonNull(columns.get(fold(name)))
                                                    .type())
                                    .toList()
                            + ". An id is never changed automatically, since other rows and systems may hold it.",
                    "Change the id back; or add a Migration bean that converts the key and the references to it, such as"
                            + " database.table(\"" + entity.table()
                            + "\").transform(new Transform().primaryKey(…).type(…)); or give the class a new table.");
        }
    }

    private boolean keepsId(StoredField before, ModelField after) {
        Codec codec = after.column().codec();
        String kind = before.shape().path("kind").asString("");
        if (!hasType(before, after)) {
            return false;
        }
        if (plan.foreign
                || kind.equals(codec.kind())
                || (INTEGERS.contains(kind) && INTEGERS.indexOf(kind) < INTEGERS.indexOf(codec.kind()))) {
            return true;
        }
        // Any other type will do if it reads each stored id and writes it back the same.
        return session.query(
                "SELECT t." + quote(before.name()) + " FROM " + quote(entity.table()) + " AS t",
                Session.NO_ARGUMENTS,
                rows -> {
                    boolean same = true;
                    while (same && rows.next()) {
                        same = roundTrips(codec, Values.row(rows, 1)[0]);
                    }
                    return same;
                });
    }

    private static boolean roundTrips(Codec codec, @Nullable Object stored) {
        try {
            return Objects.equals(stored, codec.encode(codec.decode(stored)));
        } catch (BadValueException e) {
            return false;
        }
    }

    private boolean hasType(StoredField before, ModelField after) {
        ColumnType type =
                requireNonNull(columns.get(fold(before.columns().get(0)))).affinity();
        return type.name().equals(after.column().codec().storage().name()) || (plan.foreign && type == ColumnType.ANY);
    }

    private void requireNoRename(List<ModelField> added) {
        Set<String> retired = entity.variants().stream()
                .flatMap(variant -> ValueShapes.retired(variant.layout().shape()).stream())
                .map(SqlText::fold)
                .collect(Collectors.toSet());
        List<String> newNames = added.stream()
                .filter(field -> field.stored().role() != Role.SUBTYPE)
                .map(ModelField::name)
                .toList();
        List<String> removed = unclaimed.values().stream()
                .filter(field -> !newNames.isEmpty()
                        && !field.retired()
                        && field.role() != Role.SUBTYPE
                        && field.role() != Role.PRESENCE)
                .filter(field -> !retired.contains(fold(field.name())) && holdsData(field))
                .map(StoredField::name)
                .toList();
        if (!removed.isEmpty()) {
            throw new ValueMigrator.LooksLikeRename(removed, newNames).in(entity.toString());
        }
    }

    private boolean holdsData(StoredField field) {
        String column = "t." + quote(field.columns().get(0));
        return hasRows(field.hasLinks() ? column + " > 0" : column + " NOT NULL");
    }

    private boolean hasRows(String condition) {
        return session.number("SELECT 1 FROM " + quote(entity.table()) + " AS t WHERE " + condition + " LIMIT 1") == 1;
    }

    private void add(ModelField field) {
        if (field.stored().role() == Role.SUBTYPE
                && TableChanger.formerSubtype(entity).isEmpty()
                && hasRows("1")) {
            throw new SchemaMismatchException(
                    entity + " has become a hierarchy, and its rows do not say which subtype they are.",
                    "Add a Migration bean that adds the TEXT column _type and fills it with subtype names.");
        }
        if (plan.foreign) {
            ForeignTables.requireAddable(session, entity, field);
        }
        plan.additions.add(field);
        record.add(field.stored());
        plan.step(true, "add " + field.name());
    }

    private void keep(StoredField before, ModelField field, Map<ModelField, StoredField> matches) {
        StoredField after = field.stored();
        record.add(after.with(
                false,
                Stream.concat(before.formerly().stream(), Stream.of(before.name()))
                        .filter(name -> !name.equals(after.name()))
                        .distinct()
                        .toList()));
        if (plan.foreign) {
            ForeignTables.requireUsable(entity, before, field);
            return;
        }
        if (before.hasLinks() && !session.hasTable(before.links(entity.table()))) {
            throw new SchemaMismatchException(
                    "The links of " + entity.name() + "." + before.name() + " belong in table "
                            + before.links(entity.table()) + ", which is missing.",
                    "If their holder's table was renamed, rename theirs too; otherwise restore a backup.");
        }
        boolean structural = after.role() == Role.ID || after.role() == Role.SUBTYPE || after.role() == Role.PRESENCE;
        // A reference that comes out of retirement needs its foreign key back.
        if (structural
                || (before.isStoredLike(after) && hasType(before, field) && !(before.retired() && before.refers()))) {
            return;
        }
        FieldChange change = new FieldChange(session, models, entity, before, field, hasType(before, field));
        plan.changes.add(change);
        change.prepare(
                plan.fields.subList(0, entity.id().width()).stream()
                        .map(id -> requireNonNull(matches.get(id)).name())
                        .toList(),
                rowsWith(before, field));
        plan.step(change.redefined || change.rewritesRows(), "convert " + field.name() + " to its new type");
    }

    /** In rows of other subtypes, or of an unwrapped object that is null, a NULL is no value at all. */
    private String rowsWith(StoredField before, ModelField field) {
        boolean partial = entity.typeColumn() >= 0 || field.stored().path().size() > 1;
        return partial && !before.hasLinks() && field.shape().primitive
                ? "t." + quote(before.columns().get(0)) + " NOT NULL"
                : "1";
    }

    private void retire(StoredField field) {
        if (field.role() == Role.SUBTYPE
                && hasRows("t._type IS NOT "
                        + SqlText.literal(entity.variants().get(0).name()) + " AND t._type NOT NULL")) {
            throw new SchemaMismatchException(
                    "Table " + entity.table() + " holds several subtypes, but " + entity.name()
                            + " is no longer a hierarchy.",
                    "Declare the subtypes again, or add a Migration bean that moves their rows elsewhere.");
        }
        if (!field.retired()) {
            plan.step(false, "keep the data of the removed " + field.name());
            if (field.refers()) {
                plan.retiredReferences.add(field);
            }
        }
        boolean unknown =
                field.retired() && field.shape().equals(ValueShape.any().toJson()) && !field.refers() && !field.json();
        if (!unknown) {
            record.add(field.with(true, field.formerly()));
        }
    }
}
