package io.modelstore.console.internal.edit;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.convert.JsonTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The structure that the file records of a value. It turns a given value into the form that a save would store, or
 * throws a {@link BadValueException} whose message can follow the column's name.
 *
 * @param outer the shape that it stands in, which a recursive type refers back to
 */
record Shape(JsonNode json, @Nullable Shape outer) {

    private static final String SUBTYPE = "_type";
    private static final JsonMapper STRICT = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    /** The shape of a property's value, or of the keys of its map of models. */
    static Shape of(StoredField field) {
        JsonNode json = field.shape();
        Map<String, List<String>> constants = field.constants();
        if (constants != null && !constants.isEmpty()) {
            json = ((ObjectNode) json.deepCopy()).set("aliases", STRICT.valueToTree(constants));
        }
        return new Shape(json, null);
    }

    String kind() {
        return json.path("kind").asString("any");
    }

    boolean isPrimitive() {
        return json.has("primitive");
    }

    /** The names of an enum's constants, each with what is stored for it. */
    Map<String, Object> constants() {
        Map<String, Object> constants = new LinkedHashMap<>();
        json.path("numbers").forEachEntry((name, number) -> constants.put(name, Long.valueOf(number.asString())));
        if (constants.isEmpty() && kind().equals("enum")) {
            json.path("aliases").propertyNames().forEach(name -> constants.put(name, name));
        }
        return constants;
    }

    /** For a column that holds one plain value. */
    Object plain(Object given) {
        Map<String, Object> constants = constants();
        if (!constants.isEmpty()) {
            return constants.values().stream()
                    .filter(stored -> stored.toString().equals(given.toString()))
                    .findFirst()
                    .or(() -> Optional.ofNullable(constants.get(given.toString())))
                    .orElseThrow(() -> new BadValueException("must be one of " + constants.keySet()));
        }
        PlainKind kind = PlainKind.named(kind());
        if (kind == null || json.has("converted")) {
            throw new BadValueException(
                    "is read by the application's own code, so no value for it can be checked. Set it there");
        }
        if (given instanceof byte[] && kind().equals("bytes")) {
            return given;
        }
        if (given instanceof byte[] || given instanceof Map<?, ?> || given instanceof List<?>) {
            throw kind.misfit();
        }
        return kind.stored(given.toString(), json.has("narrow"));
    }

    /** For a column that holds JSON, which is given as its text or as maps and lists. */
    @Nullable
    String jsonText(Object given) {
        boolean isText = given instanceof String || given instanceof Typed;
        Object tree;
        try {
            tree = JsonTree.parse(STRICT, Codec.storable(isText ? given.toString() : STRICT.writeValueAsString(given)));
        } catch (BadValueException | JacksonException e) {
            throw new BadValueException("must be JSON that names each member once");
        }
        return tree == null ? null : JsonTree.write(fit(tree, "$"));
    }

    private @Nullable Object fit(@Nullable Object tree, String path) {
        if (tree == null) {
            if (isPrimitive()) {
                throw misfit(path, "cannot be null");
            }
            return null;
        }
        return switch (kind()) {
            case "any" -> tree;
            case "list", "set" -> sequence(tree, path);
            case "map" -> map(members(tree, path), path);
            case "object" -> object(members(tree, path), path);
            case "oneOf" -> subtype(members(tree, path), path);
            default -> scalar(tree, path);
        };
    }

    private List<@Nullable Object> sequence(Object tree, String path) {
        if (!(tree instanceof List<?> elements)) {
            throw misfit(path, "must be an array");
        }
        List<@Nullable Object> fitted = new ArrayList<>();
        for (Object element : elements) {
            fitted.add(part("element").fit(element, path + "[" + fitted.size() + "]"));
        }
        if (kind().equals("set") && new HashSet<>(fitted).size() < fitted.size()) {
            throw misfit(path, "is a set, and must hold each element once");
        }
        return fitted;
    }

    private Map<String, @Nullable Object> map(Map<?, ?> members, String path) {
        Map<String, @Nullable Object> fitted = new LinkedHashMap<>();
        members.forEach((name, value) -> {
            String place = path + "." + name;
            Object key = json.has("key") ? inner(json.get("key")).scalar(name, place) : name;
            if (fitted.containsKey(String.valueOf(key))) {
                throw misfit(place, "is a key that the map already has");
            }
            fitted.put(String.valueOf(key), part("element").fit(value, place));
        });
        return fitted;
    }

    private Map<String, @Nullable Object> subtype(Map<?, ?> members, String path) {
        if (!(members.get(SUBTYPE) instanceof String name)
                || !json.path("parts").has(name)) {
            throw misfit(
                    path + "." + SUBTYPE, "must be one of " + json.path("parts").propertyNames());
        }
        Map<?, ?> others = new LinkedHashMap<>(members);
        others.remove(SUBTYPE);
        Map<String, @Nullable Object> fitted = new LinkedHashMap<>(Map.of(SUBTYPE, name));
        fitted.putAll(part(name).object(others, path));
        return fitted;
    }

    private Map<String, @Nullable Object> object(Map<?, ?> members, String path) {
        Map<String, @Nullable Object> fitted = new LinkedHashMap<>();
        members.forEach((key, value) -> {
            String name = key.toString();
            boolean namesItself =
                    name.equals(SUBTYPE) && json.path("subtype").asString("").equals(value);
            if (json.path("parts").has(name)) {
                fitted.put(name, part(name).fit(value, path + "." + name));
            } else if (namesItself || json.path("removed").has(name)) {
                fitted.put(name, value);
            } else {
                throw misfit(
                        path + "." + name, "is none of " + json.path("parts").propertyNames());
            }
        });
        return fitted;
    }

    private @Nullable Object scalar(Object tree, String path) {
        try {
            return JsonTree.ofScalar(plain(tree), kind());
        } catch (BadValueException e) {
            throw misfit(path, String.valueOf(e.getMessage()));
        }
    }

    private static Map<?, ?> members(Object tree, String path) {
        if (tree instanceof Map<?, ?> members) {
            return members;
        }
        throw misfit(path, "must be an object");
    }

    private Shape part(String name) {
        return inner(json.path("parts").path(name));
    }

    /** A number stands for the shape so many levels further out. */
    private Shape inner(JsonNode recorded) {
        if (!recorded.isInt()) {
            return new Shape(recorded, this);
        }
        Shape shape = this;
        for (int level = 1; level < recorded.intValue(); level++) {
            shape = requireNonNull(shape.outer);
        }
        return shape;
    }

    private static BadValueException misfit(String path, String reason) {
        return new BadValueException("at " + path + " " + reason);
    }
}
