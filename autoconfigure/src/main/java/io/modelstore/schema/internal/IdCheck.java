package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.IndexInfo;
import io.modelstore.database.Table;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
        Table table = stored.table;
        List<String> key = table.usesRowId() ? List.of() : table.primaryKey();
        List<ModelField> id = plan.fields.subList(0, entity.id().width());
        Set<String> wanted = id.stream()
                .map(field -> fold(Objects.requireNonNullElse(matches.before(field), field.stored())
                        .name()))
                .collect(Collectors.toSet());
        Stream<List<String>> keys = Stream.concat(
                Stream.of(key),
                table.indexes().stream()
                        .filter(index -> plan.legacy && index.unique() && !index.partial())
                        .map(IndexInfo::columns));
        boolean same = keys.anyMatch(names -> names.stream()
                        .map(SqlText::fold)
                        .collect(Collectors.toSet())
                        .equals(wanted))
                && id.stream()
                        .allMatch(field ->
                                matches.before(field) != null && keepsId(requireNonNull(matches.before(field)), field));
        if (!same) {
            throw new SchemaMismatchException(
                    "The id of " + entity.name() + " is "
                            + id.stream()
                                    .map(field -> field.name() + " "
                                            + field.column().codec().type().getSimpleName())
                                    .toList()
                            + ", but table " + entity.table() + " has the key "
                            + key.stream()
                                    .map(name ->
                                            name + " " + stored.column(name).type())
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
        if (!stored.hasType(before, after)) {
            return false;
        }
        if (plan.legacy
                || kind.equals(codec.kind())
                || (INTEGERS.contains(kind) && INTEGERS.indexOf(kind) < INTEGERS.indexOf(codec.kind()))) {
            return true;
        }
        // Any other type will do if it reads each stored id and writes it back the same.
        return stored.session.query(
                "SELECT t." + quote(before.name()) + " FROM " + quote(entity.table()) + " AS t",
                Session.NO_ARGUMENTS,
                rows -> {
                    boolean same = true;
                    while (same && rows.next()) {
                        same = roundTrips(codec, ResultSets.row(rows, 1)[0]);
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
}
