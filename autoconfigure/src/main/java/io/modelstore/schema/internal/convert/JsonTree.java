package io.modelstore.schema.internal.convert;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.StorageType;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.io.NumberOutput;
import tools.jackson.databind.json.JsonMapper;

/** JSON as maps, lists, strings, booleans and numbers that keep their spelling, so that a rewrite alters nothing else. */
public final class JsonTree {

    record Numeral(String text) {
        @Override
        public String toString() {
            return text;
        }
    }

    private JsonTree() {}

    public static @Nullable Object parse(JsonMapper mapper, String text) {
        try (JsonParser json = mapper.createParser(text)) {
            Object tree = null;
            if (json.nextToken() != null) {
                tree = read(json);
            }
            if (text.isBlank() || json.nextToken() != null) {
                throw new BadValueException("it is not JSON");
            }
            return tree;
        } catch (JacksonException e) {
            throw new BadValueException("it is not JSON");
        }
    }

    private static @Nullable Object read(JsonParser json) {
        if (json.isExpectedStartObjectToken()) {
            Map<String, @Nullable Object> members = new LinkedHashMap<>();
            while (json.nextToken() == JsonToken.PROPERTY_NAME) {
                String name = json.currentName();
                json.nextToken();
                members.put(name, read(json));
            }
            return members;
        }
        if (json.isExpectedStartArrayToken()) {
            List<@Nullable Object> elements = new ArrayList<>();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                elements.add(read(json));
            }
            return elements;
        }
        JsonToken token = json.currentToken();
        if (token == JsonToken.VALUE_NULL) {
            return null;
        }
        if (token.isBoolean()) {
            return json.getBooleanValue();
        }
        if (token.isNumeric()) {
            return new Numeral(json.getString());
        }
        return json.getString();
    }

    public static String write(@Nullable Object tree) {
        if (tree instanceof Map<?, ?> members) {
            return members.entrySet().stream()
                    .map(member -> write(member.getKey()) + ":" + write(member.getValue()))
                    .collect(joining(",", "{", "}"));
        }
        if (tree instanceof List<?> elements) {
            return elements.stream().map(JsonTree::write).collect(joining(",", "[", "]"));
        }
        if (tree instanceof String text) {
            return JsonMapper.shared().writeValueAsString(text);
        }
        return String.valueOf(tree);
    }

    /** A plain column's value as it would stand inside JSON. */
    public static @Nullable Object ofScalar(@Nullable Object stored, String kind) {
        if (stored instanceof byte[] bytes) {
            return Base64.getEncoder().encodeToString(bytes);
        }
        if (stored instanceof Double real) {
            if (!Double.isFinite(real)) {
                return real.toString();
            }
            return new Numeral(NumberOutput.toString(real, /* useFastWriter= */ true));
        }
        if (stored instanceof Number whole) {
            if (kind.equals("boolean")) {
                return whole.longValue() != 0;
            }
            return new Numeral(whole.toString());
        }
        if (stored != null && Scalars.DECIMAL_KINDS.contains(kind)) {
            return new Numeral(stored.toString());
        }
        return stored;
    }

    /** A plain JSON value in a form that a codec of this storage can decode. */
    public static Object toScalar(Object tree, StorageType storage) {
        if (tree instanceof Map<?, ?> || tree instanceof List<?>) {
            throw new BadValueException("it holds more than one plain value");
        }
        if (storage == StorageType.BLOB) {
            try {
                return Base64.getDecoder().decode(tree.toString());
            } catch (IllegalArgumentException e) {
                throw new BadValueException("it holds no bytes");
            }
        }
        String text = tree.toString();
        if (storage == StorageType.TEXT) {
            return text;
        }
        return switch (text) {
            case "true" -> Long.valueOf(1);
            case "false" -> Long.valueOf(0);
            default -> text;
        };
    }

    /** A plain value as this codec would write it, having read it. */
    static @Nullable Object respell(Object tree, Codec codec) {
        Object value = codec.decode(toScalar(tree, codec.storage()));
        return ofScalar(codec.encode(value), codec.kind());
    }
}
