package io.modelstore.store.internal.update;

import io.modelstore.internal.Suggestions;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.TwoWay;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Tells which properties are wholly stored in their own row, so that an update can set them. */
final class SettableProperties {

    private static final String SAVE_INSTEAD = ". Load the models, change them and save them";

    private SettableProperties() {}

    /** The slot of one class that has this Java path or column name. */
    static PropertyMapping find(EntityType entity, SubtypeMapping subtype, @Nullable String name) {
        String wanted = String.valueOf(name);
        PropertyMapping any = entity.slot(wanted)
                .orElseThrow(() -> new InvalidDataAccessApiUsageException("Cannot update " + entity
                        + ": it has no property '" + wanted + "'. " + Suggestions.forName(wanted, entity.paths())));
        return Arrays.stream(subtype.slots())
                .filter(slot -> slot.path().equals(any.path()))
                .findFirst()
                .orElseThrow(() -> new InvalidDataAccessApiUsageException("Cannot update " + entity + ": a "
                        + subtype.type().getSimpleName() + " has no property '" + wanted
                        + "'. Query the table of a subtype that has it."));
    }

    static void require(EntityType entity, PropertyMapping slot) {
        if (slot.kind() == PropertyMapping.Kind.ID) {
            throw new BadValueException("an id cannot change. Save a copy with the new id, and delete the old model");
        }
        if (slot.property().isVersion()) {
            throw new BadValueException("the update raises the version itself. Leave it out");
        }
        if (slot.borrowsColumn() || !entity.rulesOf(slot.column()).updatable()) {
            throw new BadValueException("its annotations say that it is read-only or not updatable. Leave it out");
        }
        Relation relation = slot.relation();
        if (relation != null) {
            requirePlainReference(entity, relation);
        } else if (isForeignKey(entity, slot.column())) {
            throw new BadValueException("its column is also that of a relation" + SAVE_INSTEAD);
        }
    }

    private static boolean isForeignKey(EntityType entity, int column) {
        return entity.relations().stream()
                .filter(Relation::isForeignKey)
                .anyMatch(relation -> column >= relation.column()
                        && column < relation.column() + relation.target().id().width());
    }

    private static void requirePlainReference(EntityType entity, Relation relation) {
        if (!relation.writesForeignKey()) {
            throw new BadValueException("it is stored in other rows than the model's own" + SAVE_INSTEAD);
        }
        if (relation.is(Relation.Trait.OWNED) || relation.is(Relation.Trait.EXCLUSIVE)) {
            throw new BadValueException("what it holds belongs to one model alone" + SAVE_INSTEAD);
        }
        if (relation.is(Relation.Trait.GIVES_ID)) {
            throw new BadValueException("it gives the model its id, which cannot change. Leave it out");
        }
        TwoWay twoWay = entity.twoWayOf(relation);
        if (twoWay != null && !isOnlyMirrored(twoWay)) {
            throw new BadValueException("the other end of " + twoWay + " would have to change too" + SAVE_INSTEAD);
        }
    }

    /** Such a collection is no more than the rows that point to its holder, and follows them by itself. */
    private static boolean isOnlyMirrored(TwoWay twoWay) {
        return !twoWay.isOwned()
                && twoWay.holderEnds().stream()
                        .allMatch(end -> end.is(Relation.Trait.MAPPED) && end.isMany() && end.orderColumn() == null);
    }
}
