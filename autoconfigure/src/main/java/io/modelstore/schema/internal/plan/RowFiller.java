package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredColumn;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.StoredField.Role;
import io.modelstore.schema.internal.TablePlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Plans what rows need when a property joins a subtype, or moves into or out of an unwrapped object: that object is
 * marked as present where it has data, and a column holds its default just where a load would read it.
 */
final class RowFiller {

    private final StoredTable stored;
    private final TablePlan plan;
    private final FieldMatcher matches;
    private final SubtypeMoves moves;

    RowFiller(StoredTable stored, TablePlan plan, FieldMatcher matches, SubtypeMoves moves) {
        this.stored = stored;
        this.plan = plan;
        this.matches = matches;
        this.moves = moves;
    }

    void plan() {
        for (SubtypeMapping subtype : plan.entity.subtypes()) {
            List<PropertyMapping> slots = Arrays.stream(subtype.slots())
                    .filter(slot -> slot.hasColumn() && slot.kind() != PropertyMapping.Kind.ID)
                    .filter(slot -> !slot.borrowsColumn())
                    .toList();
            List<ModelField> fields = slots.stream().map(plan::fieldOf).toList();
            Set<ModelField> marked = new HashSet<>();
            // Backwards, since an inner object that is present makes the one around it so.
            for (int i = fields.size() - 1; i >= 0; i--) {
                if (fields.get(i).stored().role() == Role.PRESENCE) {
                    markPresent(subtype, fields.get(i), marked);
                }
            }
            fields.forEach(field -> fillDefaults(subtype, field));
            if (plan.isToBeApplied() && !plan.legacy) {
                slots.forEach(slot -> fillUnrecorded(subtype, slot));
            }
        }
    }

    private void markPresent(SubtypeMapping subtype, ModelField object, Set<ModelField> marked) {
        Set<String> signs = new LinkedHashSet<>();
        List<String> assignments = new ArrayList<>(List.of(sqlOf(object).assignConstant(1L)));
        for (ModelField field : plan.fields) {
            if (!field.stored().isIn(subtype.name()) || !object.stored().encloses(field.stored(), subtype.name())) {
                continue;
            }
            if (marked.contains(field) || moves.fills(field, subtype) || hasMoved(subtype, field)) {
                signs.addAll(signsOf(subtype, object, field));
            } else if (field.fallback(subtype) != null) {
                assignments.add(sqlOf(field).assignIfNull(field.fallback(subtype)));
            }
        }
        if (!signs.isEmpty()) {
            marked.add(object);
            update(
                    subtype,
                    String.join(", ", assignments),
                    column(object) + " IS NULL AND (" + String.join(" OR ", signs) + ")");
            plan.blockingStep("set " + object.name() + " where the object has data");
        }
    }

    /** The conditions, any of which shows that a field brings data into an object. */
    private List<String> signsOf(SubtypeMapping subtype, ModelField object, ModelField field) {
        List<String> signs = new ArrayList<>();
        StoredField objectBefore = matches.before(object);
        // While the object was retired, its absence was written as the defaults of its properties.
        boolean returns = objectBefore != null && objectBefore.retired();
        String hasValue = column(field) + " IS NOT NULL";
        if (returns) {
            hasValue += " AND " + sqlOf(field).value() + " IS DISTINCT FROM "
                    + stored.editor.constant(field.fallback(subtype));
        }
        signs.add(hasValue);
        StoredField formerObject = formerObject(subtype, field);
        if (formerObject != null && matches.after(formerObject) == null) {
            signs.add(StoredTable.dataIn(matches.renamed(formerObject)));
        }
        return signs;
    }

    private void fillDefaults(SubtypeMapping subtype, ModelField field) {
        boolean moved = hasMoved(subtype, field);
        boolean isNew = !had(subtype, field);
        if (field.fallback(subtype) == null || !(moved || isNew)) {
            return;
        }
        ModelField object = objectAround(subtype, field);
        StoredField formerObject = formerObject(subtype, field);
        String assignment = sqlOf(field).assignConstant(field.fallback(subtype));
        String missing = isMissing(subtype, field);
        if (isNew && matches.before(field) != null && !moves.fills(field, subtype)) {
            update(subtype, assignment, missing);
            plan.blockingStep("give " + subtype.name() + " the default of " + field.name());
        } else if (formerObject != null) {
            update(subtype, assignment, missing + " AND NOT " + StoredTable.dataIn(matches.renamed(formerObject)));
            plan.blockingStep("give " + field.name() + " its default where " + formerObject.name() + " is null");
        }
        if (object != null) {
            update(
                    subtype,
                    sqlOf(field).assignConstant(null),
                    column(object) + " IS NULL AND " + column(field) + " IS NOT NULL");
        }
    }

    /**
     * An older record does not tell when a subtype gained a property, and a class that lacks a shared one leaves it NULL.
     * A primitive cannot have been saved so. A collection can, and so keeps its null.
     */
    private void fillUnrecorded(SubtypeMapping subtype, PropertyMapping slot) {
        ModelField field = plan.fieldOf(slot);
        StoredField before = matches.before(field);
        if (before == null || plan.entity.typeColumn() < 0) {
            return;
        }
        if (slot.absent() != null && (before.subtypes() == null || before.retired())) {
            Object value = field.fallback(subtype);
            if (value == null) {
                value = slot.encode(slot.absent());
            }
            update(subtype, sqlOf(field).assignConstant(value), isMissing(subtype, field));
        }
    }

    /** The condition that a field is NULL although the object that it stands in, if any, is there. */
    private String isMissing(SubtypeMapping subtype, ModelField field) {
        String isNull = column(field) + " IS NULL";
        ModelField object = objectAround(subtype, field);
        if (object == null) {
            return isNull;
        }
        return isNull + " AND " + column(object) + " IS NOT NULL";
    }

    private boolean had(SubtypeMapping subtype, ModelField field) {
        StoredField before = matches.before(field);
        return before != null && before.isIn(subtype.name());
    }

    /** Whether the subtype had the field, but not in the unwrapped object in which it stands now, or in none. */
    private boolean hasMoved(SubtypeMapping subtype, ModelField field) {
        if (!had(subtype, field)) {
            return false;
        }
        ModelField object = objectAround(subtype, field);
        StoredField formerObject = formerObject(subtype, field);
        if (object == null) {
            return formerObject != null && !isUnplaced(field);
        }
        StoredField objectBefore = matches.before(object);
        if (objectBefore == null || stored.isRecordedAsRetired(objectBefore) || !objectBefore.isIn(subtype.name())) {
            return true;
        }
        return !objectBefore.equals(formerObject) && !isUnplaced(field);
    }

    /** An older record has one path for a column that subtypes share, so only a change of that one shows a move. */
    private boolean isUnplaced(ModelField field) {
        StoredField before = requireNonNull(matches.before(field));
        return plan.entity.typeColumn() >= 0
                && before.subtypes() == null
                && before.path().equals(field.stored().path());
    }

    private @Nullable ModelField objectAround(SubtypeMapping subtype, ModelField field) {
        return plan.fields.stream()
                .filter(other -> other.stored().encloses(field.stored(), subtype.name()))
                .findFirst()
                .orElse(null);
    }

    private @Nullable StoredField formerObject(SubtypeMapping subtype, ModelField field) {
        if (!had(subtype, field)) {
            return null;
        }
        return matches.objectAround(requireNonNull(matches.before(field)), subtype.name());
    }

    private void update(SubtypeMapping subtype, String assignments, String condition) {
        String sql = "UPDATE " + quote(plan.entity.table()) + " AS t SET " + assignments + " WHERE "
                + Rows.ofSubtype(plan.entity, subtype) + " AND " + condition;
        plan.moves.add(() -> stored.session.update(sql));
    }

    private static String column(ModelField field) {
        return "t." + quote(field.stored().columns().get(0));
    }

    private StoredColumn sqlOf(ModelField field) {
        return stored.editor.column(plan.entity, field);
    }
}
