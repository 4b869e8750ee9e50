package io.modelstore.store.internal.lifecycle;

import static java.util.Objects.requireNonNull;

import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds JPA's life-cycle callbacks of a class. It reads the annotations by name, so JPA need not be present. */
final class JpaCallbacks {

    private static final Map<Phase, String> ANNOTATIONS = Map.of(
            Phase.PRE_PERSIST, "PrePersist",
            Phase.POST_PERSIST, "PostPersist",
            Phase.PRE_UPDATE, "PreUpdate",
            Phase.POST_UPDATE, "PostUpdate",
            Phase.PRE_REMOVE, "PreRemove",
            Phase.POST_REMOVE, "PostRemove",
            Phase.POST_LOAD, "PostLoad");
    /** The store does this listener's work itself. */
    private static final String AUDITING_LISTENER =
            "org.springframework.data.jpa.domain.support.AuditingEntityListener";

    private final ListableBeanFactory beans;
    private final Map<Class<?>, Object> listeners = new ConcurrentHashMap<>();

    JpaCallbacks(ListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Adds one step for each phase in which the class, a listener of it or an object embedded in it has a method. */
    void addTo(Map<Phase, UnaryOperator<Object>> steps, SubtypeMapping subtype) {
        ANNOTATIONS.forEach((phase, annotation) -> {
            List<Consumer<Object>> calls = ofListeners(subtype.type(), annotation);
            calls.addAll(ofOwnMethods(subtype.type(), annotation));
            calls.addAll(ofEmbedded(subtype, annotation));
            if (!calls.isEmpty()) {
                steps.put(phase, model -> {
                    calls.forEach(call -> call.accept(model));
                    return model;
                });
            }
        });
    }

    private List<Consumer<Object>> ofListeners(Class<?> model, String annotation) {
        List<Consumer<Object>> calls = new ArrayList<>();
        for (Class<?> listener : listenersOf(model)) {
            for (Method method : methodsOf(listener, annotation)) {
                if (method.getParameterCount() != 1 || !method.getParameterTypes()[0].isAssignableFrom(model)) {
                    throw misdeclared(method, annotation, "one parameter that takes a " + model.getSimpleName());
                }
                calls.add(it -> ReflectionUtils.invokeMethod(method, instanceOf(listener), it));
            }
        }
        return calls;
    }

    private static List<Consumer<Object>> ofOwnMethods(Class<?> type, String annotation) {
        List<Consumer<Object>> calls = new ArrayList<>();
        for (Method method : methodsOf(type, annotation)) {
            if (method.getParameterCount() != 0) {
                throw misdeclared(method, annotation, "no parameters");
            }
            calls.add(it -> ReflectionUtils.invokeMethod(method, it));
        }
        return calls;
    }

    private static List<Consumer<Object>> ofEmbedded(SubtypeMapping subtype, String annotation) {
        List<Consumer<Object>> calls = new ArrayList<>();
        for (int i = 0; i < subtype.slots().length; i++) {
            int index = i;
            PropertyMapping slot = subtype.slots()[i];
            if (slot.kind() != PropertyMapping.Kind.PRESENCE) {
                continue;
            }
            for (Consumer<Object> call : ofOwnMethods(slot.property().type().getRawClass(), annotation)) {
                calls.add(model -> {
                    Object owner = subtype.layout().ownerOf(model, index);
                    Object embedded = owner == null ? null : slot.property().state(owner);
                    if (embedded != null) {
                        call.accept(embedded);
                    }
                });
            }
        }
        return calls;
    }

    /** Those of superclasses come first. */
    private static List<Class<?>> listenersOf(Class<?> model) {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> type = model; type != null; type = type.getSuperclass()) {
            Annotation declared = find(type, "EntityListeners");
            if (declared != null) {
                found.addAll(0, listenersIn(declared));
            }
            if (find(type, "ExcludeSuperclassListeners") != null) {
                break;
            }
        }
        found.removeIf(listener -> listener.getName().equals(AUDITING_LISTENER));
        return found.stream().distinct().toList();
    }

    private static List<Class<?>> listenersIn(Annotation declared) {
        return List.of((Class<?>[]) requireNonNull(AnnotationUtils.getValue(declared)));
    }

    /** Those of superclasses come first, and one that is overridden does not count. */
    private static List<Method> methodsOf(Class<?> owner, String annotation) {
        List<Method> found = new ArrayList<>();
        for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
            List<Method> declared = Arrays.stream(type.getDeclaredMethods())
                    .filter(method -> !method.isBridge() && find(method, annotation) != null)
                    .filter(method -> !isOverridden(method, owner))
                    .sorted(Comparator.comparing(Method::getName))
                    .toList();
            found.addAll(0, declared);
        }
        found.forEach(ReflectionUtils::makeAccessible);
        return found;
    }

    private static boolean isOverridden(Method method, Class<?> owner) {
        if (Modifier.isPrivate(method.getModifiers())) {
            return false;
        }
        Method specific = ClassUtils.getMostSpecificMethod(method, owner);
        // The compiler also adds a bridge to a public class for a public method that it merely inherits.
        return !specific.equals(method) && !specific.isBridge();
    }

    private static @Nullable Annotation find(AnnotatedElement element, String name) {
        return Arrays.stream(element.getDeclaredAnnotations())
                .filter(annotation -> annotation.annotationType().getName().equals("jakarta.persistence." + name))
                .findFirst()
                .orElse(null);
    }

    /** Made on first use and outside the map's lock, since a listener may need the store. */
    private Object instanceOf(Class<?> listener) {
        Object known = listeners.get(listener);
        if (known != null) {
            return known;
        }
        Object made = create(listener);
        return listeners.computeIfAbsent(listener, absent -> made);
    }

    private Object create(Class<?> listener) {
        Object bean = beans.getBeanProvider(listener).getIfUnique();
        if (bean != null) {
            return bean;
        }
        if (beans instanceof AutowireCapableBeanFactory factory) {
            return factory.createBean(listener);
        }
        return BeanUtils.instantiateClass(listener);
    }

    private static InvalidDataAccessApiUsageException misdeclared(Method method, String annotation, String remedy) {
        return new InvalidDataAccessApiUsageException("Cannot call the @" + annotation + " method "
                + method.getDeclaringClass().getSimpleName() + "." + method.getName() + ". Give it " + remedy + ".");
    }
}
