package io.modelstore.mapping.internal.reflect;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.PersistenceCreator;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A constructor or static factory that builds a class from its properties.
 *
 * @param member the constructor or factory
 * @param names the name of each parameter
 */
public record Creator(Executable member, List<String> names) {

    /** Null if its parameters cannot be named. */
    public static @Nullable Creator of(Executable member) {
        List<String> names = ParameterNames.of(member);
        return names == null ? null : new Creator(member, names);
    }

    /** What the class marks with {@code @PersistenceCreator}. */
    public static List<Executable> markedIn(Class<?> type) {
        Stream<Executable> factories = Arrays.stream(type.getDeclaredMethods())
                .filter(method -> Modifier.isStatic(method.getModifiers()))
                .map(Executable.class::cast);
        return Stream.concat(Arrays.stream(type.getDeclaredConstructors()), factories)
                .filter(member -> !member.isSynthetic() && member.isAnnotationPresent(PersistenceCreator.class))
                .toList();
    }

    /** Of the constructors that take nothing but fields, the one that takes the most; null if there is no such one. */
    public static @Nullable Creator takingMostFields(Class<?> type) {
        List<Creator> candidates = Arrays.stream(type.getDeclaredConstructors())
                .filter(constructor -> !constructor.isSynthetic())
                .map((Constructor<?> constructor) -> of(constructor))
                .filter(Objects::nonNull)
                .filter(Creator::takesOnlyFields)
                .sorted(Comparator.comparingInt(creator -> -creator.names().size()))
                .toList();
        if (candidates.isEmpty()) {
            return null;
        }
        Creator longest = candidates.get(0);
        boolean tied = candidates.size() > 1
                && candidates.get(1).names().size() == longest.names().size();
        return tied ? null : longest;
    }

    public boolean takesOnlyFields() {
        return IntStream.range(0, names.size()).allMatch(this::takesField);
    }

    /** Whether the class has a field with this parameter's name, whose values the parameter takes. */
    public boolean takesField(int index) {
        Field field = ReflectionUtils.findField(member.getDeclaringClass(), names.get(index));
        if (field == null || Modifier.isStatic(field.getModifiers())) {
            return false;
        }
        Class<?> parameter = member.getParameterTypes()[index];
        // A generic superclass declares the field more widely.
        return ClassUtils.isAssignable(parameter, field.getType())
                || ClassUtils.isAssignable(field.getType(), parameter);
    }
}
