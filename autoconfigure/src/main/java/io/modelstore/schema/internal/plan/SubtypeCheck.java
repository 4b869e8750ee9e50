package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TablePlan;
import java.util.List;
import java.util.Map;

/** Stops a change after which rows would not say their subtype, or name one that the class lacks. */
final class SubtypeCheck {

    private final StoredTable stored;
    private final TablePlan plan;
    private final EntityType entity;

    SubtypeCheck(StoredTable stored, TablePlan plan) {
        this.stored = stored;
        this.plan = plan;
        this.entity = plan.entity;
    }

    void requireKnownSubtypes(FieldMatcher matches) {
        if (entity.typeColumn() < 0) {
            if (matches.unclaimed().stream().anyMatch(field -> field.role() == Role.SUBTYPE)) {
                requireOneSubtype();
            }
            return;
        }
        StoredField before = matches.before(plan.fields.get(entity.typeColumn()));
        if (before == null) {
            requireFormerSubtype(Rows.ALL);
            return;
        }
        if (before.retired() && stored.hasRows("t._type IS NULL")) {
            nameRowsOfThePlainClass();
        }
        List<String> names =
                entity.subtypes().stream().map(SubtypeMapping::name).toList();
        Map<String, List<String>> recorded = before.subtypes();
        if (recorded == null || !names.containsAll(recorded.keySet())) {
            requireNoOthers(names);
        }
    }

    private void requireOneSubtype() {
        if (stored.hasRows("t._type <> " + literal(entity.subtypes().get(0).name()))) {
            throw new SchemaMismatchException(
                    "Table " + entity.table() + " holds several subtypes, but " + entity.name()
                            + " is no longer a hierarchy.",
                    "Declare the subtypes again, or add a Migration bean that moves their rows elsewhere.");
        }
    }

    private void requireFormerSubtype(String unnamedRows) {
        if (Rows.formerSubtype(entity).isEmpty() && stored.hasRows(unnamedRows)) {
            throw new SchemaMismatchException(
                    entity + " has become a hierarchy, and its rows do not say which subtype they are.",
                    "Add a Migration bean that adds the TEXT column _type and fills it with subtype names.");
        }
    }

    private void nameRowsOfThePlainClass() {
        requireFormerSubtype("t._type IS NULL");
        plan.copies.add(() -> stored.session.update(
                "UPDATE " + quote(entity.table()) + " SET _type = ? WHERE _type IS NULL",
                Rows.formerSubtype(entity).orElseThrow()));
        plan.blockingStep("name the subtype of the rows that have none");
    }

    private void requireNoOthers(List<String> names) {
        List<String> others = stored.session.list(
                "SELECT DISTINCT t._type FROM " + quote(entity.table()) + " AS t WHERE t._type NOT IN ("
                        + SqlText.placeholders(names.size()) + ") LIMIT 10",
                row -> row.getString(1),
                names.toArray());
        if (!others.isEmpty()) {
            throw new SchemaMismatchException(
                    "Table " + entity.table() + " holds rows of the subtypes " + others + ", which " + entity.name()
                            + " no longer has.",
                    "Declare that subtype again; or give its successor @JsonTypeName(\"" + others.get(0)
                            + "\"); or add a Migration bean that deletes those rows or changes their _type.");
        }
    }
}
