package io.modelstore.mapping.internal.jpa;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Which members of a class JPA stores: its fields or, with property access, its getters. */
public final class JpaAttributes {

    /** Kept, since Jackson asks for each member of each class, with or without JPA. */
    private static final ClassValue<List<String>> MARKED_TRANSIENT = new ClassValue<>() {
        @Override
        protected List<String> computeValue(Class<?> type) {
            return levelsOf(type).stream()
                    .<Member>flatMap(level -> Stream.concat(
                            Arrays.stream(level.getDeclaredFields()), Arrays.stream(level.getDeclaredMethods())))
                    .filter(member -> JpaAnnotation.isOn((AnnotatedElement) member, "Transient"))
                    .flatMap(member -> Stream.ofNullable(nameOf(member)))
                    .toList();
        }
    };

    private JpaAttributes() {}

    /** The class and its superclasses, the class first. */
    public static List<Class<?>> levelsOf(Class<?> type) {
        List<Class<?>> levels = new ArrayList<>();
        for (Class<?> level = type; level != null && level != Object.class; level = level.getSuperclass()) {
            levels.add(level);
        }
        return levels;
    }

    /** Whether it is, or extends, an entity, a mapped superclass or an embeddable. */
    static boolean isManaged(Class<?> type) {
        return levelsOf(type).stream()
                .anyMatch(level -> Stream.of("Entity", "MappedSuperclass", "Embeddable")
                        .anyMatch(name -> JpaAnnotation.isOn(level, name)));
    }

    /** The nearest superclass that is an entity, or null. */
    public static @Nullable Class<?> entityAbove(Class<?> type) {
        return levelsOf(type).stream()
                .skip(1)
                .filter(level -> JpaAnnotation.isOn(level, "Entity"))
                .findFirst()
                .orElse(null);
    }

    /** Whether {@code @Transient} hides the property. On a getter it does not hide a field that JPA stores. */
    public static boolean isTransient(Class<?> type, String property) {
        return MARKED_TRANSIENT.get(type).contains(property) && find(type, property) == null;
    }

    /** The field or getter that holds the annotations of a stored attribute, or null if JPA does not store it. */
    public static @Nullable AnnotatedElement find(Class<?> type, String attribute) {
        Method getter = getterOf(type, attribute);
        if (getter != null && isStored(getter)) {
            return getter;
        }
        Field field = ReflectionUtils.findField(type, attribute);
        return field != null && isStored(field) ? field : null;
    }

    /** The name of the attribute that a field, getter or setter stands for; null for any other method. */
    public static @Nullable String nameOf(Member member) {
        if (!(member instanceof Method method) || member.getDeclaringClass().isRecord()) {
            return member.getName();
        }
        String name = method.getName();
        List<String> prefixes = method.getParameterCount() == 0 ? List.of("get", "is") : List.of("set");
        for (String prefix : prefixes) {
            if (name.startsWith(prefix) && name.length() > prefix.length()) {
                return StringUtils.uncapitalizeAsProperty(name.substring(prefix.length()));
            }
        }
        return null;
    }

    private static @Nullable Method getterOf(Class<?> type, String attribute) {
        return levelsOf(type).stream()
                .flatMap(JpaAttributes::gettersOf)
                .filter(getter -> attribute.equals(nameOf(getter)))
                .findFirst()
                .orElse(null);
    }

    private static Stream<Method> gettersOf(Class<?> level) {
        return Arrays.stream(level.getDeclaredMethods())
                .filter(method -> method.getParameterCount() == 0 && method.getReturnType() != void.class)
                .filter(method -> !method.isSynthetic() && nameOf(method) != null);
    }

    private static <M extends Member & AnnotatedElement> boolean isStored(M member) {
        Class<?> level = member.getDeclaringClass();
        boolean transientField = member instanceof Field && Modifier.isTransient(member.getModifiers());
        if (transientField || Modifier.isStatic(member.getModifiers()) || member.isSynthetic() || !isManaged(level)) {
            return false;
        }
        if (JpaAnnotation.isOn(member, "Transient")) {
            return false;
        }
        return JpaAnnotation.isOn(member, "Access") || usesGetters(level) == (member instanceof Method);
    }

    private static boolean usesGetters(Class<?> type) {
        if (type.isRecord()) {
            return false;
        }
        JpaAnnotation access = JpaAnnotation.find(type, "Access");
        if (access != null) {
            return access.constant("value").equals("PROPERTY");
        }
        for (Class<?> level : levelsOf(type)) {
            if (Arrays.stream(level.getDeclaredFields()).anyMatch(JpaAttributes::isId)) {
                return false;
            }
            if (gettersOf(level).anyMatch(JpaAttributes::isId)) {
                return true;
            }
        }
        // An embeddable, or a superclass above the id, shows its access by where its annotations are.
        return gettersOf(type).anyMatch(JpaAttributes::isMapped)
                && Arrays.stream(type.getDeclaredFields()).noneMatch(JpaAttributes::isMapped);
    }

    private static boolean isId(AnnotatedElement member) {
        return JpaAnnotation.isOn(member, "Id") || JpaAnnotation.isOn(member, "EmbeddedId");
    }

    private static boolean isMapped(AnnotatedElement member) {
        return !JpaAnnotation.allOn(member).isEmpty()
                && !JpaAnnotation.isOn(member, "Transient")
                && !JpaAnnotation.isOn(member, "Access");
    }
}
