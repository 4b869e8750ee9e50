package io.modelstore.mapping.internal.jpa;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;

/**
 * An annotation of {@code jakarta.persistence}, read without its class.
 *
 * @param annotation the annotation itself
 */
public record JpaAnnotation(Annotation annotation) {

    private static final String PACKAGE = "jakarta.persistence.";

    /** The annotation with this simple name, such as {@code "Column"}, on the element itself; or null. */
    public static @Nullable JpaAnnotation find(AnnotatedElement element, String name) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (annotation.annotationType().getName().equals(PACKAGE + name)) {
                return new JpaAnnotation(annotation);
            }
        }
        return null;
    }

    public static boolean isOn(AnnotatedElement element, String name) {
        return find(element, name) != null;
    }

    /** Each use of a repeatable annotation: {@code "JoinColumn"} also looks inside {@code @JoinColumns}. */
    public static List<JpaAnnotation> findAll(AnnotatedElement element, String name) {
        List<JpaAnnotation> all = new ArrayList<>();
        JpaAnnotation single = find(element, name);
        if (single != null) {
            all.add(single);
        }
        JpaAnnotation several = find(element, name + "s");
        if (several != null) {
            all.addAll(several.annotations("value"));
        }
        return all;
    }

    /** All of JPA's annotations on the element itself. */
    public static List<JpaAnnotation> allOn(AnnotatedElement element) {
        return Arrays.stream(element.getDeclaredAnnotations())
                .filter(annotation -> annotation.annotationType().getName().startsWith(PACKAGE))
                .map(JpaAnnotation::new)
                .toList();
    }

    /** Its simple name. */
    public String name() {
        return annotation.annotationType().getSimpleName();
    }

    public String text(String attribute) {
        return (String) value(attribute);
    }

    public List<String> texts(String attribute) {
        return List.of((String[]) value(attribute));
    }

    public boolean flag(String attribute) {
        return (Boolean) value(attribute);
    }

    public int number(String attribute) {
        return (Integer) value(attribute);
    }

    public Class<?> type(String attribute) {
        return (Class<?>) value(attribute);
    }

    public List<Class<?>> types(String attribute) {
        return List.of((Class<?>[]) value(attribute));
    }

    /** The name of an enum constant. */
    public String constant(String attribute) {
        return ((Enum<?>) value(attribute)).name();
    }

    public List<String> constants(String attribute) {
        return Arrays.stream((Enum<?>[]) value(attribute)).map(Enum::name).toList();
    }

    public JpaAnnotation annotation(String attribute) {
        return new JpaAnnotation((Annotation) value(attribute));
    }

    public List<JpaAnnotation> annotations(String attribute) {
        return Arrays.stream((Annotation[]) value(attribute))
                .map(JpaAnnotation::new)
                .toList();
    }

    /** The names of the attributes that differ from their defaults, sorted. */
    public List<String> attributesSet() {
        return Arrays.stream(annotation.annotationType().getDeclaredMethods())
                .filter(attribute -> !Objects.deepEquals(attribute.getDefaultValue(), value(attribute.getName())))
                .map(Method::getName)
                .sorted()
                .toList();
    }

    private Object value(String attribute) {
        return requireNonNull(AnnotationUtils.getValue(annotation, attribute), attribute);
    }
}
