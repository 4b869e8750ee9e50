package io.modelstore.mapping.internal.bean;

import io.modelstore.mapping.internal.reflect.Handles;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;

/** The stored properties of a concrete type, and the way to build an instance from them. */
public final class BeanShape {

    private final JavaType type;
    private final AnnotatedClass annotations;
    private final List<Property> properties;
    private final Instantiation instantiation;
    private final List<Field> unstored;
    private final Supplier<RecordCopier> recordCopier;

    BeanShape(
            JavaType type,
            AnnotatedClass annotations,
            List<Property> properties,
            Instantiation instantiation,
            List<Field> unstored) {
        this.type = type;
        this.annotations = annotations;
        this.properties = List.copyOf(properties);
        this.instantiation = instantiation;
        this.unstored = unstored;
        this.recordCopier = SingletonSupplier.of(() -> new RecordCopier(type.getRawClass(), this.properties));
    }

    public JavaType type() {
        return type;
    }

    /** The class annotations, with inherited ones and mix-ins. */
    public AnnotatedClass annotations() {
        return annotations;
    }

    public List<Property> properties() {
        return properties;
    }

    /** The instance fields that no property covers. */
    public List<Field> unstored() {
        return unstored;
    }

    /** Builds an instance from one value for each property. */
    public Object build(@Nullable Object[] values) {
        return instantiation.build(values);
    }

    /** The constructor or factory whose arguments are just those values, or null if building takes more. */
    public @Nullable MethodHandle creatorOfValues() {
        return instantiation.creatorOfValues();
    }

    /** A copy of an immutable object with other property values, which keeps what the store does not. */
    public Object copy(Object original, @Nullable Object[] values) {
        if (unstored.isEmpty()) {
            return build(values);
        }
        if (type.isRecordType()) {
            return recordCopier.get().copy(original, values);
        }
        Object copy = build(values);
        for (Field field : unstored) {
            if (field.trySetAccessible()) {
                ReflectionUtils.setField(field, copy, ReflectionUtils.getField(field, original));
            }
        }
        return copy;
    }

    /** Copies through the canonical constructor, since a record's fields cannot be set. */
    private static final class RecordCopier {

        private final Function<@Nullable Object[], Object> constructor;
        private final List<BiFunction<Object, @Nullable Object[], Object>> components = new ArrayList<>();

        RecordCopier(Class<?> type, List<Property> properties) {
            this.constructor = Handles.caller(BeanUtils.getResolvableConstructor(type));
            List<String> stored = properties.stream().map(Property::javaName).toList();
            for (RecordComponent component : type.getRecordComponents()) {
                int index = stored.indexOf(component.getName());
                UnaryOperator<Object> accessor = Handles.reader(component.getAccessor());
                if (index >= 0) {
                    components.add((original, values) -> values[index]);
                } else {
                    // A component that is not stored keeps the original's value.
                    components.add((original, values) -> accessor.apply(original));
                }
            }
        }

        Object copy(Object original, @Nullable Object[] values) {
            return constructor.apply(components.stream()
                    .map(component -> component.apply(original, values))
                    .toArray());
        }
    }
}
