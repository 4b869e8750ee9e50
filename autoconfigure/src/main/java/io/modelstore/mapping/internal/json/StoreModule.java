package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.module.SimpleAbstractTypeResolver;
import tools.jackson.databind.ser.Serializers;

/** Makes JSON hold values in the same form as columns do, and keeps computed getters out of it. */
final class StoreModule extends JacksonModule {

    private final ScalarCodecs scalars;
    private final BiPredicate<JavaType, String> isState;

    StoreModule(ScalarCodecs scalars, BiPredicate<JavaType, String> isState) {
        this.scalars = scalars;
        this.isState = isState;
    }

    @Override
    public String getModuleName() {
        return "ModelStore";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializers(new UntypedSerializers());
        context.addSerializers(new TextSerializers(this::valueSerializer));
        context.addKeySerializers(new TextSerializers(this::keySerializer));
        context.addDeserializers(new ExactDeserializers());
        context.addKeyDeserializers((type, config, description) -> keyDeserializer(type));
        context.addSerializerModifier(new StateOnly(isState));
        // A set keeps the order in which it was saved.
        context.addAbstractTypeResolver(new SimpleAbstractTypeResolver().addMapping(Set.class, LinkedHashSet.class));
    }

    /** The codec of a type that JSON holds as a string. Jackson's own form is exact for strings and numbers. */
    private @Nullable Codec textCodec(JavaType type) {
        Codec codec = scalars.find(type.getRawClass());
        if (codec == null || codec.storage() != StorageType.TEXT) {
            return null;
        }
        boolean nativeToJson = codec.type() == String.class || Scalars.DECIMAL_KINDS.contains(codec.kind());
        return nativeToJson ? null : codec;
    }

    private @Nullable ValueSerializer<?> valueSerializer(JavaType type) {
        Codec codec = textCodec(type);
        if (codec != null) {
            return CodecWriter.forValues(() -> codec);
        }
        if (type.isTypeOrSubTypeOf(JsonNode.class)) {
            return UntypedValues.Writer.INSTANCE;
        }
        return null;
    }

    private @Nullable ValueSerializer<?> keySerializer(JavaType type) {
        Codec codec = textCodec(type);
        if (codec == null) {
            return null;
        }
        return CodecWriter.forKeys(() -> codec);
    }

    private @Nullable CodecKeyReader keyDeserializer(JavaType type) {
        Codec codec = textCodec(type);
        if (codec == null) {
            return null;
        }
        return new CodecKeyReader(() -> codec);
    }

    private static final class TextSerializers extends Serializers.Base {

        private final Function<JavaType, @Nullable ValueSerializer<?>> serializers;

        TextSerializers(Function<JavaType, @Nullable ValueSerializer<?>> serializers) {
            this.serializers = serializers;
        }

        @Override
        public @Nullable ValueSerializer<?> findSerializer(
                SerializationConfig config,
                JavaType type,
                BeanDescription.Supplier description,
                JsonFormat.Value format) {
            return serializers.apply(type);
        }

        @Override
        public @Nullable ValueSerializer<?> findEnumSerializer(
                SerializationConfig config,
                JavaType type,
                BeanDescription.Supplier description,
                JsonFormat.Value format) {
            return findSerializer(config, type, description, format);
        }
    }

    private final class ExactDeserializers extends Deserializers.Base {

        @Override
        public @Nullable ValueDeserializer<?> findBeanDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
            if (type.isPrimitive()) {
                return null;
            }
            Codec codec = textCodec(type);
            if (codec != null) {
                return fromText(type, codec);
            }
            if (UntypedValues.isUntyped(type)) {
                return UntypedValues.Reader.PLAIN;
            }
            return null;
        }

        private static ValueDeserializer<Object> fromText(JavaType type, Codec codec) {
            return new StdScalarDeserializer<Object>(codec.type()) {
                @Override
                public @Nullable Object deserialize(JsonParser json, DeserializationContext context) {
                    if (!json.currentToken().isScalarValue()) {
                        return context.handleUnexpectedToken(type, json);
                    }
                    return codec.decode(json.getString());
                }
            };
        }

        @Override
        public @Nullable ValueDeserializer<?> findEnumDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
            return findBeanDeserializer(type, config, description);
        }

        @Override
        public ValueDeserializer<?> findTreeNodeDeserializer(
                JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
            return UntypedValues.Reader.TREE;
        }

        @Override
        public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
            return scalars.find(type) != null;
        }
    }
}
