package io.modelstore.mapping.internal.json;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import java.io.StringWriter;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.exc.InvalidTypeIdException;
import tools.jackson.databind.ser.BeanPropertyWriter;

/** Stores a value as JSON text, written with its declared type. */
public final class JsonCodec extends Codec {

    public static final String KIND = "json";

    private static final int PATH_STEPS_SHOWN = 8;

    private final StoreMapper json;
    private final Function<Object, String> toJson;
    private final Function<String, @Nullable Object> fromJson;

    private JsonCodec(
            StoreMapper json,
            JavaType type,
            Function<Object, String> toJson,
            Function<String, @Nullable Object> fromJson) {
        super(KIND, StorageType.TEXT, type.getRawClass());
        this.json = json;
        this.toJson = toJson;
        this.fromJson = fromJson;
    }

    public static JsonCodec ofType(StoreMapper json, JavaType type) {
        return new JsonCodec(json, type, writerFor(json, type), json.mapper().readerFor(type)::readValue);
    }

    private static Function<Object, String> writerFor(StoreMapper json, JavaType type) {
        if (UntypedValues.isUntyped(type)) {
            return value ->
                    generate(json, (out, context) -> UntypedValues.Writer.INSTANCE.serialize(value, out, context));
        }
        return json.mapper().writerFor(type)::writeValueAsString;
    }

    /** For a property whose own annotations choose its serializer or its subtypes. */
    public static JsonCodec ofProperty(StoreMapper json, BeanPropertyWriter writer, SettableBeanProperty reader) {
        return new JsonCodec(
                json,
                reader.getType(),
                value -> generate(json, (out, context) -> writeProperty(writer, value, out, context)),
                text -> {
                    try (JsonParser in = json.mapper().createParser(text)) {
                        in.nextToken();
                        return reader.deserialize(in, (DeserializationContext) in.objectReadContext());
                    }
                });
    }

    private static void writeProperty(
            BeanPropertyWriter writer, Object value, JsonGenerator out, SerializationContext context) {
        ValueSerializer<Object> serializer = serializerOf(writer, value, context);
        if (writer.getTypeSerializer() == null) {
            serializer.serialize(value, out, context);
        } else {
            serializer.serializeWithType(value, out, context, writer.getTypeSerializer());
        }
    }

    private static ValueSerializer<Object> serializerOf(
            BeanPropertyWriter writer, Object value, SerializationContext context) {
        if (writer.hasSerializer()) {
            return writer.getSerializer();
        }
        JavaType actual = context.constructSpecializedType(writer.getType(), value.getClass());
        return context.findPrimaryPropertySerializer(actual, writer);
    }

    private static String generate(StoreMapper json, BiConsumer<JsonGenerator, SerializationContext> content) {
        StringWriter text = new StringWriter();
        try (JsonGenerator out = json.mapper().createGenerator(text)) {
            content.accept(out, (SerializationContext) out.objectWriteContext());
        }
        return text.toString();
    }

    @Override
    protected Object write(Object value) {
        try {
            return storable(toJson.apply(value));
        } catch (StreamConstraintsException | StackOverflowError e) {
            String where = e instanceof JacksonException at ? path(at) : "";
            throw new BadValueException("its JSON" + where
                    + " holds a cycle or nests deeper than " + json.maxDepth()
                    + " levels. Break the cycle with a Ref or @JsonBackReference, or raise modelstore.max-depth");
        } catch (JacksonException e) {
            throw explain(e, "Jackson cannot write it");
        }
    }

    @Override
    protected @Nullable Object read(Object stored) {
        try {
            return fromJson.apply(stored.toString());
        } catch (JacksonException e) {
            throw explain(e, "its JSON does not fit " + type().getSimpleName());
        } catch (StackOverflowError e) {
            throw new BadValueException("its JSON nests too deeply for this thread's stack. Raise -Xss");
        }
    }

    /** Says what failed and where, but keeps Jackson's own words only where they quote no data. */
    public static BadValueException explain(JacksonException failure, String summary) {
        if (failure.getCause() instanceof BadValueException ours) {
            return new BadValueException(ours.getMessage() + path(failure), ours.getCause());
        }
        if (failure instanceof InvalidDefinitionException) {
            return new BadValueException(summary + path(failure) + ": " + failure.getOriginalMessage(), failure);
        }
        if (failure instanceof InvalidTypeIdException unknown) {
            return new BadValueException("it holds a subtype that "
                    + unknown.getBaseType().getRawClass().getSimpleName() + " does not declare" + path(failure)
                    + ". List it in @JsonSubTypes, or seal the hierarchy");
        }
        return BadValueException.redacted(summary + path(failure), NestedExceptionUtils.getMostSpecificCause(failure));
    }

    private static String path(JacksonException failure) {
        String steps = failure.getPath().stream()
                .limit(PATH_STEPS_SHOWN)
                .map(JsonCodec::describeStep)
                .collect(joining());
        if (steps.isEmpty()) {
            return "";
        }
        String ellipsis = failure.getPath().size() > PATH_STEPS_SHOWN ? "…" : "";
        return " (at " + steps + ellipsis + ")";
    }

    private static String describeStep(JacksonException.Reference step) {
        // A map's keys are data.
        if (step.getPropertyName() == null || step.from() instanceof Map<?, ?>) {
            return "[]";
        }
        return "." + step.getPropertyName();
    }
}
