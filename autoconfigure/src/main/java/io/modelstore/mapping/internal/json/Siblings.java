package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;

/** Looks across the field, getter and setter of one property, which Jackson asks about one at a time. */
public final class Siblings {

    private static final Pattern ACCESSOR = Pattern.compile("(?:get|set|is)(\\p{Lu}.*)");

    private Siblings() {}

    public static boolean has(Annotated member, Class<? extends Annotation> annotation) {
        return member.hasAnnotation(annotation)
                || (member instanceof AnnotatedMember own && has(own.getDeclaringClass(), nameOf(own), annotation));
    }

    static boolean has(Class<?> type, String property, Class<? extends Annotation> annotation) {
        return of(type, property).anyMatch(member -> member.isAnnotationPresent(annotation));
    }

    /** Whether a setter or constructor parameter marks this field's property as one for input only. */
    static boolean isWriteOnly(AnnotatedField field) {
        Stream<AnnotatedElement> parameters = Arrays.stream(
                        field.getDeclaringClass().getDeclaredConstructors())
                .flatMap(constructor -> Arrays.stream(constructor.getParameters()))
                .filter(parameter -> parameter.getName().equals(field.getName()))
                .map(AnnotatedElement.class::cast);
        return Stream.concat(of(field.getDeclaringClass(), field.getName()), parameters)
                .map(member -> member.getAnnotation(JsonProperty.class))
                .anyMatch(property -> property != null && property.access() == JsonProperty.Access.WRITE_ONLY);
    }

    private static Stream<AnnotatedElement> of(Class<?> type, String property) {
        List<AnnotatedElement> members = new ArrayList<>();
        for (Class<?> level = type; level != null && level != Object.class; level = level.getSuperclass()) {
            Arrays.stream(level.getDeclaredFields())
                    .filter(field -> field.getName().equalsIgnoreCase(property))
                    .forEach(members::add);
            Arrays.stream(level.getDeclaredMethods())
                    .filter(method -> withoutPrefix(method.getName()).equalsIgnoreCase(property))
                    .forEach(members::add);
        }
        return members.stream();
    }

    private static String nameOf(AnnotatedMember member) {
        if (member instanceof AnnotatedParameter parameter && parameter.getMember() instanceof Executable owner) {
            return owner.getParameters()[parameter.getIndex()].getName();
        }
        if (member instanceof AnnotatedMethod) {
            return withoutPrefix(member.getName());
        }
        return member.getName();
    }

    private static String withoutPrefix(String method) {
        Matcher accessor = ACCESSOR.matcher(method);
        return accessor.matches() ? accessor.group(1) : method;
    }
}
