package io.modelstore.mapping.internal.bean;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonBackReference;
import io.modelstore.Ref;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.OptionalCodec;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Transient;
import org.springframework.util.ReflectionUtils;

/**
 * Tells whether a value came back as it was. It looks inside objects rather than trusting {@code equals}, which a
 * class may lack or may base on its id alone.
 */
public final class Equivalence {

    private final BeanShapes shapes;

    public Equivalence(BeanShapes shapes) {
        this.shapes = shapes;
    }

    /** Throws, saying where and how, if the copy differs from the original. */
    public void require(@Nullable Object original, @Nullable Object copy) {
        String difference;
        try {
            difference = difference(original, copy);
        } catch (StackOverflowError e) {
            difference = ": it holds a cycle or nests too deeply";
        }
        if (difference != null) {
            String preposition = difference.startsWith(":") ? "" : " at ";
            throw new BadValueException("it would not come back equal" + preposition + difference);
        }
    }

    /** Whether the two hold the same. */
    public boolean holds(@Nullable Object one, @Nullable Object other) {
        return difference(one, other) == null;
    }

    /** The path to the first difference, a colon and its description; or null. */
    @SuppressWarnings("ReferenceEquality")
    private @Nullable String difference(@Nullable Object a, @Nullable Object b) {
        if (a == b) {
            return null;
        }
        if (a == null || b == null) {
            return changedType(a, b);
        }
        if (a instanceof Optional<?> left && b instanceof Optional<?> right) {
            return difference(left.orElse(null), right.orElse(null));
        }
        if (a instanceof Ref<?> left && b instanceof Ref<?> right && !left.equals(right)) {
            // The class of an id need not have equals.
            boolean sameTarget = left.mapping().type() == right.mapping().type();
            return sameTarget && holds(left.id(), right.id()) ? null : changedValue();
        }
        if (a instanceof Map<?, ?> left && b instanceof Map<?, ?> right) {
            if (lostComparator(a, b)) {
                return lostOrder();
            }
            return unordered(left.entrySet(), right.entrySet());
        }
        if (a instanceof Map.Entry<?, ?> left && b instanceof Map.Entry<?, ?> right) {
            String key = difference(left.getKey(), right.getKey());
            if (key != null) {
                return key;
            }
            return difference(left.getValue(), right.getValue());
        }
        if (a instanceof Collection<?> left && b instanceof Collection<?> right) {
            return collections(left, right);
        }
        if (a.getClass() != b.getClass()) {
            boolean equalAnyway = StoreIntrospector.isPlatform(a.getClass()) && a.equals(b);
            return equalAnyway ? null : changedType(a, b);
        }
        if (a instanceof Object[] left) {
            return ordered(Arrays.asList(left), Arrays.asList((Object[]) b));
        }
        return objects(a, b);
    }

    private @Nullable String collections(Collection<?> a, Collection<?> b) {
        if ((a instanceof Set<?>) != (b instanceof Set<?>)) {
            return changedType(a, b);
        }
        if (lostComparator(a, b)) {
            return lostOrder();
        }
        if (a instanceof Set<?>) {
            return unordered(a, b);
        }
        return ordered(a, b);
    }

    private @Nullable String objects(Object a, Object b) {
        Class<?> type = a.getClass();
        if (type.isArray() || StoreIntrospector.isPlatform(type)) {
            boolean same = Objects.deepEquals(a, b)
                    || (!overridesEquals(type) && a.toString().equals(b.toString()));
            return same ? null : changedValue();
        }
        BeanShape shape = shapes.find(shapes.json().mapper().constructType(type));
        if (shape != null) {
            for (Property property : shape.properties()) {
                if (property.has(JsonBackReference.class)) {
                    continue;
                }
                String found = difference(property.state(a), property.state(b));
                if (found != null) {
                    return "." + property.javaName() + found;
                }
            }
            return null;
        }
        if (!overridesEquals(type)) {
            return fields(a, b);
        }
        return a.equals(b) ? null : changedValue();
    }

    private @Nullable String fields(Object a, Object b) {
        for (Field field : BeanShapes.instanceFields(a.getClass())) {
            boolean state = !Modifier.isTransient(field.getModifiers())
                    && !field.isAnnotationPresent(Transient.class)
                    && !JpaAnnotation.isOn(field, "Transient");
            if (state && field.trySetAccessible()) {
                String found = difference(ReflectionUtils.getField(field, a), ReflectionUtils.getField(field, b));
                if (found != null) {
                    return "." + field.getName() + found;
                }
            }
        }
        return null;
    }

    private @Nullable String ordered(Collection<?> a, Collection<?> b) {
        if (a.size() != b.size()) {
            return ": its size would change. Give its elements or keys a type that tells them apart";
        }
        Iterator<?> copies = b.iterator();
        int index = 0;
        for (Object element : a) {
            String found = difference(element, copies.next());
            if (found != null) {
                return "[" + index + "]" + found;
            }
            index++;
        }
        return null;
    }

    private @Nullable String unordered(Collection<?> a, Collection<?> b) {
        String inOrder = ordered(a, b);
        if (inOrder == null || a.size() != b.size()) {
            return inOrder;
        }
        Map<Object, Object> byEquality = new HashMap<>();
        b.forEach(copy -> byEquality.put(copy, copy));
        for (Object element : a) {
            if (difference(element, byEquality.get(element)) != null
                    && b.stream().allMatch(copy -> difference(element, copy) != null)) {
                return inOrder;
            }
        }
        return null;
    }

    private static boolean overridesEquals(Class<?> type) {
        return requireNonNull(ReflectionUtils.findMethod(type, "equals", Object.class))
                        .getDeclaringClass()
                != Object.class;
    }

    private static boolean lostComparator(Object a, Object b) {
        return hasComparator(a) && !hasComparator(b) && (b instanceof SortedSet<?> || b instanceof SortedMap<?, ?>);
    }

    /** Whether it is a sorted set or map with an order of its own. */
    public static boolean hasComparator(Object value) {
        return (value instanceof SortedSet<?> set && set.comparator() != null)
                || (value instanceof SortedMap<?, ?> map && map.comparator() != null);
    }

    private static String lostOrder() {
        return ": its comparator cannot be stored. Use natural order, or declare a plain Set or Map";
    }

    private static String changedValue() {
        return ": the value would change. Make its serializer, converter, getter, setter and constructor keep it";
    }

    private static String changedType(@Nullable Object a, @Nullable Object b) {
        if (a == null && b instanceof Optional<?>) {
            return ": " + OptionalCodec.nullOptional().getMessage();
        }
        return ": " + describe(a) + " would come back as " + describe(b)
                + ". Declare the exact type, or list subtypes with a sealed type or @JsonTypeInfo and @JsonSubTypes";
    }

    private static String describe(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        return value.getClass().getTypeName().replaceAll(".*\\.|.*\\$\\d*(?=\\p{L})", "");
    }
}
