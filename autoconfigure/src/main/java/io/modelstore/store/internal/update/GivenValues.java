package io.modelstore.store.internal.update;

import io.modelstore.Ref;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import tools.jackson.databind.JavaType;

/** Checks what the compiler checks for a save: that a value in a map has the type of its property. */
final class GivenValues {

    private static final Set<Class<?>> WHOLE_NUMBERS = Set.of(Byte.class, Short.class, Integer.class, Long.class);

    private GivenValues() {}

    /** The value as the property would hold it. */
    static @Nullable Object fit(JavaType type, @Nullable Object value) {
        if (type.hasRawClass(Optional.class)) {
            return Optional.ofNullable(fit(type.getContentType(), withoutOptional(value)));
        }
        Class<?> declared = type.getRawClass();
        if (value == null) {
            if (declared.isPrimitive()) {
                throw new BadValueException("a primitive " + declared + " cannot be null. Give it a value");
            }
            return null;
        }
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(declared);
        if (boxed.isInstance(value)) {
            return value;
        }
        if (WHOLE_NUMBERS.contains(value.getClass()) && NumberUtils.STANDARD_NUMBER_TYPES.contains(boxed)) {
            return convertExactly((Number) value, boxed.asSubclass(Number.class));
        }
        Object fitted = ValueClass.fit(value, boxed);
        if (!boxed.isInstance(fitted)) {
            throw new BadValueException("its type is " + declared.getSimpleName() + ", but the value's is "
                    + value.getClass().getSimpleName() + ". Pass the value in the property's own type");
        }
        return fitted;
    }

    /** Lets {@code Map.of("views", 0)} set a long. */
    private static Number convertExactly(Number whole, Class<? extends Number> type) {
        String tooLarge = "the number does not fit a " + type.getSimpleName() + ". Widen the property's type";
        Number converted;
        try {
            converted = NumberUtils.convertNumberToTargetClass(whole, type);
        } catch (IllegalArgumentException overflowWhoseMessageHasTheValue) {
            throw new BadValueException(tooLarge);
        }
        boolean floating = converted instanceof Double || converted instanceof Float;
        if (floating && new BigDecimal(converted.doubleValue()).compareTo(BigDecimal.valueOf(whole.longValue())) != 0) {
            throw new BadValueException(tooLarge);
        }
        return converted;
    }

    private static @Nullable Object withoutOptional(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    /** The key of a model, a Ref or an id; null for none. */
    static @Nullable Object keyOf(Relation relation, @Nullable Object value) {
        Object target = withoutOptional(value);
        if (target == null) {
            return null;
        }
        if (target instanceof Ref<?> ref) {
            return relation.keyOf(ref);
        }
        Object id =
                relation.elementType().isInstance(target) ? relation.target().idOf(target) : target;
        if (id == null) {
            throw new BadValueException("the " + relation.target().name() + " has no id. Save it first");
        }
        return relation.target().id().toKey(id);
    }
}
