package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.OptionalCodec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.IdClasses;
import io.modelstore.mapping.internal.id.IdForm;
import io.modelstore.mapping.internal.id.IdModule;
import io.modelstore.mapping.internal.id.Wrappers;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.json.ScalarCodecs;
import io.modelstore.mapping.internal.json.StoreMapper;
import java.util.Calendar;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.PropertyWriter;
import tools.jackson.databind.ser.bean.BeanSerializerBase;

/** Chooses how a type or property is stored in one column. */
public final class Codecs {

    private static final Map<Class<?>, Class<?>> PRIMITIVE_OPTIONALS =
            Map.of(OptionalInt.class, int.class, OptionalLong.class, long.class, OptionalDouble.class, double.class);

    private final BeanShapes shapes;
    private final StoreMapper json;
    private final Equivalence equivalence;
    private final Wrappers wrappers;
    private final IdClasses idClasses;
    private final Map<JavaType, Codec> byType = new ConcurrentHashMap<>();

    Codecs(BeanShapes shapes, IdForm idForm) {
        this.shapes = shapes;
        this.json = shapes.json();
        this.equivalence = new Equivalence(shapes);
        this.wrappers = new Wrappers(shapes, this::plain);
        this.idClasses = new IdClasses(shapes, wrappers, this::isCustomized, idForm);
    }

    public IdClasses idClasses() {
        return idClasses;
    }

    public Wrappers wrappers() {
        return wrappers;
    }

    public Codec forType(JavaType type) {
        Codec codec = byType.get(type);
        if (codec == null) {
            codec = choose(type);
            byType.put(type, codec);
        }
        return codec;
    }

    public Codec forProperty(BeanShape owner, Property property) {
        SettableBeanProperty reader = property.settable();
        if (reader != null && isCustomized(property) && beanSerializerOf(owner) instanceof BeanSerializerBase bean) {
            for (Iterator<PropertyWriter> writers = bean.properties(); writers.hasNext(); ) {
                if (writers.next() instanceof BeanPropertyWriter writer
                        && writer.getName().equals(property.name())) {
                    return new Verified(JsonCodec.ofProperty(json, writer, reader));
                }
            }
        }
        return forType(property.type());
    }

    private ValueSerializer<?> beanSerializerOf(BeanShape owner) {
        return IdModule.unwrap(json.writing(context -> context.findValueSerializer(owner.type())));
    }

    /** The codec of a type that is stored as one plain value, or null for one that is JSON. */
    public @Nullable Codec plain(JavaType type) {
        boolean single = json.scalars().find(type.getRawClass()) != null
                || PRIMITIVE_OPTIONALS.containsKey(type.getRawClass())
                || jsonValueAccessor(type) != null
                || idClasses.codecOf(type) != null;
        if (!single) {
            return null;
        }
        Codec codec = forType(type).unwrapped();
        return codec.kind().equals(JsonCodec.KIND) ? null : codec;
    }

    private @Nullable AnnotatedMember jsonValueAccessor(JavaType type) {
        if (!shapes.isComposite(type)) {
            return null;
        }
        return json.describe(type).findJsonValueAccessor();
    }

    /** Whether the property names both a serializer and a deserializer of its own. */
    public boolean isConvertedByAnnotations(Property property) {
        return json.introspector().convertsBothWays(json.mapper().serializationConfig(), property.accessor());
    }

    /** Whether the property's own annotations, rather than its type, decide its JSON. */
    boolean isCustomized(Property property) {
        if (isConvertedByAnnotations(property)) {
            return true;
        }
        boolean annotated = Stream.of(
                        JsonSerialize.class, JsonDeserialize.class, JsonTypeInfo.class, JsonSubTypes.class)
                .anyMatch(property::has);
        JavaType type = property.type();
        JavaType content = type.isReferenceType() ? type.getContentType() : type;
        return annotated && json.scalars().find(content.getRawClass()) == null;
    }

    private Codec choose(JavaType type) {
        Class<?> raw = type.getRawClass();
        Codec scalar = json.scalars().find(raw);
        if (scalar != null) {
            return scalar.kind().equals(ScalarCodecs.CONVERTED) ? new Verified(scalar) : scalar;
        }
        if (raw == Optional.class) {
            return new OptionalCodec(raw, forType(type.getContentType()));
        }
        Class<?> primitive = PRIMITIVE_OPTIONALS.get(raw);
        if (primitive != null) {
            return new OptionalCodec(raw, requireNonNull(Scalars.of(primitive)));
        }
        Set<JavaType> contents = new HashSet<>();
        inspectContents(type, contents);
        Codec wrapper = idClasses.codecOf(type);
        if (wrapper != null) {
            return wrapper;
        }
        Codec byJsonValue = byJsonValue(type);
        if (byJsonValue != null) {
            return new Verified(byJsonValue);
        }
        Codec codec = JsonCodec.ofType(json, type);
        if (contents.stream().map(shapes::find).anyMatch(shape -> shape != null && ManagedSets.hasAny(shape))) {
            codec = new ManagedSets(codec, shapes);
        }
        return isAlwaysExact(type) ? codec : new Verified(codec);
    }

    /** The codec of a type whose {@code @JsonValue} is a plain value, or null for any other type. */
    private @Nullable Codec byJsonValue(JavaType type) {
        AnnotatedMember accessor = jsonValueAccessor(type);
        if (accessor == null) {
            return null;
        }
        Codec inner = Scalars.of(accessor.getRawType());
        if (inner == null) {
            return null;
        }
        return new JsonValueCodec(type, accessor, inner);
    }

    /** Warns of lost fields, and refuses types that must not be stored, however deep inside the JSON they are. */
    private void inspectContents(JavaType type, Set<JavaType> seen) {
        if (!seen.add(type) || json.scalars().find(type.getRawClass()) != null) {
            return;
        }
        if (type.hasRawClass(Class.class) || type.isTypeOrSubTypeOf(JavaType.class)) {
            throw new BadValueException(
                    "a class name found in a file is never loaded. Store an enum or a name, or add a ValueConverter");
        }
        Stream.of(type.getKeyType(), type.getContentType())
                .filter(Objects::nonNull)
                .forEach(part -> inspectContents(part, seen));
        if (shapes.isComposite(type)) {
            Hierarchy.subtypesOf(shapes, type).values().forEach(subtype -> inspectContents(subtype, seen));
        }
        BeanShape shape = shapes.find(type);
        if (shape != null
                && json.introspector().findSerializer(json.mapper().serializationConfig(), shape.annotations())
                        == null) {
            shapes.reportUnstored(shape);
            shape.properties().stream()
                    .filter(property -> !property.has(JsonBackReference.class) && !isCustomized(property))
                    .forEach(property -> inspectContents(property.type(), seen));
        }
    }

    /** Lists, arrays and maps of plain values need no check on each save. */
    private boolean isAlwaysExact(JavaType type) {
        if (type.hasRawClass(List.class) || type.isArrayType()) {
            return isAlwaysExact(type.getContentType());
        }
        if (type.hasRawClass(Map.class)) {
            return type.getKeyType().hasRawClass(String.class) && isAlwaysExact(type.getContentType());
        }
        Codec scalar = json.scalars().find(type.getRawClass());
        return scalar != null && scalar == Scalars.of(type.getRawClass()) && (type.isFinal() || type.isPrimitive());
    }

    /** Reads each value back before it is written, since only the user's code knows whether it survives. */
    private final class Verified extends Codec {

        private final Codec codec;

        Verified(Codec codec) {
            super(codec.kind(), codec.storage(), codec.type());
            this.codec = codec;
        }

        @Override
        protected @Nullable Object write(Object value) {
            Object stored = codec.encode(value);
            Object copy;
            try {
                copy = codec.decode(stored);
            } catch (BadValueException e) {
                throw new BadValueException("it could not be read back: " + e.getMessage(), e.getCause());
            }
            equivalence.require(value, copy);
            return stored;
        }

        /** A Calendar would come back in another zone, which does not matter to a comparison. */
        @Override
        public @Nullable Object encodeParameter(Object value) {
            return value instanceof Calendar && type().isInstance(value) ? codec.encode(value) : null;
        }

        @Override
        protected @Nullable Object read(Object stored) {
            return codec.decode(stored);
        }
    }

    /** Stores what a {@code @JsonValue} accessor gives, and lets Jackson find the creator that takes it. */
    private final class JsonValueCodec extends Codec {

        private final JavaType type;
        private final AnnotatedMember accessor;
        private final Codec inner;

        JsonValueCodec(JavaType type, AnnotatedMember accessor, Codec inner) {
            super(inner.kind(), inner.storage(), type.getRawClass());
            this.type = type;
            this.accessor = accessor;
            this.inner = inner;
            accessor.fixAccess(true);
        }

        @Override
        protected @Nullable Object write(Object value) {
            return inner.encode(accessor.getValue(value));
        }

        @Override
        protected @Nullable Object read(Object stored) {
            try {
                return json.mapper().convertValue(inner.decode(stored), type);
            } catch (JacksonException e) {
                throw JsonCodec.explain(e, "no @JsonCreator of " + type().getSimpleName() + " accepts its @JsonValue");
            }
        }
    }
}
