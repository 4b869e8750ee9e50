package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TablePlan;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Stops a change of id that goes beyond a rename, another order or a type that keeps every value. */
final class IdCheck {

    private static final List<String> INTEGERS = List.of("byte", "short", "int", "long");

    private final StoredTable stored;
    private final TablePlan plan;
    private final EntityType entity;

    IdCheck(StoredTable stored, TablePlan plan) {
        this.stored = stored;
        this.plan = plan;
        this.entity = plan.entity;
    }

    void requireSameId(FieldMatcher matches) {
        List<ModelField> id = plan.fields.subList(0, entity.id().width());
        if (!isKey(id, matches) || !id.stream().allMatch(part -> keepsId(requireNonNull(matches.before(part)), part))) {
            throw changedId(id);
        }
    }

    /** Whether each part has a column, and those together tell the rows apart. */
    private boolean isKey(List<ModelField> id, FieldMatcher matches) {
        List<String> columns = new ArrayList<>();
        for (ModelField part : id) {
            StoredField before = matches.before(part);
            if (before == null) {
                return false;
            }
            columns.add(before.name());
        }
        if (Names.same(stored.table.primaryKey(), columns)) {
            return true;
        }
        return plan.legacy && stored.table.uniqueKeys().stream().anyMatch(key -> Names.same(key, columns));
    }

    private SchemaMismatchException changedId(List<ModelField> id) {
        List<String> wanted = id.stream()
                .map(part -> part.name() + " " + part.column().codec().type().getSimpleName())
                .toList();
        List<String> found = stored.table.primaryKey().stream()
                .map(name -> name + " " + stored.column(name).declaredType())
                .toList();
        return new SchemaMismatchException(
                "The id of " + entity.name() + " is " + wanted + ", but table " + entity.table() + " has the key "
                        + found + ". An id is never changed automatically, since other rows and systems may hold it.",
                "Change the id back; or add a Migration bean that converts the key and the references to it, such as"
                        + " database.table(\"" + entity.table()
                        + "\").transform(new Transform().primaryKey(…).type(…)); or give the class a new table.");
    }

    private boolean keepsId(StoredField before, ModelField after) {
        Codec codec = after.column().codec();
        String kind = before.shape().path("kind").asString("");
        // Another program may keep a UUID as bytes, and a time as a number.
        if (plan.legacy && (codec.kind().equals("uuid") || Scalars.TIME_KINDS.contains(codec.kind()))) {
            return !codec.kind().equals("uuid") || stored.column(before.name()).storage() != StorageType.INTEGER;
        }
        if (!stored.hasType(before, after)) {
            return false;
        }
        if (!keepsNumbers(before, after)) {
            return false;
        }
        boolean widens = INTEGERS.contains(kind) && INTEGERS.indexOf(kind) < INTEGERS.indexOf(codec.kind());
        if (plan.legacy || kind.equals(codec.kind()) || widens) {
            return true;
        }
        // Any other type will do if it reads each stored id and writes it back the same.
        return stored.session.query(
                "SELECT t." + quote(before.name()) + " FROM " + quote(entity.table()) + " AS t",
                Session.NO_ARGUMENTS,
                rows -> {
                    boolean same = true;
                    while (same && rows.next()) {
                        same = roundTrips(
                                codec, Rows.keys(stored.session, rows, 1, 1).get(0));
                    }
                    return same;
                });
    }

    /** Whether each constant of an enum in the id still has its number, or no row depends on that. */
    private boolean keepsNumbers(StoredField before, ModelField after) {
        Map<String, Long> recorded = ValueShape.fromJson(before.shape()).numbers;
        return after.shape().numbers.isEmpty()
                || after.shape().numbers.entrySet().containsAll(recorded.entrySet())
                || !stored.hasRows(Rows.ALL);
    }

    private static boolean roundTrips(Codec codec, @Nullable Object stored) {
        try {
            return Objects.equals(stored, codec.encode(codec.decode(stored)));
        } catch (BadValueException e) {
            return false;
        }
    }
}
