package io.modelstore.mapping.internal;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes an object apart into one value for each slot, and puts one together from such values. */
public final class ObjectAccessor {

    private final BeanShape shape;
    private final Property[] properties;
    private final int[] slots;
    private final @Nullable ObjectAccessor[] unwrapped;
    private final @Nullable Property[] backReferences;
    private final boolean plain;

    /**
     * Each array has an entry for each property: its slot; the layout of an unwrapped object; and the property by which
     * children that are stored as JSON point back to their holder.
     */
    ObjectAccessor(
            BeanShape shape, int[] slots, @Nullable ObjectAccessor[] unwrapped, @Nullable Property[] backReferences) {
        this.shape = shape;
        this.properties = shape.properties().toArray(Property[]::new);
        this.slots = slots;
        this.unwrapped = unwrapped;
        this.backReferences = backReferences;
        this.plain = (slots.length == 0 || slots[0] == 0)
                && Stream.of(unwrapped, backReferences).flatMap(Arrays::stream).allMatch(Objects::isNull);
    }

    public BeanShape shape() {
        return shape;
    }

    /** Fills the values in. Those inside a missing unwrapped object become {@link Missing#VALUE}. */
    public void flatten(@Nullable Object bean, @Nullable Object[] values) {
        flatten(bean, values, Property::get);
    }

    /** Like {@link #flatten}, but reads fields rather than getters. */
    public void flattenState(Object bean, @Nullable Object[] values) {
        flatten(bean, values, Property::state);
    }

    private void flatten(
            @Nullable Object bean, @Nullable Object[] values, BiFunction<Property, Object, @Nullable Object> read) {
        for (int i = 0; i < properties.length; i++) {
            Object value = bean == null ? Missing.VALUE : read.apply(properties[i], bean);
            ObjectAccessor inner = unwrapped[i];
            if (inner == null) {
                values[slots[i]] = value;
                continue;
            }
            if (value == null || value == Missing.VALUE) {
                values[slots[i]] = null;
                inner.flatten(null, values, read);
                continue;
            }
            if (!inner.shape.type().hasRawClass(value.getClass())) {
                throw new BadValueException(properties[i].javaName() + " holds a "
                        + value.getClass().getName()
                        + ", whose own properties would be lost. Declare that type, or remove @JsonUnwrapped");
            }
            values[slots[i]] = true;
            inner.flatten(value, values, read);
        }
    }

    /** Builds an object. It may keep the array. */
    public Object assemble(@Nullable Object[] values) {
        if (plain) {
            return shape.build(values);
        }
        @Nullable Object[] own = new Object[properties.length];
        for (int i = 0; i < own.length; i++) {
            ObjectAccessor inner = unwrapped[i];
            own[i] = values[slots[i]];
            // The slot of an unwrapped object says only whether it is there.
            if (inner != null && own[i] != null) {
                own[i] = inner.assemble(values);
            }
        }
        Object bean = shape.build(own);
        for (int i = 0; i < own.length; i++) {
            Property back = backReferences[i];
            if (back != null) {
                children(own[i]).filter(Objects::nonNull).forEach(child -> back.set(child, bean));
                // They may hash on the parent that they have just got.
                Refill.rehash(properties[i].state(bean));
            }
        }
        return bean;
    }

    /** The constructor or factory whose arguments are just the slots' values, or null if building takes more. */
    public @Nullable MethodHandle creatorOfValues() {
        return plain ? shape.creatorOfValues() : null;
    }

    static Stream<?> children(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.values().stream();
        }
        if (value instanceof Object[] array) {
            return Arrays.stream(array);
        }
        if (value instanceof Optional<?> optional) {
            return optional.stream();
        }
        if (value instanceof Collection<?> collection) {
            return collection.stream();
        }
        return Stream.of(value);
    }

    /** The object that has a slot's property: the model itself, or one that is unwrapped into it. */
    public @Nullable Object ownerOf(Object bean, int slot) {
        for (int i = 0; i < properties.length; i++) {
            if (slots[i] == slot) {
                return bean;
            }
            ObjectAccessor inner = unwrapped[i];
            Object value = unwrappedObject(bean, i);
            if (inner == null || value == null) {
                continue;
            }
            Object owner = inner.ownerOf(value, slot);
            if (owner != null) {
                return owner;
            }
        }
        return null;
    }

    /** What a property holds if it is {@code @JsonUnwrapped}, and otherwise null. */
    private @Nullable Object unwrappedObject(Object bean, int property) {
        if (unwrapped[property] == null) {
            return null;
        }
        return properties[property].state(bean);
    }

    /**
     * Gives an object other values, by slot. A mutable object is changed and returned, and the steps that change it back
     * are handed over; an immutable one is copied.
     */
    @SuppressWarnings("ReferenceEquality")
    public Object change(Object bean, Map<Integer, @Nullable Object> changes, Consumer<Runnable> undo) {
        Map<Integer, @Nullable Object> byProperty = new HashMap<>();
        for (int i = 0; i < properties.length; i++) {
            ObjectAccessor inner = unwrapped[i];
            Object before = unwrappedObject(bean, i);
            if (inner != null && before != null) {
                Object after = inner.change(before, changes, undo);
                if (after != before) {
                    byProperty.put(i, after);
                }
            } else if (changes.containsKey(slots[i])) {
                byProperty.put(i, changes.get(slots[i]));
            }
        }
        if (byProperty.keySet().stream().allMatch(i -> changesInPlace(properties[i]))) {
            byProperty.forEach((i, value) -> setInPlace(bean, properties[i], value, undo));
            return bean;
        }
        @Nullable Object[] values = new Object[properties.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = byProperty.containsKey(i) ? byProperty.get(i) : properties[i].get(bean);
        }
        return shape.copy(bean, values);
    }

    /** A bean's final field counts too if it holds models: a copy of the bean would leave the caller's without ids. */
    private boolean changesInPlace(Property property) {
        boolean holdsModels = property.isHeldAsDeclared()
                && Scalars.of(property.type().getRawClass()) == null
                && !property.type().isEnumType();
        return property.isMutable() || (holdsModels && Arrays.stream(properties).anyMatch(Property::isMutable));
    }

    /** Goes by the field, since a getter may give a view or a copy. A collection stays the one that the bean made. */
    public static void setInPlace(Object bean, Property property, @Nullable Object value, Consumer<Runnable> undo) {
        Object before = property.stateAsDeclared(bean);
        Object content = Refill.contentOf(before);
        if (property.isHeldAsDeclared() && Refill.with(before, value)) {
            undo.accept(() -> Refill.with(before, content));
        } else {
            property.overwrite(bean, value);
            undo.accept(() -> property.overwrite(bean, before));
        }
    }

    /** Stands for the properties of an unwrapped object that is null. */
    public enum Missing {
        VALUE
    }
}
