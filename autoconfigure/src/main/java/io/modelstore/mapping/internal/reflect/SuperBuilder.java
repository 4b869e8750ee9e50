package io.modelstore.mapping.internal.reflect;

import io.modelstore.internal.value.BadValueException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes empty objects of a class with Lombok's {@code @SuperBuilder}, whose only constructor takes its builder. They
 * have their initial values and defaults, as from a constructor without arguments, and are then filled.
 */
public final class SuperBuilder implements Supplier<Object> {

    /** A builder that the constructor accepts, and the fields to which it gives a placeholder. */
    private record Template(Object builder, List<Field> placeholders) {}

    private final Constructor<?> builderConstructor;
    private final Function<@Nullable Object[], Object> caller;
    private final Supplier<Template> template = SingletonSupplier.of(this::prepare);

    private SuperBuilder(Constructor<?> constructor, Constructor<?> builderConstructor) {
        this.builderConstructor = builderConstructor;
        this.caller = Handles.caller(constructor);
    }

    /** Null unless the class has what Lombok writes: an abstract builder, its implementation, and the constructor. */
    public static @Nullable SuperBuilder of(Class<?> type) {
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (constructor.getParameterCount() != 1) {
                continue;
            }
            Class<?> builder = constructor.getParameterTypes()[0];
            if (builder.getDeclaringClass() != type || !Modifier.isAbstract(builder.getModifiers())) {
                continue;
            }
            Constructor<?> implementation = Arrays.stream(type.getDeclaredClasses())
                    .filter(nested -> nested.getSuperclass() == builder)
                    .filter(nested -> nested.getName().equals(builder.getName() + "Impl"))
                    .flatMap(nested -> Arrays.stream(nested.getDeclaredConstructors()))
                    .filter(candidate -> candidate.getParameterCount() == 0)
                    .findFirst()
                    .orElse(null);
            if (implementation != null) {
                return new SuperBuilder(constructor, implementation);
            }
        }
        return null;
    }

    @Override
    public Object get() {
        Template known = template.get();
        Object empty = build(known.builder());
        for (Field field : known.placeholders()) {
            ReflectionUtils.setField(field, empty, null);
        }
        return empty;
    }

    private Object build(Object builder) {
        return caller.apply(new Object[] {builder});
    }

    private Template prepare() {
        Object builder = Handles.caller(builderConstructor).apply(new Object[0]);
        List<Field> placeholders = new ArrayList<>();
        try {
            build(builder);
        } catch (BadValueException nullCheck) {
            // Some field is @NonNull, and the class does not tell which.
            ReflectionUtils.doWithFields(builder.getClass(), source -> {
                Field target = targetOf(source);
                if (target != null && source.trySetAccessible() && target.trySetAccessible()) {
                    source.set(builder, Placeholders.of(source.getType(), 1));
                    placeholders.add(target);
                }
            });
        }
        return new Template(builder, placeholders);
    }

    /** The field into which the constructor copies a reference from the builder's field, or null. */
    private @Nullable Field targetOf(Field source) {
        Class<?> level = source.getDeclaringClass().getDeclaringClass();
        if (level == null || source.getType().isPrimitive() || Modifier.isStatic(source.getModifiers())) {
            return null;
        }
        return ReflectionUtils.findField(level, source.getName(), source.getType());
    }
}
