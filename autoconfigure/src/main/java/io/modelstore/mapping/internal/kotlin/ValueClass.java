package io.modelstore.mapping.internal.kotlin;

import io.modelstore.mapping.internal.reflect.Handles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * A Kotlin value class. The compiler passes it as the bare value that it wraps where it can, and boxed elsewhere, as in
 * a collection. The store treats both as the bare value.
 */
public final class ValueClass {

    private static final ClassValue<Optional<ValueClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<ValueClass> computeValue(Class<?> type) {
            boolean marked = Arrays.stream(type.getDeclaredAnnotations())
                    .anyMatch(
                            annotation -> annotation.annotationType().getName().equals("kotlin.jvm.JvmInline"));
            return marked ? Optional.of(new ValueClass(type)) : Optional.empty();
        }
    };

    private final Field field;
    private final UnaryOperator<Object> box;
    private final UnaryOperator<Object> unbox;

    private ValueClass(Class<?> type) {
        this.field = Arrays.stream(type.getDeclaredFields())
                .filter(candidate -> !Modifier.isStatic(candidate.getModifiers()))
                .findFirst()
                .orElseThrow();
        Method boxing = ClassUtils.getMethod(type, "box-impl", field.getType());
        this.box = Handles.reader(boxing);
        this.unbox = Handles.reader(field);
    }

    /** Null for any other class. */
    public static @Nullable ValueClass of(Class<?> type) {
        return KNOWN.get(type).orElse(null);
    }

    /** The class that the JVM sees where the given one is not boxed. Any other class stands for itself. */
    public static Class<?> bareType(Class<?> type) {
        ValueClass wrapper = of(type);
        return wrapper == null ? type : wrapper.wrappedClass();
    }

    /** Boxes or unboxes a value if that makes it one of the wanted class, and otherwise leaves it as it is. */
    public static Object fit(Object value, Class<?> wanted) {
        if (wanted.isInstance(value)) {
            return value;
        }
        ValueClass target = of(wanted);
        if (target != null) {
            return ClassUtils.isAssignableValue(target.wrappedClass(), value) ? target.box(value) : value;
        }
        ValueClass source = of(value.getClass());
        Object bare = source == null ? null : source.unbox(value);
        return bare != null && ClassUtils.isAssignableValue(wanted, bare) ? bare : value;
    }

    public Class<?> wrappedClass() {
        return field.getType();
    }

    public Type wrappedType() {
        return field.getGenericType();
    }

    public Object box(Object bare) {
        return box.apply(bare);
    }

    public @Nullable Object unbox(Object boxed) {
        return unbox.apply(boxed);
    }
}
