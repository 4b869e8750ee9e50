package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.std.StdScalarSerializer;

/** Gives a boxed Kotlin value class the JSON of the value that it wraps. */
final class ValueClassJson {

    private ValueClassJson() {}

    private static JavaType wrappedType(MapperConfig<?> config, JavaType type, ValueClass wrapper) {
        return config.getTypeFactory().resolveMemberType(wrapper.wrappedType(), type.getBindings());
    }

    private static ValueSerializer<Object> serializerFor(Object bare, JavaType wrapped, SerializationContext context) {
        if (UntypedValues.isUntyped(wrapped)) {
            return UntypedValues.Writer.INSTANCE;
        }
        JavaType actual = wrapped.isPrimitive() ? wrapped : context.constructSpecializedType(wrapped, bare.getClass());
        return context.findTypedValueSerializer(actual, /* cache= */ true);
    }

    static final class Writers extends Serializers.Base {

        @Override
        public @Nullable ValueSerializer<?> findSerializer(
                SerializationConfig config,
                JavaType type,
                BeanDescription.Supplier description,
                JsonFormat.Value format) {
            ValueClass wrapper = ValueClass.of(type.getRawClass());
            if (wrapper == null) {
                return null;
            }
            JavaType wrapped = wrappedType(config, type, wrapper);
            return new StdScalarSerializer<Object>(Object.class) {
                @Override
                public void serialize(Object value, JsonGenerator json, SerializationContext context) {
                    Object bare = wrapper.unbox(value);
                    if (bare == null) {
                        json.writeNull();
                    } else {

                        serializerFor(bare, wrapped, context).serialize(bare, json, context);
                    }
                }
            };
        }
    }

    static final class Readers extends Deserializers.Base {

        @Override
        public @Nullable ValueDeserializer<?> findBeanDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
            ValueClass wrapper = ValueClass.of(type.getRawClass());
            if (wrapper == null) {
                return null;
            }
            JavaType wrapped = wrappedType(config, type, wrapper);
            return new StdScalarDeserializer<Object>(type.getRawClass()) {
                @Override
                public Object deserialize(JsonParser json, DeserializationContext context) {
                    return wrapper.box(context.readValue(json, wrapped));
                }
            };
        }

        @Override
        public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
            return ValueClass.of(type) != null;
        }
    }
}
