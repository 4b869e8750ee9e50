package io.modelstore.transfer.internal.parquet;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.destination.DeclaredType;
import io.modelstore.transfer.internal.destination.ModelJson;
import io.modelstore.transfer.internal.source.JsonText;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.databind.json.JsonMapper;

/**
 * Turns a model into values of the {@link Kind}s, by way of the JSON that the store's mapper writes for it. A value gets
 * the kind of its property only if that gives the same JSON again, which a converter's may not.
 */
final class ModelValues<T> {

    private static final int EXAMPLE_DEPTH = 5;
    private static final JsonText JSON_NULL = new JsonText("null");

    private final ModelJson<T> models;
    private final DeclaredType root;

    ModelValues(ModelJson<T> models) {
        this.models = models;
        this.root = DeclaredType.ofRows(models);
    }

    Map<String, ?> of(T model) {
        try (JsonParser json = JsonMapper.shared().createParser(models.writeText(model))) {
            json.nextToken();
            Map<String, @Nullable Object> row = members(json, root);
            // In a column that is no property, null stands for a key that the model does not have.
            row.replaceAll((name, value) -> value == null && !root.names().contains(name) ? JSON_NULL : value);
            return row;
        }
    }

    Map<String, @Nullable Object> examples() {
        return examples(root, 0);
    }

    private static Map<String, @Nullable Object> members(JsonParser json, DeclaredType type) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (String name = json.nextName(); name != null; name = json.nextName()) {
            json.nextToken();
            members.put(storable(name), value(json, type.member(name)));
        }
        return members;
    }

    private static @Nullable Object value(JsonParser json, DeclaredType type) {
        JsonToken token = json.currentToken();
        if (token == JsonToken.VALUE_NULL) {
            return null;
        }
        if (type.isUntyped()) {
            return verbatim(json);
        }
        if (token == JsonToken.START_ARRAY && type.isList()) {
            List<@Nullable Object> elements = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                elements.add(value(json, type.element()));
            }
            return elements;
        }
        if (token == JsonToken.START_OBJECT && type.isMap()) {
            return members(json, type);
        }
        if (token == JsonToken.START_OBJECT && isStruct(type)) {
            return new Struct(members(json, type));
        }
        Object scalar = token.isScalarValue() ? scalar(token, json.getString(), kindOf(type)) : null;
        return scalar == null ? verbatim(json) : scalar;
    }

    /** A type that holds itself has no end, and a schema needs one. */
    private static boolean isStruct(DeclaredType type) {
        return !type.names().isEmpty() && !type.isInsideItself();
    }

    private static Kind kindOf(DeclaredType type) {
        Class<?> raw = type.rawClass();
        if (raw == Byte.class || raw == Short.class) {
            return Kind.INT;
        }
        if (raw == Date.class || raw == Timestamp.class) {
            return Kind.INSTANT;
        }
        Kind kind = Kind.ofType(raw);
        return kind == null ? Kind.TEXT : kind;
    }

    private static @Nullable Object scalar(JsonToken token, String text, Kind kind) {
        if (token.isBoolean()) {
            return token == JsonToken.VALUE_TRUE;
        }
        if (token == JsonToken.VALUE_STRING) {
            Object typed = fromString(text, kind);
            return typed == null ? storable(text) : typed;
        }
        if (kind == Kind.DECIMAL) {
            return new BigDecimal(text);
        }
        if (token == JsonToken.VALUE_NUMBER_FLOAT) {
            return fraction(text, kind);
        }
        BigInteger whole = new BigInteger(text);
        if (kind == Kind.BIG_INTEGER || whole.bitLength() >= Long.SIZE) {
            return whole;
        }
        if (kind == Kind.INT && whole.bitLength() < Integer.SIZE) {
            return whole.intValue();
        }
        return whole.longValue();
    }

    private static @Nullable Object fraction(String text, Kind kind) {
        if (kind == Kind.FLOAT) {
            Float number = Float.valueOf(text);
            boolean same = text.equals(NumberOutput.toString(number, /* useFastWriter= */ true));
            return same || text.equals(number.toString()) ? number : null;
        }
        if (kind == Kind.DOUBLE) {
            Double number = Double.valueOf(text);
            boolean same = text.equals(NumberOutput.toString(number, /* useFastWriter= */ true));
            return same || text.equals(number.toString()) ? number : null;
        }
        return null;
    }

    private static @Nullable Object fromString(String text, Kind kind) {
        try {
            return switch (kind) {
                case FLOAT, DOUBLE -> text.matches("NaN|-?Infinity") ? fraction(text, kind) : null;
                case BYTES -> {
                    byte[] bytes = Base64.getDecoder().decode(text);
                    yield Base64.getEncoder().encodeToString(bytes).equals(text) ? bytes : null;
                }
                case UUID, DATE, TIME, DATE_TIME, INSTANT -> {
                    Codec codec = requireNonNull(Scalars.of(kind.type));
                    Object value = codec.decode(text);
                    yield text.equals(codec.encode(value)) ? value : null;
                }
                default -> null;
            };
        } catch (BadValueException | IllegalArgumentException spelledByAConverter) {
            return null;
        }
    }

    /** The spelling of a number tells an untyped property its class, so it is kept. */
    private static JsonText verbatim(JsonParser json) {
        StringWriter text = new StringWriter();
        try (JsonGenerator copy = JsonMapper.shared().createGenerator(text)) {
            do {
                if (json.currentToken().isNumeric()) {
                    copy.writeNumber(json.getString());
                } else {
                    copy.copyCurrentEvent(json);
                }
            } while (!copy.streamWriteContext().inRoot() && json.nextToken() != null);
        }
        return new JsonText(storable(text.toString()));
    }

    /** Refuses half of a surrogate pair, which UTF-8 cannot hold. */
    private static String storable(String text) {
        return (String) requireNonNull(Values.encode(text));
    }

    private static Map<String, @Nullable Object> examples(DeclaredType type, int depth) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        type.names().forEach(name -> members.put(name, example(type.member(name), depth + 1)));
        return members;
    }

    private static @Nullable Object example(DeclaredType type, int depth) {
        if (type.isUntyped() || type.isInsideItself() || depth > EXAMPLE_DEPTH) {
            return JSON_NULL;
        }
        if (type.isList()) {
            return Collections.singletonList(example(type.element(), depth + 1));
        }
        if (type.isMap()) {
            return Collections.singletonMap("", example(type.element(), depth + 1));
        }
        if (isStruct(type)) {
            return new Struct(examples(type, depth));
        }
        return switch (kindOf(type)) {
            case BOOLEAN -> false;
            case INT -> Integer.valueOf(0);
            case LONG -> Long.valueOf(0);
            case FLOAT -> Float.valueOf(0);
            case DOUBLE -> Double.valueOf(0);
            case BIG_INTEGER, DECIMAL -> BigDecimal.ZERO;
            case BYTES -> new byte[0];
            case UUID -> new UUID(0, 0);
            case DATE -> LocalDate.EPOCH;
            case TIME -> LocalTime.MIDNIGHT;
            case DATE_TIME -> LocalDate.EPOCH.atStartOfDay();
            case INSTANT -> Instant.EPOCH;
            default -> null;
        };
    }
}
