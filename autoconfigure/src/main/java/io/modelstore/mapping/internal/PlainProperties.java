package io.modelstore.mapping.internal;

import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.reflect.MethodCode;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Calendar;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;

/**
 * Tells from a class's code whether a loaded model would give a property exactly as it is stored, so that it can be read
 * without the model. In doubt, the answer is no.
 */
public final class PlainProperties {

    /** The constructors and setters through which a load hands values to any of its models. */
    private final List<Executable> writers;

    private final Map<Executable, MethodCode> code = new HashMap<>();

    /** For the models that a load of this type builds. */
    public PlainProperties(EntityType root) {
        this.writers = root.reachable().stream()
                .flatMap(EntityType::slots)
                .map(slot -> writerOf(slot.property()))
                .filter(Objects::nonNull)
                .map(AnnotatedMember::getMember)
                .filter(Executable.class::isInstance)
                .map(Executable.class::cast)
                .distinct()
                .toList();
    }

    /** The owner is the concrete class that has the property. */
    public boolean isPlain(Class<?> owner, Property property) {
        Field field = ReflectionUtils.findField(owner, property.javaName());
        AnnotatedMember writer = writerOf(property);
        if (field == null
                || writer == null
                || field.getType() != property.type().getRawClass()) {
            return false;
        }
        if (property.fallsBackOnDefault() || property.has(JsonManagedReference.class)) {
            return false;
        }
        PropertyDescriptor bean = BeanUtils.getPropertyDescriptor(owner, property.javaName());
        Method getter = bean == null ? null : bean.getReadMethod();
        return (getter == null || gives(owner, getter, field))
                && gives(owner, property.accessor().getMember(), field)
                && sets(owner, writer, field)
                && isLeftAlone(owner, field, writer.getMember());
    }

    private static @Nullable AnnotatedMember writerOf(Property property) {
        SettableBeanProperty settable = property.settable();
        return settable == null ? null : settable.getMember();
    }

    private boolean gives(Class<?> owner, Member reader, Field field) {
        if (!(reader instanceof Method method)) {
            return reader.equals(field);
        }
        Method getter = ClassUtils.getMostSpecificMethod(method, owner);
        return sees(getter, field) && codeOf(getter).onlyReturns(field);
    }

    private boolean sets(Class<?> owner, AnnotatedMember writer, Field field) {
        if (writer instanceof AnnotatedParameter parameter) {
            return parameter.getMember() instanceof Constructor<?> constructor
                    && assigns(constructor, parameter.getIndex(), field);
        }
        if (writer.getMember() instanceof Method method) {
            return method.getParameterCount() == 1
                    && assigns(ClassUtils.getMostSpecificMethod(method, owner), 0, field);
        }
        return field.equals(writer.getMember());
    }

    private boolean assigns(Executable writer, int parameter, Field field) {
        MethodCode assignment = codeOf(writer);
        // The compiler sees to it that a final field is assigned on every branch.
        boolean always = Modifier.isFinal(field.getModifiers()) || !assignment.branches();
        return always
                && sees(writer, field)
                && assignment.assignsUnchanged(field, parameter)
                && (isImmutable(field.getType()) || assignment.usesOnce(parameter));
    }

    /** False for a builder, and for a class in which the name means another field. */
    private static boolean sees(Executable member, Field field) {
        return field.equals(ReflectionUtils.findField(member.getDeclaringClass(), field.getName()));
    }

    private static boolean isImmutable(Class<?> type) {
        if (type.isArray() || Date.class.isAssignableFrom(type) || Calendar.class.isAssignableFrom(type)) {
            return false;
        }
        return type.isEnum() || type.isRecord() || Scalars.of(type) != null;
    }

    /** Whether nothing else in a load can change the field, as a setter that updates a total does. */
    private boolean isLeftAlone(Class<?> owner, Field field, Member ownWriter) {
        if (Modifier.isFinal(field.getModifiers())) {
            return true;
        }
        for (Executable writer : writers) {
            boolean hasAccess = !Modifier.isPrivate(field.getModifiers())
                    || writer.getDeclaringClass().isNestmateOf(field.getDeclaringClass());
            // Another class's code that assigns its own field of this name is no danger.
            boolean meansAnother = !sees(writer, field)
                    && ReflectionUtils.findField(writer.getDeclaringClass(), field.getName()) != null;
            boolean mayAssign = hasAccess && !meansAnother && codeOf(writer).mayAssign(field);
            if ((mayAssign && !writer.equals(ownWriter)) || codeOf(writer).callsInto(owner)) {
                return false;
            }
        }
        return true;
    }

    private MethodCode codeOf(Executable member) {
        return code.computeIfAbsent(member, MethodCode::new);
    }
}
