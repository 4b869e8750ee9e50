package io.modelstore.mapping.internal.id;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.BeanShapes;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.KeyDeserializers;
import tools.jackson.databind.deser.jdk.JDKKeyDeserializers;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.std.StdSerializer;

/** Lets an id type be a map's key inside JSON, as the text of what a column would hold. */
public final class IdKeys extends Serializers.Base implements KeyDeserializers {

    private final Supplier<BeanShapes> shapes;
    private final Supplier<IdClasses> classes;
    private final Function<JavaType, Codec> codecs;

    /** The suppliers are asked only once the mapper is in use. */
    public IdKeys(Supplier<BeanShapes> shapes, Supplier<IdClasses> classes, Function<JavaType, Codec> codecs) {
        this.shapes = shapes;
        this.classes = classes;
        this.codecs = codecs;
    }

    @Override
    public @Nullable ValueSerializer<?> findSerializer(
            SerializationConfig config, JavaType type, BeanDescription.Supplier description, JsonFormat.Value format) {
        if (!mayApply(type, description)) {
            return null;
        }
        Supplier<Codec> codec = SingletonSupplier.of(() -> codecs.apply(type));
        return new StdSerializer<Object>(Object.class) {
            @Override
            public void serialize(Object key, JsonGenerator json, SerializationContext context) {
                json.writeName(String.valueOf(codec.get().encode(key)));
            }
        };
    }

    @Override
    public @Nullable KeyDeserializer findKeyDeserializer(
            JavaType type, DeserializationConfig config, BeanDescription.Supplier description) {
        if (!mayApply(type, description)) {
            return null;
        }
        Supplier<Codec> codec = SingletonSupplier.of(() -> codecs.apply(type));
        return new KeyDeserializer() {
            @Override
            public @Nullable Object deserializeKey(String key, DeserializationContext context) {
                return codec.get().decode(key);
            }
        };
    }

    /** A record is its own JSON as a key even if it is no id type, so the codec suits it either way. */
    private boolean mayApply(JavaType type, BeanDescription.Supplier description) {
        if (!shapes.get().isComposite(type) || description.get().findJsonKeyAccessor() != null) {
            return false;
        }
        AnnotatedMember jsonValue = description.get().findJsonValueAccessor();
        if (jsonValue != null) {
            // Jackson writes such a key, but reads it only through a creator that takes a String.
            return Scalars.of(jsonValue.getRawType()) != null
                    && !jsonValue.getType().isArrayType()
                    && textReader(type) == null;
        }
        if (!classes.get().mayBeIdType(description.getClassInfo())) {
            return false;
        }
        return type.isRecordType() || appliesTo(type);
    }

    /** Whether a type that Jackson builds from properties gets its keys from here. */
    public boolean appliesTo(JavaType type) {
        boolean ownKeys = shapes.get().json().describe(type).findJsonKeyAccessor() != null;
        if (ownKeys || !classes.get().isIdType(type)) {
            return false;
        }
        return classes.get().codecOf(type) != null || type.isRecordType() || textReader(type) == null;
    }

    /** The key for one that Jackson wrote by {@code toString()}, or null if this is no such text. */
    public @Nullable String fromToString(JavaType type, String text) {
        KeyDeserializer reader = type.isRecordType() ? null : textReader(type);
        if (reader == null) {
            return null;
        }
        try {
            Object id = shapes.get().json().reading(context -> reader.deserializeKey(text, context));
            return text.equals(id.toString())
                    ? String.valueOf(codecs.apply(type).encode(id))
                    : null;
        } catch (JacksonException notItsText) {
            return null;
        }
    }

    /** What Jackson reads a key with: a constructor or factory method that takes a String. */
    private @Nullable KeyDeserializer textReader(JavaType type) {
        return shapes.get()
                .json()
                .reading(context ->
                        Optional.ofNullable(JDKKeyDeserializers.findStringBasedKeyDeserializer(context, type)))
                .orElse(null);
    }
}
