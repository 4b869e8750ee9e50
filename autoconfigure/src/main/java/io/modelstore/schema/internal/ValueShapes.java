package io.modelstore.schema.internal;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Model;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.JavaType;

/** Works out the {@link ValueShape} of Java types. */
final class ValueShapes {

    private final Models models;
    private final Map<JavaType, ValueShape> objects = new HashMap<>();

    ValueShapes(Models models) {
        this.models = models;
    }

    ValueShape of(Property property) {
        return models.codecs().isConvertedByAnnotations(property)
                ? new ValueShape(ValueShape.CUSTOM)
                : of(property.type());
    }

    ValueShape of(JavaType type) {
        if (type.isReferenceType()) {
            return of(type.getContentType());
        }
        Codec codec = models.codecs().plain(type);
        if (codec != null) {
            ValueShape shape = new ValueShape(codec.kind());
            shape.codec = codec;
            shape.primitive = type.isPrimitive();
            shape.aliases.putAll(codec.aliases());
            return shape;
        }
        if (type.isContainerType()) {
            String kind = type.isMapLikeType()
                    ? ValueShape.MAP
                    : type.isTypeOrSubTypeOf(Set.class) ? ValueShape.SET : ValueShape.LIST;
            return ValueShape.container(kind, of(type.getContentType()));
        }
        Map<String, JavaType> subtypes = models.subtypesOf(type);
        if (subtypes.isEmpty()) {
            return object(type);
        }
        ValueShape shape = new ValueShape(ValueShape.ONE_OF);
        subtypes.forEach((name, subtype) -> shape.parts.put(name, object(subtype)));
        return shape;
    }

    private ValueShape object(JavaType type) {
        BeanShape bean = models.shapes().find(type);
        if (bean == null || objects.containsKey(type)) {
            return objects.getOrDefault(type, ValueShape.any());
        }
        ValueShape shape = new ValueShape(ValueShape.OBJECT);
        objects.put(type, shape);
        shape.retired = retired(bean);
        for (Property property : bean.properties()) {
            if (property.settable() != null && !property.has(JsonBackReference.class)) {
                ValueShape part = of(property);
                shape.parts.put(property.name(), part);
                Optional.ofNullable(defaultOf(property, part))
                        .ifPresent(value -> shape.defaults.put(property.name(), value));
                if (!property.aliases().isEmpty()) {
                    shape.aliases.put(property.name(), property.aliases());
                }
            }
        }
        return shape;
    }

    static Set<String> retired(BeanShape bean) {
        Model model = bean.annotations().getAnnotation(Model.class);
        return model == null ? Set.of() : Set.copyOf(List.of(model.retired()));
    }

    /** What a row from before the property existed reads as, as JSON; or null. */
    @Nullable
    Object defaultOf(Property property, ValueShape shape) {
        JsonProperty declared = property.annotation(JsonProperty.class);
        String text = declared == null ? "" : declared.defaultValue();
        Codec codec = shape.codec;
        try {
            if (codec != null) {
                Object value = text.isEmpty()
                        ? Scalars.zero(property.type().getRawClass())
                        : codec.decode(JsonTree.toScalar(text, codec.storage()));
                return JsonTree.ofScalar(codec.encode(value), codec.kind());
            }
            if (!text.isEmpty()) {
                return JsonTree.parse(models.shapes().json().mapper(), text);
            }
        } catch (BadValueException e) {
            throw new InvalidDataAccessApiUsageException("The defaultValue of '" + property.javaName() + "' in "
                    + property.accessor().getDeclaringClass().getSimpleName()
                    + " is no value of its type. Write it as it would be stored.");
        }
        if (property.type().isReferenceType()) {
            return null;
        }
        return shape.isSequence() ? List.of() : shape.is(ValueShape.MAP) ? Map.of() : null;
    }
}
