package io.modelstore.mapping.internal.id;

import io.modelstore.mapping.internal.json.TransparentDeserializer;
import io.modelstore.mapping.internal.json.TransparentSerializer;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.Version;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonPOJOBuilder;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.bean.BuilderBasedDeserializer;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/**
 * Makes JSON hold an id type as a column does: one that wraps a single value as that value. The object form is still
 * read, and is written where the id has to name its subtype.
 */
public final class IdModule extends JacksonModule {

    private final Supplier<IdClasses> classes;
    private final IdKeys keys;

    /** The suppliers are asked only once the mapper is in use. */
    public IdModule(Supplier<IdClasses> classes, IdKeys keys) {
        this.classes = classes;
        this.keys = keys;
    }

    /** Jackson's own serializer, which writes an object. */
    public static ValueSerializer<?> unwrap(ValueSerializer<?> serializer) {
        return serializer instanceof Writer ours ? ours.getDelegatee() : serializer;
    }

    @Override
    public String getModuleName() {
        return "ModelStore ids";
    }

    @Override
    public Version version() {
        return Version.unknownVersion();
    }

    @Override
    public void setupModule(SetupContext context) {
        context.addSerializerModifier(new Writers());
        context.addDeserializerModifier(new Readers());
        context.addKeySerializers(keys);
        context.addKeyDeserializers(keys);
    }

    // Not while Jackson is still working out the type: its properties are needed to tell.
    private Supplier<Optional<WrapperCodec>> codecOf(JavaType type) {
        return SingletonSupplier.of(() -> Optional.ofNullable(classes.get().codecOf(type)));
    }

    private final class Writers extends ValueSerializerModifier {

        private static final long serialVersionUID = 1L;

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier description, ValueSerializer<?> serializer) {
            if (serializer instanceof BeanSerializerBase && classes.get().mayBeIdType(description.getClassInfo())) {
                return new Writer(serializer, codecOf(description.getType()));
            }
            return serializer;
        }
    }

    private final class Readers extends ValueDeserializerModifier {

        private static final long serialVersionUID = 1L;

        @Override
        public ValueDeserializer<?> modifyDeserializer(
                DeserializationConfig config, BeanDescription.Supplier description, ValueDeserializer<?> deserializer) {
            if (!(deserializer instanceof BeanDeserializerBase bean)) {
                return deserializer;
            }
            JavaType type = description.getType();
            AnnotatedClass annotations = description.getClassInfo();
            if (bean instanceof BuilderBasedDeserializer) {
                type = typeBuiltBy(config, description);
                annotations = config.classIntrospectorInstance().introspectClassAnnotations(type);
            }
            if (classes.get().mayBeIdType(annotations)) {
                return new Reader(deserializer, codecOf(type));
            }
            return deserializer;
        }

        /** For a class with a builder, it is the builder that Jackson describes. */
        private static JavaType typeBuiltBy(DeserializationConfig config, BeanDescription.Supplier builder) {
            JsonPOJOBuilder.Value declared =
                    config.getAnnotationIntrospector().findPOJOBuilderConfig(config, builder.getClassInfo());
            String name = declared == null ? JsonPOJOBuilder.DEFAULT_BUILD_METHOD : declared.buildMethodName;
            AnnotatedMethod build = builder.get().findMethod(name, null);
            return build == null ? builder.getType() : build.getType();
        }
    }

    static final class Writer extends TransparentSerializer {

        private final Supplier<Optional<WrapperCodec>> codec;

        Writer(ValueSerializer<?> asObject, Supplier<Optional<WrapperCodec>> codec) {
            super(asObject);
            this.codec = codec;
        }

        @Override
        public ValueSerializer<Object> replaceDelegatee(ValueSerializer<?> asObject) {
            return new Writer(asObject, codec);
        }

        @Override
        public void serialize(Object id, JsonGenerator json, SerializationContext context) {
            WrapperCodec wrapper = codec.get().orElse(null);
            if (wrapper == null) {
                super.serialize(id, json, context);
            } else {
                context.writeValue(json, wrapper.plainValueOf(id));
            }
        }
    }

    private static final class Reader extends TransparentDeserializer {

        private final Supplier<Optional<WrapperCodec>> codec;

        Reader(ValueDeserializer<?> fromObject, Supplier<Optional<WrapperCodec>> codec) {
            super(fromObject);
            this.codec = codec;
        }

        @Override
        protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> fromObject) {
            return new Reader(fromObject, codec);
        }

        @Override
        public @Nullable Object deserialize(JsonParser json, DeserializationContext context) {
            WrapperCodec wrapper = codec.get().orElse(null);
            if (wrapper == null || !json.currentToken().isScalarValue()) {
                return super.deserialize(json, context);
            }
            Object plain = context.readValue(json, wrapper.plainType());
            return plain == null ? null : wrapper.wrap(plain);
        }
    }
}
