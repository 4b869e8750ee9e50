package io.modelstore.schema.internal.convert;

import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.bean.Property;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.jsontype.NamedType;

/** Finds the subtypes of a property that has a {@code @JsonTypeInfo} of its own. */
final class PropertySubtypes {

    private PropertySubtypes() {}

    /** The type that the annotation is about. Jackson looks into one container or Optional, and no deeper. */
    static JavaType baseOf(Property property) {
        JavaType type = property.type();
        if (type.isContainerType() || type.isReferenceType()) {
            return type.getContentType();
        }
        return type;
    }

    /** The concrete subtypes by name; none if the property leaves them to its type. */
    static Map<String, JavaType> of(Models models, Property property) {
        SerializationConfig config = models.shapes().json().mapper().serializationConfig();
        JavaType base = baseOf(property);
        if (config.getAnnotationIntrospector().findPolymorphicTypeInfo(config, property.accessor()) == null
                || base.isContainerType()
                || models.codecs().plain(base) != null) {
            return Map.of();
        }
        Map<String, JavaType> subtypes = new TreeMap<>();
        for (NamedType named :
                config.getSubtypeResolver().collectAndResolveSubtypesByClass(config, property.accessor(), base)) {
            Class<?> raw = named.getType();
            boolean concrete = raw.isEnum() || (raw != Object.class && !Modifier.isAbstract(raw.getModifiers()));
            if (concrete && base.isTypeOrSuperTypeOf(raw)) {
                String name = named.hasName() ? named.getName() : raw.getSimpleName();
                subtypes.put(name, config.getTypeFactory().constructSpecializedType(base, raw));
            }
        }
        return subtypes;
    }
}
