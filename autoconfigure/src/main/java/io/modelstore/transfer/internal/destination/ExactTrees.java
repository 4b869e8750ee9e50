package io.modelstore.transfer.internal.destination;

import io.modelstore.transfer.internal.source.ExactNumbers;
import java.util.function.UnaryOperator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.util.RawValue;

/** Reads JSON into trees that hold {@link ExactNumbers} as raw values, and so write them as they were spelled. */
final class ExactTrees {

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private ExactTrees() {}

    static JsonNode ofCell(String json) {
        return read(json, UnaryOperator.identity());
    }

    static JsonNode ofModel(String json) {
        return read(json, ExactNumbers::forExport);
    }

    static JsonNode raw(String number) {
        return NODES.rawValueNode(new RawValue(number));
    }

    private static JsonNode read(String text, UnaryOperator<String> spelling) {
        try (JsonParser json = ModelJson.EXACT.createParser(text)) {
            if (json.nextToken() == null) {
                return NODES.missingNode();
            }
            JsonNode tree = node(json, spelling);
            if (json.nextToken() != null) {
                throw new StreamReadException(json, "Text follows the value");
            }
            return tree;
        }
    }

    private static JsonNode node(JsonParser json, UnaryOperator<String> spelling) {
        return switch (json.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = NODES.objectNode();
                for (String name = json.nextName(); name != null; name = json.nextName()) {
                    json.nextToken();
                    object.set(name, node(json, spelling));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    array.add(node(json, spelling));
                }
                yield array;
            }
            case VALUE_NUMBER_FLOAT -> {
                String number = spelling.apply(json.getString());
                yield ExactNumbers.isExact(number) ? raw(number) : NODES.numberNode(json.getDecimalValue());
            }
            case VALUE_NUMBER_INT -> NODES.numberNode(json.getBigIntegerValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(json.getBooleanValue());
            case VALUE_NULL -> NODES.nullNode();
            default -> NODES.stringNode(json.getString());
        };
    }
}
