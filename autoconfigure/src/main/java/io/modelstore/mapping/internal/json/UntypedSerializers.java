package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.ext.jdk8.Jdk8OptionalSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.jdk.CollectionSerializer;
import tools.jackson.databind.ser.jdk.MapSerializer;
import tools.jackson.databind.type.CollectionType;
import tools.jackson.databind.type.MapType;
import tools.jackson.databind.type.ReferenceType;

/**
 * Routes values declared as untyped to {@link UntypedValues}. Jackson would pick a serializer by each value's own
 * class, and so forget that the reader will not know that class.
 */
final class UntypedSerializers extends Serializers.Base {

    @Override
    public @Nullable ValueSerializer<?> findTreeNodeSerializer(
            SerializationConfig config, JavaType type, BeanDescription.Supplier description, JsonFormat.Value format) {
        return UntypedValues.Writer.INSTANCE;
    }

    @Override
    public @Nullable ValueSerializer<?> findCollectionSerializer(
            SerializationConfig config,
            CollectionType type,
            BeanDescription.Supplier description,
            JsonFormat.Value format,
            @Nullable TypeSerializer contentTyping,
            @Nullable ValueSerializer<Object> content) {
        if (content != null || contentTyping != null || !UntypedValues.isUntyped(type.getContentType())) {
            return null;
        }
        return new CollectionSerializer(
                type.getContentType(), /* staticTyping= */ false, null, UntypedValues.Writer.INSTANCE);
    }

    @Override
    public @Nullable ValueSerializer<?> findReferenceSerializer(
            SerializationConfig config,
            ReferenceType type,
            BeanDescription.Supplier description,
            JsonFormat.Value format,
            @Nullable TypeSerializer contentTyping,
            @Nullable ValueSerializer<Object> content) {
        boolean untypedOptional = type.hasRawClass(Optional.class) && UntypedValues.isUntyped(type.getContentType());
        if (content != null || contentTyping != null || !untypedOptional) {
            return null;
        }
        return new Jdk8OptionalSerializer(type, /* staticTyping= */ false, null, UntypedValues.Writer.INSTANCE);
    }

    @Override
    public @Nullable ValueSerializer<?> findMapSerializer(
            SerializationConfig config,
            MapType type,
            BeanDescription.Supplier description,
            JsonFormat.Value format,
            @Nullable ValueSerializer<Object> keys,
            @Nullable TypeSerializer contentTyping,
            @Nullable ValueSerializer<Object> content) {
        if (content != null || contentTyping != null || !UntypedValues.isUntyped(type.getContentType())) {
            return null;
        }
        return MapSerializer.construct(
                type, /* staticValueType= */ false, null, keys, UntypedValues.Writer.INSTANCE, null, null, null);
    }
}
