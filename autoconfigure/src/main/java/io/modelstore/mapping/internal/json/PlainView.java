package io.modelstore.mapping.internal.json;

import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import java.io.Writer;
import java.lang.reflect.Member;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializer;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.PotentialCreator;
import tools.jackson.databind.introspect.PotentialCreators;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.std.ToEmptyObjectSerializer;

/** What Jackson makes of a class by itself. */
final class PlainView {

    private final JsonMapper mapper;
    private final JavaType type;
    private final BeanDescription description;
    private final PotentialCreators creators;
    private final List<BeanPropertyDefinition> readable;

    PlainView(JsonMapper mapper, Class<?> raw) {
        this.mapper = mapper;
        this.type = mapper.constructType(raw);
        this.description = writing(context -> context.introspectBeanDescription(type));
        this.creators = description.getPotentialCreators();
        this.readable = description.findProperties().stream()
                .filter(BeanPropertyDefinition::couldSerialize)
                .toList();
    }

    Class<?> type() {
        return type.getRawClass();
    }

    boolean isBuiltFromOneValue() {
        return description.findJsonValueAccessor() != null || creators.hasDelegating();
    }

    boolean canBuild() {
        return creators.hasPropertiesBased() || description.findDefaultConstructor() != null;
    }

    /** The constructor or factory to which it passes properties, or null. */
    @Nullable
    Member creator() {
        return creators.hasPropertiesBased()
                ? creators.propertiesBased.creator().getMember()
                : null;
    }

    boolean hasAnnotatedCreator() {
        PotentialCreator creator = creators.propertiesBased;
        return creator != null && (creator.isAnnotated() || (!type.isRecordType() && creator.hasExplicitNames()));
    }

    /** Whether it finds anything to store, beyond what it finds by accident in a class without getters. */
    boolean seesState() {
        return type.isRecordType()
                || description.findAnyGetter() != null
                || readable.stream().anyMatch(PlainView::isBeanProperty);
    }

    private static boolean isBeanProperty(BeanPropertyDefinition property) {
        AnnotatedField field = property.getField();
        if (field == null) {
            return property.hasSetter() || property.hasConstructorParameter();
        }
        if (property.hasGetter()) {
            // The fluent accessor of a field named isActive looks like a getter.
            return property.hasSetter() || !property.getGetter().getName().equals(field.getName());
        }
        return field.isPublic() || !isIdOrVersion(field);
    }

    private static boolean isIdOrVersion(AnnotatedField field) {
        return field.hasAnnotation(Id.class)
                || field.hasAnnotation(Version.class)
                || JpaAnnotation.isOn(field.getAnnotated(), "Id")
                || JpaAnnotation.isOn(field.getAnnotated(), "Version");
    }

    boolean sees(String name) {
        return readable.stream().anyMatch(property -> isNamed(property, name));
    }

    /** Whether it can read a property of this name and type from an object. */
    boolean reads(String name, Class<?> valueType) {
        return readable.stream()
                .anyMatch(property ->
                        isNamed(property, name) && property.getAccessor().getRawType() == valueType);
    }

    private static boolean isNamed(BeanPropertyDefinition property, String name) {
        return property.getInternalName().equals(name)
                || (property.hasField() && property.getField().getName().equals(name));
    }

    /** Whether an annotation or a module gives the class a serializer, a deserializer, a builder or an instantiator. */
    boolean isCustom() {
        try {
            ValueSerializer<?> writer = writing(context -> context.findValueSerializer(type));
            if (!(writer instanceof BeanSerializerBase || writer instanceof ToEmptyObjectSerializer)) {
                return true;
            }
            return isReadInItsOwnWay();
        } catch (JacksonException | IllegalArgumentException e) {
            // Jackson gives up on it or on one of its properties, which the conventions may mend.
            return false;
        }
    }

    private boolean isReadInItsOwnWay() {
        try (JsonParser json = mapper.createParser("")) {
            DeserializationContext context = (DeserializationContext) json.objectReadContext();
            if (!(context.findNonContextualValueDeserializer(type) instanceof BeanDeserializer reader)) {
                return true;
            }
            ValueInstantiator instantiator = reader.getValueInstantiator();
            return !canBuild() && (instantiator.canCreateUsingDefault() || instantiator.canCreateFromObjectWith());
        }
    }

    private <R> R writing(Function<SerializationContext, R> work) {
        try (JsonGenerator json = mapper.createGenerator(Writer.nullWriter())) {
            return work.apply((SerializationContext) json.objectWriteContext());
        }
    }
}
