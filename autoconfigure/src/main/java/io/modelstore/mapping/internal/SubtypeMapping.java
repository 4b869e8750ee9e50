package io.modelstore.mapping.internal;

import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.bean.Property;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One concrete class of a table. */
public final class SubtypeMapping {

    private final String name;
    private final ObjectAccessor layout;
    private final PropertyMapping[] slots;
    private final int[] relationSlots;
    private final int[][] embeddedColumns;

    /** By slot: the class of a value that needs no decoding, or null. */
    private final @Nullable Class<?>[] readyTypes;

    private final int[] columns;
    private final int idSlot;
    private final int versionSlot;
    private final RoundTripCheck proof;
    private final Equivalence equivalence;
    private final boolean mutable;

    SubtypeMapping(String name, ObjectAccessor layout, List<PropertyMapping> slots, Equivalence equivalence) {
        this.name = name;
        this.layout = layout;
        this.slots = slots.toArray(PropertyMapping[]::new);
        this.relationSlots = indexes(slots, slot -> slot.kind() == PropertyMapping.Kind.RELATION)
                .toArray();
        this.idSlot = indexes(slots, slot -> slot.kind() == PropertyMapping.Kind.ID)
                .findFirst()
                .orElseThrow();
        this.versionSlot =
                indexes(slots, slot -> slot.property().isVersion()).findFirst().orElse(-1);
        this.embeddedColumns =
                slots.stream().map(slot -> columnsInside(slot, slots)).toArray(int[][]::new);
        this.readyTypes = slots.stream().map(PropertyMapping::plainType).toArray(Class<?>[]::new);
        this.columns = slots.stream().mapToInt(PropertyMapping::column).toArray();
        this.equivalence = equivalence;
        this.mutable = layout.shape().properties().stream().anyMatch(Property::isMutable);
        this.proof = new RoundTripCheck(layout, this.slots, equivalence);
    }

    private static IntStream indexes(List<PropertyMapping> slots, Predicate<PropertyMapping> test) {
        return IntStream.range(0, slots.size()).filter(i -> test.test(slots.get(i)));
    }

    /** Has a -1 for each collection that is kept outside the row. */
    private static int[] columnsInside(PropertyMapping object, List<PropertyMapping> slots) {
        return slots.stream()
                .filter(slot -> object.encloses(slot) && !slot.isEmbedded())
                .mapToInt(PropertyMapping::column)
                .toArray();
    }

    /** Whether a row holds the embedded object of this slot. The row cannot tell that a collection in it is empty. */
    public boolean holdsEmbedded(int slot, @Nullable Object[] row) {
        for (int column : embeddedColumns[slot]) {
            if (column < 0 || row[column] != null) {
                return true;
            }
        }
        return false;
    }

    /** What a row has for this slot, if that is in the property's own type already. Otherwise null. */
    public @Nullable Object readyValue(int slot, @Nullable Object[] row) {
        Class<?> type = readyTypes[slot];
        if (type == null) {
            return null;
        }
        Object value = row[columns[slot]];
        return value != null && value.getClass() == type ? value : null;
    }

    /** Whether the slot lies inside an embedded object. */
    public boolean isInEmbedded(PropertyMapping slot) {
        return Arrays.stream(slots).anyMatch(outer -> outer.isEmbedded() && outer.encloses(slot));
    }

    /** The subtype's name, as stored. */
    public String name() {
        return name;
    }

    public Class<?> type() {
        return layout.shape().type().getRawClass();
    }

    public ObjectAccessor layout() {
        return layout;
    }

    /** The slots; not to be changed. */
    public PropertyMapping[] slots() {
        return slots;
    }

    /** The indexes of the slots that hold other models; not to be changed. */
    public int[] relationSlots() {
        return relationSlots;
    }

    public int idSlot() {
        return idSlot;
    }

    /** The slot marked {@code @Version}, or -1. */
    public int versionSlot() {
        return versionSlot;
    }

    /** Whether its objects are meant to be changed in place, as beans are. */
    public boolean isMutable() {
        return mutable;
    }

    public boolean has(Relation relation) {
        return Arrays.stream(slots).anyMatch(slot -> relation.equals(slot.relation()));
    }

    /** Whether two values of one of its properties hold the same. */
    public boolean isSameValue(@Nullable Object one, @Nullable Object other) {
        return equivalence.holds(one, other);
    }

    /** One value for each slot. */
    public @Nullable Object[] valuesOf(Object model) {
        @Nullable Object[] values = new Object[slots.length];
        layout.flatten(model, values);
        return values;
    }

    /** Throws if the model, with these values, would be altered by being built again; see {@link RoundTripCheck}. */
    public void checkRoundTrip(Object model, @Nullable Object[] values) {
        proof.check(model, values);
    }
}
