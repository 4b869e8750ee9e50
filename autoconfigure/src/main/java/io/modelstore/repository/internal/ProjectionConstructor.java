package io.modelstore.repository.internal;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import io.modelstore.mapping.internal.reflect.ParameterNames;
import java.beans.ConstructorProperties;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** The constructor of a class into which results are projected: Kotlin's primary one, or else the only one. */
final class ProjectionConstructor {

    private final Constructor<?> constructor;
    private final List<String> names;
    private final Function<@Nullable Object[], Object> caller;

    ProjectionConstructor(Class<?> type) {
        KotlinClass kotlin = KotlinClass.of(type);
        PrimaryConstructor primary = kotlin == null ? null : kotlin.primary();
        if (primary == null) {
            Constructor<?> only = BeanUtils.getResolvableConstructor(type);
            this.constructor = only;
            this.names = namesOf(only);
            this.caller = arguments -> BeanUtils.instantiateClass(only, arguments);
        } else {
            this.constructor = primary.constructor();
            this.names = primary.names();
            this.caller = primary.caller();
        }
    }

    private static List<String> namesOf(Constructor<?> constructor) {
        ConstructorProperties declared = constructor.getAnnotation(ConstructorProperties.class);
        List<String> names = declared == null ? ParameterNames.of(constructor) : List.of(declared.value());
        if (names == null) {
            throw new InvalidDataAccessApiUsageException("The constructor of "
                    + constructor.getDeclaringClass().getSimpleName()
                    + " has no parameter names. Compile it with -parameters, or make it a record.");
        }
        return names;
    }

    Constructor<?> constructor() {
        return constructor;
    }

    List<String> names() {
        return names;
    }

    Object call(@Nullable Object[] arguments) {
        try {
            return caller.apply(arguments);
        } catch (BadValueException e) {
            throw new DataRetrievalFailureException(
                    "A result cannot be read as "
                            + constructor.getDeclaringClass().getSimpleName() + ": " + e.getMessage() + ".",
                    e.getCause());
        }
    }
}
