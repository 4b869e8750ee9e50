package io.modelstore.store.internal.lifecycle;

import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedBy;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.util.ClassUtils;

/**
 * A property that a save fills in, in a model or in an object embedded in it.
 *
 * @param kind what it tells
 * @param path the properties that lead to it from the model, itself last
 * @param slot the slot that stores it
 * @param slotDepth how many steps of the path lead to the slot's value. The others are inside its JSON
 */
@SuppressWarnings("ReferenceEquality")
public record AuditProperty(Kind kind, List<Step> path, int slot, int slotDepth) {

    /** Spring Data's four annotations. */
    public enum Kind {
        CREATED_DATE(CreatedDate.class),
        CREATED_BY(CreatedBy.class),
        MODIFIED_DATE(LastModifiedDate.class),
        MODIFIED_BY(LastModifiedBy.class);

        final Class<? extends Annotation> annotation;

        Kind(Class<? extends Annotation> annotation) {
            this.annotation = annotation;
        }

        public boolean isDate() {
            return this == CREATED_DATE || this == MODIFIED_DATE;
        }

        public boolean isOfCreation() {
            return this == CREATED_DATE || this == CREATED_BY;
        }
    }

    /** A property, and the class that has it. */
    public record Step(BeanShape owner, Property property) {}

    /** Its type, boxed. */
    public Class<?> type() {
        return ClassUtils.resolvePrimitiveIfNecessary(declaredType());
    }

    private Class<?> declaredType() {
        return path.get(path.size() - 1).property.type().getRawClass();
    }

    /** Its value in a model, or null if it has none. */
    public @Nullable Object valueIn(Object model) {
        return follow(model, 0);
    }

    /** Its value, given that of its slot. */
    public @Nullable Object valueInSlot(@Nullable Object slotValue) {
        return follow(slotValue, slotDepth);
    }

    private @Nullable Object follow(@Nullable Object start, int firstStep) {
        Object value = start;
        for (int i = firstStep; i < path.size() && value != null; i++) {
            value = path.get(i).property.get(value);
        }
        // A primitive cannot be null, so zero stands for that.
        return value == null || value.equals(Scalars.zero(declaredType())) ? null : value;
    }

    /** Returns the model with this value: changed, with the steps that undo that handed over, or else a copy. */
    public Object with(Object model, @Nullable Object value, Consumer<Runnable> undo) {
        return with(model, 0, value == null ? Scalars.zero(declaredType()) : value, undo);
    }

    private Object with(Object owner, int depth, @Nullable Object value, Consumer<Runnable> undo) {
        Step step = path.get(depth);
        if (depth == path.size() - 1) {
            return set(owner, step, value, undo);
        }
        Object before = step.property.stateAsDeclared(owner);
        Object embedded = before != null ? before : blank(path.get(depth + 1).owner);
        Object after = with(embedded, depth + 1, value, undo);
        return after == before ? owner : set(owner, step, after, undo);
    }

    private static Object set(Object owner, Step step, @Nullable Object value, Consumer<Runnable> undo) {
        if (step.property.isMutable()) {
            ObjectAccessor.setInPlace(owner, step.property, value, undo);
            return owner;
        }
        List<Property> properties = step.owner.properties();
        @Nullable Object[] values = new Object[properties.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = properties.get(i) == step.property
                    ? value
                    : properties.get(i).get(owner);
        }
        return step.owner.copy(owner, values);
    }

    private static Object blank(BeanShape shape) {
        List<Property> properties = shape.properties();
        @Nullable Object[] values = new Object[properties.size()];
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            values[i] = property.isMutable() && !property.isCreatorArgument()
                    ? Property.Unset.VALUE
                    : Scalars.zero(property.type().getRawClass());
        }
        return shape.build(values);
    }

    @Override
    public String toString() {
        String model = path.get(0).owner.type().getRawClass().getSimpleName();
        return "@" + kind.annotation.getSimpleName() + " " + model + "." + nameOf(path);
    }

    static String nameOf(List<Step> path) {
        return path.stream().map(step -> step.property.javaName()).collect(Collectors.joining("."));
    }
}
