package io.modelstore.mapping.internal.json;

import io.modelstore.internal.value.BadValueException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BigIntegerNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.DoubleNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Writes and reads values declared as Object, Number or JsonNode. They hold JSON's own values. A number's spelling
 * tells its class: {@code 5} is an Integer, {@code 5E0} a Long, {@code 2.5} a Double and {@code 2.50e0} a BigDecimal.
 */
public final class UntypedValues {

    private static final int LONGEST_DOUBLE = 24;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private UntypedValues() {}

    static boolean isUntyped(JavaType type) {
        return isUntyped(type.getRawClass());
    }

    /** Whether a value that is declared so may be of any of JSON's own types. */
    public static boolean isUntyped(Class<?> type) {
        return type == Object.class || type == Number.class || JsonNode.class.isAssignableFrom(type);
    }

    /** Writes an untyped value. */
    static final class Writer extends ValueSerializer<Object> {

        static final Writer INSTANCE = new Writer();

        @Override
        public void serialize(@Nullable Object value, JsonGenerator json, SerializationContext context) {
            if (value == null) {
                json.writeNull();
            } else if (value instanceof String text) {
                json.writeString(text);
            } else if (value instanceof Boolean flag) {
                json.writeBoolean(flag);
            } else if (value instanceof Number number) {
                json.writeNumber(spell(number));
            } else if (value instanceof Map<?, ?> map) {
                writeObject(map.entrySet(), json, context);
            } else if (value instanceof List<?> || value instanceof ArrayNode) {
                json.writeStartArray();
                ((Iterable<?>) value).forEach(element -> serialize(element, json, context));
                json.writeEndArray();
            } else if (value instanceof ObjectNode object) {
                writeObject(object.properties(), json, context);
            } else if (value instanceof JsonNode node) {
                serialize(plain(node), json, context);
            } else {
                throw refusal(value.getClass().getSimpleName());
            }
        }

        private void writeObject(
                Set<? extends Map.Entry<?, ?>> entries, JsonGenerator json, SerializationContext context) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : entries) {
                if (!(entry.getKey() instanceof String name)) {
                    throw refusal("map with a key that is no String");
                }
                json.writeName(name);
                serialize(entry.getValue(), json, context);
            }
            json.writeEndObject();
        }
    }

    private static @Nullable Object plain(JsonNode node) {
        return switch (node.getNodeType()) {
            case NULL -> null;
            case STRING -> node.stringValue();
            case BOOLEAN -> node.booleanValue();
            case NUMBER -> node.numberValue();
            default -> throw refusal(node.getClass().getSimpleName());
        };
    }

    private static String spell(Number number) {
        if (number instanceof Integer || (number instanceof Double real && Double.isFinite(real))) {
            return number.toString();
        }
        if (number instanceof Long whole) {
            boolean looksLikeInt = whole == whole.intValue();
            return looksLikeInt ? whole + "E0" : whole.toString();
        }
        if (number instanceof BigInteger huge && huge.bitLength() >= Long.SIZE) {
            return huge.toString();
        }
        if (number instanceof BigDecimal decimal) {
            String text = decimal.toString();
            if (text.contains("E")) {
                return text.replace('E', 'e');
            }
            return text + "e0";
        }
        if (number instanceof Double) {
            throw refusal("Double that is not finite");
        }
        throw refusal(number.getClass().getSimpleName());
    }

    private static BadValueException refusal(String what) {
        return new BadValueException("an untyped value holds a " + what + ", which would come back as something else."
                + " Declare its type, or use null, Boolean, String, Integer, Long, Double, BigDecimal, List or Map");
    }

    /** Reads an untyped value, as plain Java objects or as a tree. */
    static final class Reader extends ValueDeserializer<Object> {

        static final Reader PLAIN = new Reader(/* tree= */ false);
        static final Reader TREE = new Reader(/* tree= */ true);

        private final boolean tree;

        private Reader(boolean tree) {
            this.tree = tree;
        }

        @Override
        public @Nullable Object deserialize(JsonParser json, DeserializationContext context) {
            Object value = read(json);
            return tree ? toNode(value) : value;
        }

        @Override
        public @Nullable Object getNullValue(DeserializationContext context) {
            return tree ? NODES.nullNode() : null;
        }

        @Override
        public @Nullable Object getAbsentValue(DeserializationContext context) {
            return null;
        }
    }

    private static @Nullable Object read(JsonParser json) {
        return switch (json.currentToken()) {
            case START_OBJECT -> {
                Map<String, @Nullable Object> map = new LinkedHashMap<>();
                for (String name = json.nextName(); name != null; name = json.nextName()) {
                    json.nextToken();
                    map.put(name, read(json));
                }
                yield map;
            }
            case START_ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    list.add(read(json));
                }
                yield list;
            }
            case VALUE_NUMBER_INT -> json.getNumberValue();
            case VALUE_NUMBER_FLOAT -> parseNumber(json.getString());
            case VALUE_TRUE, VALUE_FALSE -> json.getBooleanValue();
            case VALUE_NULL -> null;
            default -> json.getString();
        };
    }

    private static Number parseNumber(String text) {
        if (text.endsWith("E0") && text.indexOf('.') < 0) {
            return Long.valueOf(text.substring(0, text.length() - 2));
        }
        if (text.indexOf('e') >= 0 || text.length() > LONGEST_DOUBLE) {
            return new BigDecimal(text);
        }
        return Double.valueOf(text);
    }

    private static JsonNode toNode(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            ObjectNode object = NODES.objectNode();
            map.forEach((name, member) -> object.set((String) name, toNode(member)));
            return object;
        }
        if (value instanceof List<?> list) {
            return NODES.arrayNode()
                    .addAll(list.stream().map(UntypedValues::toNode).toList());
        }
        if (value instanceof Number number) {
            return numberNode(number);
        }
        if (value instanceof Boolean flag) {
            return NODES.booleanNode(flag);
        }
        if (value == null) {
            return NODES.nullNode();
        }
        return NODES.stringNode((String) value);
    }

    private static JsonNode numberNode(Number number) {
        if (number instanceof Integer whole) {
            return IntNode.valueOf(whole);
        }
        if (number instanceof Long whole) {
            return LongNode.valueOf(whole);
        }
        if (number instanceof BigInteger huge) {
            return BigIntegerNode.valueOf(huge);
        }
        if (number instanceof BigDecimal decimal) {
            return DecimalNode.valueOf(decimal);
        }
        return DoubleNode.valueOf((Double) number);
    }
}
