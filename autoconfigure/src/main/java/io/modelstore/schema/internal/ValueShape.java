package io.modelstore.schema.internal;

import io.modelstore.internal.value.Codec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The structure of a value, down through its JSON, with no class names. A recursive type makes it cyclic. */
final class ValueShape {

    static final String LIST = "list";
    static final String SET = "set";
    static final String MAP = "map";
    static final String OBJECT = "object";
    static final String ONE_OF = "oneOf";
    /** Untyped, or of a structure that is not known. */
    static final String ANY = "any";
    /** Written by the user's own serializer. */
    static final String CUSTOM = "custom";

    private static final String ELEMENT = "element";

    /** One of the constants above, or a codec's kind. */
    final String kind;
    /** An object's properties, the subtypes by name, or a container's one element. */
    final Map<String, ValueShape> parts = new TreeMap<>();
    /** The former names of properties or enum constants. */
    final Map<String, List<String>> aliases = new TreeMap<>();

    boolean primitive;

    // Known only for a shape that comes from a class, not from the file.
    @Nullable
    Codec codec;

    final Map<String, Object> defaults = new HashMap<>();
    Set<String> retired = Set.of();

    ValueShape(String kind) {
        this.kind = kind;
    }

    static ValueShape any() {
        return new ValueShape(ANY);
    }

    static ValueShape container(String kind, ValueShape element) {
        ValueShape shape = new ValueShape(kind);
        shape.parts.put(ELEMENT, element);
        return shape;
    }

    ValueShape element() {
        return isSequence() || is(MAP) ? part(ELEMENT) : any();
    }

    ValueShape part(String name) {
        return parts.getOrDefault(name, any());
    }

    boolean is(String other) {
        return kind.equals(other);
    }

    boolean isSequence() {
        return is(LIST) || is(SET);
    }

    /** As the file keeps it. A number stands for the shape so many levels further out. */
    JsonNode toJson() {
        return toJson(new ArrayList<>());
    }

    private JsonNode toJson(List<ValueShape> enclosing) {
        if (enclosing.contains(this)) {
            return IntNode.valueOf(enclosing.size() - enclosing.indexOf(this));
        }
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("kind", kind);
        if (primitive) {
            json.put("primitive", true);
        }
        enclosing.add(this);
        parts.forEach((name, part) -> json.withObjectProperty("parts").set(name, part.toJson(enclosing)));
        enclosing.remove(enclosing.size() - 1);
        aliases.forEach((name, former) ->
                former.forEach(json.withObjectProperty("aliases").putArray(name)::add));
        return json;
    }

    static ValueShape fromJson(JsonNode json) {
        return fromJson(json, new ArrayList<>());
    }

    private static ValueShape fromJson(JsonNode json, List<ValueShape> enclosing) {
        if (json.isInt()) {
            return enclosing.get(enclosing.size() - json.intValue());
        }
        ValueShape shape = new ValueShape(json.path("kind").asString(ANY));
        shape.primitive = json.has("primitive");
        enclosing.add(shape);
        json.path("parts").forEachEntry((name, part) -> shape.parts.put(name, fromJson(part, enclosing)));
        enclosing.remove(enclosing.size() - 1);
        json.path("aliases")
                .forEachEntry((name, former) -> shape.aliases.put(
                        name, former.valueStream().map(JsonNode::asString).toList()));
        return shape;
    }
}
