package io.modelstore.mapping.internal;

import io.modelstore.internal.LossWarnings;
import java.util.Arrays;
import org.springframework.data.annotation.ReadOnlyProperty;

/** Keeps the columns of properties marked {@link ReadOnlyProperty} out of every insert and update. */
public final class ReadOnlyProperties {

    private static final ColumnRules NEVER_WRITTEN =
            new ColumnRules(/* nullable= */ true, /* unique= */ false, /* insertable= */ false, /* updatable= */ false);

    private ReadOnlyProperties() {}

    static void apply(EntityType entity, LossWarnings warnings) {
        for (SubtypeMapping subtype : entity.subtypes()) {
            for (PropertyMapping slot : subtype.slots()) {
                if (isMarked(subtype, slot)) {
                    apply(entity, slot, warnings);
                }
            }
        }
    }

    private static void apply(EntityType entity, PropertyMapping slot, LossWarnings warnings) {
        Relation relation = slot.relation();
        String name = entity.name() + "." + slot.path();
        if (relation != null && !relation.is(Relation.Trait.MAPPED)) {
            warnings.report(
                    "read-only " + name,
                    name + " holds models, and is written in spite of its @ReadOnlyProperty. Remove that; to leave"
                            + " those models alone, use @Reference.");
        } else if (isPlainColumn(slot)) {
            if (isMarkedInAllSubtypes(entity, slot.column())) {
                entity.setRules(slot.column(), NEVER_WRITTEN);
            } else {
                warnings.report(
                        "read-only " + name,
                        name + " is written in spite of its @ReadOnlyProperty, since another subtype writes its column."
                                + " Mark it there too.");
            }
        }
    }

    private static boolean isPlainColumn(PropertyMapping slot) {
        boolean value =
                slot.kind() == PropertyMapping.Kind.VALUE && !slot.property().isVersion();
        return value || (slot.kind() == PropertyMapping.Kind.PRESENCE && slot.hasColumn());
    }

    private static boolean isMarkedInAllSubtypes(EntityType entity, int column) {
        return entity.subtypes().stream()
                .allMatch(subtype -> Arrays.stream(subtype.slots())
                        .filter(slot -> slot.column() == column)
                        .allMatch(slot -> isMarked(subtype, slot)));
    }

    /** Whether the property is marked, or an unwrapped object that it is part of. */
    public static boolean isMarked(SubtypeMapping subtype, PropertyMapping slot) {
        return slot.property().has(ReadOnlyProperty.class)
                || Arrays.stream(subtype.slots())
                        .anyMatch(outer -> slot.path().startsWith(outer.path() + ".")
                                && outer.property().has(ReadOnlyProperty.class));
    }
}
