package io.modelstore.store.internal.check;

import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.store.internal.graph.Edge;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.memory.LargeValue;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import org.jspecify.annotations.Nullable;

/**
 * Warns of an edited model that a JPA relation without a cascade only links to. Hibernate's session would have written
 * it at the commit, so code that comes from there may never save it.
 */
public final class UnsavedEdits {

    private UnsavedEdits() {}

    public static void report(SavePlan plan, LossWarnings warnings) {
        for (SaveNode holder : plan.nodes) {
            for (Edge edge : holder.edges) {
                boolean onlyLinks = edge.relation.is(Trait.REFERENCE) || edge.relation.is(Trait.INSERT_ONLY);
                if (edge.relation.isJpa() && onlyLinks) {
                    report(plan, holder, edge, warnings);
                }
            }
        }
    }

    private static void report(SavePlan plan, SaveNode holder, Edge edge, LossWarnings warnings) {
        for (SaveNode target : SaveNode.targetsOf(edge)) {
            if (target.subtype == null
                    && target.model != null
                    && isEdited(target)
                    && !plan.writesWhole(target.table, target.key())) {
                String place =
                        holder.table.entity.name() + "." + holder.slotOf(edge).path();
                warnings.note(
                        "unsaved " + place,
                        place + " holds " + target
                                + ", which has been edited, but the relation does not cascade MERGE, so this save does not write it. Save it too, or add that cascade.");
                return;
            }
        }
    }

    /** Goes by its plain values alone, since the ends of relations are often changed for the sake of this very save. */
    private static boolean isEdited(SaveNode target) {
        Baseline baseline = target.table.known.baselineOf(target.model());
        if (baseline == null || !baseline.isOf(target.table.entity.id(), target.key)) {
            return false;
        }
        SubtypeMapping subtype = target.table.entity.subtypeOf(target.model().getClass());
        return hasEditedValue(subtype, subtype.valuesOf(target.model()), baseline);
    }

    /** Whether one of a model's plain values differs from its baseline. Large ones are passed over. */
    public static boolean hasEditedValue(SubtypeMapping subtype, @Nullable Object[] values, Baseline baseline) {
        if (baseline.isImmutable()) {
            return false;
        }
        for (int i = 0; i < values.length; i++) {
            PropertyMapping slot = subtype.slots()[i];
            if (slot.kind() == PropertyMapping.Kind.VALUE
                    && values[i] != ObjectAccessor.Missing.VALUE
                    && differs(subtype, slot, baseline.row[slot.column()], values[i])) {
                return true;
            }
        }
        return false;
    }

    private static boolean differs(
            SubtypeMapping subtype, PropertyMapping slot, @Nullable Object stored, @Nullable Object value) {
        return !(stored instanceof LargeValue) && !subtype.isSameValue(slot.decode(stored), value);
    }
}
