package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.mapping.internal.Variant;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.List;

/**
 * Tells a collection that a subtype has gained from one that it saved as null. A record of the first release does not
 * say which subtypes share a column, so the rows have to.
 */
final class GainedCollections {

    private final StoredTable stored;
    private final TablePlan plan;
    private final FieldMatcher matches;

    GainedCollections(StoredTable stored, TablePlan plan, FieldMatcher matches) {
        this.stored = stored;
        this.plan = plan;
        this.matches = matches;
    }

    boolean isGained(Variant variant, ModelField field) {
        StoredField before = matches.before(field);
        boolean isCollection = field.shape().isSequence() || field.shape().is(ValueShape.MAP);
        if (before == null || before.subtypes() != null || !isCollection || field.fallback(variant) == null) {
            return false;
        }
        return stored.hasRows(stored.rowsOf(variant))
                && !hasValue(variant, before)
                && plan.entity.variants().stream().anyMatch(other -> mayHaveBrought(other, field, before))
                && !standsAmongItsOwn(variant, before);
    }

    /** Whether the column could be there for this subtype, with no null of its own to explain. */
    private boolean mayHaveBrought(Variant variant, ModelField field, StoredField before) {
        return hasValue(variant, before)
                || (field.stored().isIn(variant.name()) && !stored.hasRows(stored.rowsOf(variant)));
    }

    /** A record lists the first subtype's columns first, so that subtype had each one up to the last that it has filled. */
    private boolean standsAmongItsOwn(Variant variant, StoredField before) {
        List<StoredField> recorded = stored.recorded;
        if (recorded == null
                || !recorded.contains(before)
                || !variant.equals(plan.entity.variants().get(0))) {
            return false;
        }
        List<StoredField> later = recorded.subList(recorded.indexOf(before) + 1, recorded.size());
        return plan.fields.stream()
                // A column's default is no sign that the subtype has filled it.
                .filter(other -> other.columnDefault() == null)
                .map(matches::before)
                .anyMatch(other ->
                        other != null && later.contains(other) && !other.retired() && hasValue(variant, other));
    }

    private boolean hasValue(Variant variant, StoredField field) {
        return stored.hasRows(
                stored.rowsOf(variant) + " AND t." + quote(field.columns().get(0)) + " NOT NULL");
    }
}
