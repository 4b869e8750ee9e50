package io.modelstore.transfer.internal.destination;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.JsonText;
import io.modelstore.transfer.internal.text.DateText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.temporal.Temporal;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.util.RawValue;

/** Turns a value that has a type of its own into the JSON from which the store's mapper builds a property. */
final class TypedCells {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Set<Class<?>> WHOLE =
            Set.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class);

    private final ModelJson<?> models;
    private final ImportSettings settings;
    private final DeclaredType row;
    private final Map<DeclaredType, CellParser> parsers = new HashMap<>();

    TypedCells(ModelJson<?> models, ImportSettings settings) {
        this.models = models;
        this.settings = settings;
        this.row = DeclaredType.ofRows(models);
    }

    /** Text in a column may be a date as people write it, or JSON as a table holds it. */
    JsonNode cell(String property, @Nullable Object value, CellParser surveyed) {
        DeclaredType type = row.member(property);
        if (!(value instanceof String text) || type.isUntyped()) {
            return node(value, type);
        }
        boolean isObject = type.isMap() || !type.names().isEmpty();
        if ((type.isList() && text.startsWith("[")) || (isObject && text.startsWith("{"))) {
            return json(text, type);
        }
        return surveyed.fromJson(text);
    }

    private JsonNode node(@Nullable Object value, DeclaredType type) {
        if (value instanceof String text) {
            return NODES.stringNode(text);
        }
        if (value instanceof JsonText text) {
            return json(text.json(), type);
        }
        if (value instanceof List<?> list) {
            ArrayNode array = NODES.arrayNode();
            list.forEach(element -> array.add(node(element, type.element())));
            return array;
        }
        if (value instanceof Map<?, ?> map) {
            ObjectNode object = NODES.objectNode();
            map.forEach((key, member) -> object.set((String) key, node(member, type.member((String) key))));
            return object;
        }
        if (value instanceof Double || value instanceof Float) {
            return real((Number) value, type);
        }
        if (value instanceof byte[] bytes) {
            return type.rawClass() == String.class ? utf8(bytes) : NODES.binaryNode(bytes);
        }
        if (value instanceof Temporal || value instanceof UUID) {
            return timeOrId(value, type);
        }
        return parser(type).fromJson(value);
    }

    private CellParser parser(DeclaredType type) {
        return parsers.computeIfAbsent(type, unseen -> new CellParser(type.declared, models, settings));
    }

    private static JsonNode json(String text, DeclaredType type) {
        JsonNode parsed;
        try {
            parsed = ModelJson.EXACT.readTree(text);
        } catch (JacksonException notJson) {
            return NODES.stringNode(text);
        }
        if (parsed.isString()) {
            return parsed;
        }
        if (parsed.isMissingNode() || type.rawClass() == String.class) {
            return NODES.stringNode(text);
        }
        // A tree would lose the spelling of numbers, which tells an untyped property their class.
        return NODES.rawValueNode(new RawValue(text));
    }

    /** Pandas turns whole numbers into doubles as soon as one is null. */
    private static JsonNode real(Number number, DeclaredType type) {
        double real = number.doubleValue();
        if (WHOLE.contains(type.rawClass()) && Double.isFinite(real) && real == Math.rint(real)) {
            return NODES.numberNode(new BigDecimal(real).toBigInteger());
        }
        return number instanceof Float single ? NODES.numberNode(single) : NODES.numberNode(real);
    }

    /** Older writers do not mark text as such. */
    private static JsonNode utf8(byte[] bytes) {
        try {
            return NODES.stringNode(StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString());
        } catch (CharacterCodingException e) {
            throw new BadValueException("these bytes are not UTF-8 text. Make the property a byte[]");
        }
    }

    private JsonNode timeOrId(Object value, DeclaredType type) {
        Class<?> wanted = type.rawClass();
        if (wanted.isInstance(value) && !type.isUntyped()) {
            return models.mapper.valueToTree(value);
        }
        // Arrow marks every time of day as UTC.
        if (value instanceof OffsetTime time && wanted == LocalTime.class) {
            return models.mapper.valueToTree(time.toLocalTime());
        }
        if (wanted == Date.class || wanted == Timestamp.class) {
            return oldInstant(value, wanted);
        }
        return parser(type).fromJson(value.toString());
    }

    @SuppressWarnings("JavaInstantGetSecondsGetNano")
    private JsonNode oldInstant(Object value, Class<?> wanted) {
        Object moment =
                value instanceof Instant ? value : DateText.parse(value.toString(), Instant.class, null, settings.zone);
        if (!(moment instanceof Instant instant)) {
            return NODES.stringNode(value.toString());
        }
        if (wanted == Date.class && instant.getNano() % 1_000_000 != 0) {
            throw new BadValueException("a Date would lose the microseconds of this time. Use an Instant");
        }
        return NODES.stringNode((String) Values.encode(instant));
    }
}
