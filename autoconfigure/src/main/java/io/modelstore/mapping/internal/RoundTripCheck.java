package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a class whose getter, setter or constructor alters a value, as a setter that hashes a password would on each
 * load. That is a trait of the class, so each property is tried once with a value and once with null.
 */
final class RoundTripCheck {

    private record Case(int slot, boolean present) {}

    private final ObjectAccessor layout;
    private final PropertyMapping[] slots;
    private final Equivalence equivalence;
    private final int[] checked;
    private volatile Case[] untried;

    RoundTripCheck(ObjectAccessor layout, PropertyMapping[] slots, Equivalence equivalence) {
        this.layout = layout;
        this.slots = slots;
        this.equivalence = equivalence;
        this.checked = IntStream.range(0, slots.length)
                .filter(i -> slots[i].kind() == PropertyMapping.Kind.VALUE
                        && !slots[i].property().isVersion())
                .toArray();
        this.untried = Arrays.stream(checked)
                .boxed()
                .flatMap(slot -> Stream.of(new Case(slot, /* present= */ true), new Case(slot, /* present= */ false)))
                .toArray(Case[]::new);
    }

    void check(Object model, @Nullable Object[] values) {
        Case[] pending = untried;
        for (Case next : pending) {
            if (next.present == isPresent(values[next.slot])) {
                if (leavesChildrenAlone()) {
                    rebuild(model, values);
                }
                untried = Arrays.stream(pending)
                        .filter(other -> other.present != isPresent(values[other.slot]))
                        .toArray(Case[]::new);
                return;
            }
        }
    }

    private static boolean isPresent(@Nullable Object value) {
        return value != null && value != ObjectAccessor.Missing.VALUE;
    }

    /** A trial object gets the user's own children. Its setter might make itself their parent, if they have one. */
    private boolean leavesChildrenAlone() {
        return Arrays.stream(slots)
                .map(PropertyMapping::relation)
                .filter(relation -> relation != null && !relation.is(Relation.Trait.LAZY))
                .noneMatch(relation -> relation.is(Relation.Trait.BACK) || mayKnowItsParent(relation.target()));
    }

    private boolean pointsBackInPlace(PropertyMapping slot) {
        Relation relation = slot.relation();
        return relation != null
                && !relation.is(Relation.Trait.LAZY)
                && slot.property().canBeSetLater()
                && layout.shape().type().isTypeOrSubTypeOf(relation.elementType());
    }

    private boolean mayKnowItsParent(EntityType child) {
        return child.slots().anyMatch(this::pointsBackInPlace)
                || child.relations().stream().anyMatch(relation -> relation.is(Relation.Trait.BACK))
                || child.subtypes().stream()
                        .anyMatch(
                                subtype -> !subtype.layout().shape().unstored().isEmpty());
    }

    private void rebuild(Object model, @Nullable Object[] values) {
        @Nullable Object[] copies = values.clone();
        for (int slot : checked) {
            // What an AttributeConverter alters, or another program's column loses, is reported by its codec.
            Codec codec = requireNonNull(slots[slot].codec()).unwrapped();
            if (isPresent(values[slot]) && !(codec instanceof ConvertedCodec) && !codec.hasLegacyForm()) {
                copies[slot] = slots[slot].decode(slots[slot].encode(values[slot]));
            }
        }
        @Nullable Object[] original = new Object[slots.length];
        @Nullable Object[] rebuilt = new Object[slots.length];
        layout.flattenState(model, original);
        layout.flattenState(layout.assemble(copies), rebuilt);
        for (int slot : checked) {
            try {
                equivalence.require(original[slot], rebuilt[slot]);
            } catch (BadValueException e) {
                throw new BadValueException("its property '" + slots[slot].path()
                        + "' is altered when the object is built again, so " + e.getMessage());
            }
        }
    }
}
