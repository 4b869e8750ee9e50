package io.modelstore.autoconfigure.internal.aot;

import io.modelstore.Ref;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.core.annotation.AnnotationUtils;

/**
 * Registers a model and every type that it can hold. Spring's hints for data binding follow only getters and setters,
 * while the store also uses private fields, subtypes, and the classes that annotations name.
 */
final class ModelHints {

    /** The store has codecs for these packages' types, and does not look inside. */
    private static final List<String> LIBRARIES =
            List.of("java.", "jakarta.", "tools.jackson.", "com.fasterxml.jackson.", "org.springframework.");

    private final ReflectionHints hints;
    private final BindingReflectionHintsRegistrar binding = new BindingReflectionHintsRegistrar();
    private final Set<Type> seen = new HashSet<>();

    ModelHints(ReflectionHints hints) {
        this.hints = hints;
    }

    void register(@Nullable Type type) {
        if (type == null || !seen.add(type)) {
            return;
        }
        if (type instanceof Class<?> plain) {
            registerClass(plain);
        } else if (type instanceof ParameterizedType generic) {
            register(generic.getRawType());
            registerAll(generic.getActualTypeArguments());
        } else if (type instanceof GenericArrayType array) {
            register(array.getGenericComponentType());
        } else if (type instanceof WildcardType wildcard) {
            registerAll(wildcard.getUpperBounds());
        } else if (type instanceof TypeVariable<?> variable) {
            registerAll(variable.getBounds());
        }
    }

    private void registerAll(Type @Nullable [] types) {
        if (types != null) {
            Stream.of(types).forEach(this::register);
        }
    }

    private void registerClass(Class<?> type) {
        if (type.isPrimitive()) {
            return;
        }
        if (type.isArray() || LIBRARIES.stream().anyMatch(type.getName()::startsWith)) {
            hints.registerType(type);
            register(type.getComponentType());
            return;
        }
        binding.registerReflectionHints(hints, type);
        hints.registerType(
                type,
                MemberCategory.ACCESS_DECLARED_FIELDS,
                MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                MemberCategory.INVOKE_DECLARED_METHODS);
        registerNamedBy(type);
        if (type == Ref.class) {
            return; // Its fields are the store's own machinery.
        }
        register(type.getGenericSuperclass());
        registerAll(type.getGenericInterfaces());
        registerAll(type.getPermittedSubclasses());
        registerMembersOf(type);
    }

    private void registerMembersOf(Class<?> type) {
        for (Field field : type.getDeclaredFields()) {
            boolean holdsState =
                    !Modifier.isStatic(field.getModifiers()) && !Modifier.isTransient(field.getModifiers());
            if (holdsState && !field.isSynthetic()) {
                register(field.getGenericType());
                registerNamedBy(field);
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            registerNamedBy(method);
        }
    }

    private void registerNamedBy(AnnotatedElement element) {
        registerClassesIn(element.getDeclaredAnnotations());
    }

    /** Subtypes, builders, converters and listeners are all named by an attribute of some annotation. */
    private void registerClassesIn(@Nullable Object value) {
        if (value instanceof Class<?> named) {
            register(named);
        } else if (value instanceof Object[] values) {
            Stream.of(values).forEach(this::registerClassesIn);
        } else if (value instanceof Annotation annotation) {
            AnnotationUtils.getAnnotationAttributes(annotation).values().forEach(this::registerClassesIn);
        }
    }
}
