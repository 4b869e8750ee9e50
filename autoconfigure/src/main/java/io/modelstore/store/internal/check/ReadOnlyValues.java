package io.modelstore.store.internal.check;

import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.ReadOnlyProperties;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.StoredRows;
import org.jspecify.annotations.Nullable;

/** Warns when a save drops the value of a {@code @ReadOnlyProperty}, which the first release stored like any other. */
public final class ReadOnlyValues {

    private ReadOnlyValues() {}

    /** Checks a node whose row is about to be written. */
    public static void check(SaveNode node, StoredRows stored, LossWarnings warnings) {
        EntityType entity = node.table.entity;
        if (!entity.hasRules()) {
            return;
        }
        PropertyMapping[] slots = node.subtype().slots();
        for (int i = 0; i < slots.length; i++) {
            PropertyMapping slot = slots[i];
            boolean dropped = slot.kind() == PropertyMapping.Kind.VALUE
                    && !entity.rulesOf(slot.column()).insertable()
                    && isSet(slot, node.values[i]);
            if (dropped && ReadOnlyProperties.isMarked(node.subtype(), slot)) {
                check(node, i, stored, warnings);
            }
        }
    }

    private static boolean isSet(PropertyMapping slot, @Nullable Object value) {
        return value != null && value != ObjectAccessor.Missing.VALUE && !value.equals(slot.decode(null));
    }

    private static void check(SaveNode node, int index, StoredRows stored, LossWarnings warnings) {
        PropertyMapping slot = node.subtype().slots()[index];
        String name = node.table.entity.name() + "." + slot.path();
        String topic = "dropped " + name;
        boolean unedited = node.edits != null && !node.edits.isValueEdited(index);
        if (unedited || !warnings.hears(topic)) {
            return;
        }
        @Nullable Object[] row = node.hasGeneratedId ? SaveNode.NOTHING : stored.row(node.table, node.key());
        if (row.length > 0 && node.subtype().isSameValue(slot.decode(row[slot.column()]), node.values[index])) {
            return;
        }
        String message = name + " is a @ReadOnlyProperty, so the value that it has in " + node
                + " is not stored. Remove the annotation to store it, or leave the property as it was loaded.";
        if (row.length == 0 || node.edits != null) {
            warnings.report(topic, message);
        } else {
            // It may be no more than a copy of a model that was loaded before the column changed.
            warnings.note(topic, message);
        }
    }
}
