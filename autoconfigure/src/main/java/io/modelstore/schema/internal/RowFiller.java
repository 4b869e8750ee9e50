package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.Slot;
import io.modelstore.mapping.internal.Variant;
import io.modelstore.schema.internal.StoredField.Role;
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

    void plan(boolean toApply) {
        for (Variant variant : plan.entity.variants()) {
            List<Slot> slots = Arrays.stream(variant.slots())
                    .filter(slot -> slot.hasColumn() && slot.kind() != Slot.Kind.ID)
                    .toList();
            List<ModelField> fields = slots.stream().map(plan::fieldOf).toList();
            Set<ModelField> marked = new HashSet<>();
            // Backwards, since an inner object that is present makes the one around it so.
            for (int i = fields.size() - 1; i >= 0; i--) {
                if (fields.get(i).stored().role() == Role.PRESENCE) {
                    markPresent(variant, fields.get(i), marked);
                }
            }
            fields.forEach(field -> fillDefaults(variant, field));
            if (toApply && !plan.legacy) {
                slots.forEach(slot -> fillUnrecorded(variant, slot));
            }
        }
    }

    private void markPresent(Variant variant, ModelField object, Set<ModelField> marked) {
        Set<String> signs = new LinkedHashSet<>();
        List<String> assignments = new ArrayList<>(List.of(quote(object.name()) + " = 1"));
        for (ModelField field : plan.fields) {
            if (!field.stored().isIn(variant.name()) || !object.stored().encloses(field.stored(), variant.name())) {
                continue;
            }
            if (marked.contains(field) || moves.fills(field, variant) || hasMoved(variant, field)) {
                signs.addAll(signsOf(variant, object, field));
            } else if (field.fallback(variant) != null) {
                assignments.add(
                        quote(field.name()) + " = coalesce(" + column(field) + ", " + fallback(variant, field) + ")");
            }
        }
        if (!signs.isEmpty()) {
            marked.add(object);
            update(
                    variant,
                    String.join(", ", assignments),
                    column(object) + " IS NULL AND (" + String.join(" OR ", signs) + ")");
            plan.step(true, "set " + object.name() + " where the object has data");
        }
    }

    /** The conditions, any of which shows that a field brings data into an object. */
    private List<String> signsOf(Variant variant, ModelField object, ModelField field) {
        List<String> signs = new ArrayList<>();
        StoredField objectBefore = matches.before(object);
        // While the object was retired, its absence was written as the defaults of its properties.
        boolean returns = objectBefore != null && objectBefore.retired();
        signs.add(column(field) + " NOT NULL"
                + (returns ? " AND " + column(field) + " IS NOT " + fallback(variant, field) : ""));
        StoredField formerObject = formerObject(variant, field);
        if (formerObject != null && matches.after(formerObject) == null) {
            signs.add(StoredTable.dataIn(matches.renamed(formerObject)));
        }
        return signs;
    }

    private void fillDefaults(Variant variant, ModelField field) {
        boolean moved = hasMoved(variant, field);
        boolean isNew = !had(variant, field);
        if (field.fallback(variant) == null || !(moved || isNew)) {
            return;
        }
        ModelField object = objectAround(variant, field);
        StoredField formerObject = formerObject(variant, field);
        String assignment = quote(field.name()) + " = " + fallback(variant, field);
        String missing = column(field) + " IS NULL" + (object == null ? "" : " AND " + column(object) + " NOT NULL");
        if (isNew && matches.before(field) != null && !moves.fills(field, variant)) {
            update(variant, assignment, missing);
            plan.step(true, "give " + variant.name() + " the default of " + field.name());
        } else if (formerObject != null) {
            update(variant, assignment, missing + " AND NOT " + StoredTable.dataIn(matches.renamed(formerObject)));
            plan.step(true, "give " + field.name() + " its default where " + formerObject.name() + " is null");
        }
        if (object != null) {
            update(
                    variant,
                    quote(field.name()) + " = NULL",
                    column(object) + " IS NULL AND " + column(field) + " NOT NULL");
        }
    }

    /**
     * An older record does not tell when a subtype gained a property, and a class that lacks a shared one leaves it NULL.
     * A primitive cannot have been saved so. A collection can, and so keeps its null.
     */
    private void fillUnrecorded(Variant variant, Slot slot) {
        ModelField field = plan.fieldOf(slot);
        StoredField before = matches.before(field);
        if (before == null || plan.entity.typeColumn() < 0) {
            return;
        }
        if (slot.absent() != null && (before.subtypes() == null || before.retired())) {
            Object fallback = field.fallback(variant);
            fillNulls(variant, field, fallback == null ? slot.encode(slot.absent()) : fallback);
        }
    }

    private void fillNulls(Variant variant, ModelField field, @Nullable Object value) {
        ModelField object = objectAround(variant, field);
        update(
                variant,
                quote(field.name()) + " = " + TableDdl.constant(value),
                column(field) + " IS NULL" + (object == null ? "" : " AND " + column(object) + " NOT NULL"));
    }

    private boolean had(Variant variant, ModelField field) {
        StoredField before = matches.before(field);
        return before != null && before.isIn(variant.name());
    }

    /** Whether the subtype had the field, but not in the unwrapped object in which it stands now, or in none. */
    private boolean hasMoved(Variant variant, ModelField field) {
        if (!had(variant, field)) {
            return false;
        }
        ModelField object = objectAround(variant, field);
        StoredField formerObject = formerObject(variant, field);
        if (object == null) {
            return formerObject != null && !isUnplaced(field);
        }
        StoredField objectBefore = matches.before(object);
        if (objectBefore == null || stored.isRecordedAsRetired(objectBefore) || !objectBefore.isIn(variant.name())) {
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

    private @Nullable ModelField objectAround(Variant variant, ModelField field) {
        return plan.fields.stream()
                .filter(other -> other.stored().encloses(field.stored(), variant.name()))
                .findFirst()
                .orElse(null);
    }

    private @Nullable StoredField formerObject(Variant variant, ModelField field) {
        return had(variant, field) ? matches.objectAround(requireNonNull(matches.before(field)), variant.name()) : null;
    }

    private void update(Variant variant, String assignments, String condition) {
        String sql = "UPDATE " + quote(plan.entity.table()) + " AS t SET " + assignments + " WHERE "
                + StoredTable.rowsOf(plan.entity, variant) + " AND " + condition;
        plan.moves.add(() -> stored.session.update(sql));
    }

    private static String column(ModelField field) {
        return "t." + quote(field.stored().columns().get(0));
    }

    private static String fallback(Variant variant, ModelField field) {
        return TableDdl.constant(field.fallback(variant));
    }
}
