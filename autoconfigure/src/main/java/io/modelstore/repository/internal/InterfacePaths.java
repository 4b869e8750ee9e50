package io.modelstore.repository.internal;

import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.data.projection.TargetAware;
import org.springframework.util.ReflectionUtils;

/** Finds the properties that the getters of a projection interface read. */
final class InterfacePaths {

    /** The classes that a model of the table may have, or lead to. */
    private final List<Class<?>> modelClasses;

    /** The interfaces on the way to the present one, which may lead back to one of them. */
    private final Set<Class<?>> entered = new HashSet<>();

    private InterfacePaths(EntityType entity) {
        this.modelClasses = entity.reachable().stream()
                .flatMap(reached -> reached.subtypes().stream())
                .<Class<?>>map(SubtypeMapping::type)
                .toList();
    }

    /** The dotted paths, or null if the interface needs the model itself, as one with {@code @Value} does. */
    static @Nullable List<String> of(EntityType entity, Class<?> model, Class<?> projection) {
        return new InterfacePaths(entity).find(model, projection);
    }

    private @Nullable List<String> find(Class<?> model, Class<?> projection) {
        if (!isProxiedFor(model, projection) || !entered.add(projection)) {
            return null;
        }
        try {
            return pathsOfGetters(model, projection);
        } finally {
            entered.remove(projection);
        }
    }

    /** Spring Data gives the model itself where that implements the interface, as a subtype may. */
    private boolean isProxiedFor(Class<?> model, Class<?> projection) {
        return projection.isInterface()
                && !StoreIntrospector.isPlatform(projection)
                && !projection.isAssignableFrom(model)
                && modelClasses.stream().noneMatch(projection::isAssignableFrom)
                && !TargetAware.class.isAssignableFrom(projection);
    }

    private @Nullable List<String> pathsOfGetters(Class<?> model, Class<?> projection) {
        List<String> paths = new ArrayList<>();
        for (Method method : projection.getMethods()) {
            if (AnnotatedElementUtils.hasAnnotation(method, Value.class)) {
                return null;
            }
            if (!Modifier.isAbstract(method.getModifiers())) {
                continue;
            }
            PropertyDescriptor property = BeanUtils.findPropertyForMethod(method);
            if (property == null || !method.equals(property.getReadMethod())) {
                return null;
            }
            String name = property.getName();
            Field field = ReflectionUtils.findField(model, name);
            List<String> inner = field == null ? null : find(field.getType(), method.getReturnType());
            if (inner == null || inner.isEmpty()) {
                paths.add(name);
            } else {
                inner.forEach(path -> paths.add(name + "." + path));
            }
        }
        return paths;
    }
}
