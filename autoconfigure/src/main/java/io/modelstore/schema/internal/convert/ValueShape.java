package io.modelstore.schema.internal.convert;

import io.modelstore.internal.value.Codec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The structure of a value, down through its JSON, with no class names. A recursive type makes it cyclic. */
public final class ValueShape {

    static final String LIST = "list";
    static final String SET = "set";
    public static final String MAP = "map";
    public static final String OBJECT = "object";
    public static final String ONE_OF = "oneOf";
    /** Untyped, or of a structure that is not known. */
    public static final String ANY = "any";
    /** Written by the user's own serializer. */
    static final String CUSTOM = "custom";

    static final String PARTS = "parts";
    static final String REMOVED = "removed";

    private static final String ELEMENT = "element";
    /** What the record says beyond the stored form: which values may occur in it. The first release wrote none. */
    private static final List<String> DETAILS = List.of("key", "narrow", "subtype", "wraps", REMOVED);

    /** One of the constants above, or a codec's kind. */
    final String kind;
    /** An object's properties, the subtypes by name, or a container's one element. */
    public final Map<String, ValueShape> parts = new TreeMap<>();
    /** The former names of properties, or of enum constants. Every constant is listed, if need be with none. */
    final Map<String, List<String>> aliases = new TreeMap<>();

    /** The properties that an object once had, and that its JSON may still hold. */
    final Map<String, ValueShape> removed = new TreeMap<>();

    public boolean primitive;

    /** Whether an AttributeConverter stands between the property and its column. */
    public boolean converted;

    /** For an enum that is stored as numbers, each constant's number. */
    public final Map<String, Long> numbers = new TreeMap<>();
    /** Whether the class holds only some values of its kind, as a Date holds whole milliseconds. */
    boolean narrow;
    /** A map's keys, unless they are any text. */
    @Nullable
    ValueShape key;
    /** An object's name in the sealed hierarchy that it belongs to. */
    @Nullable
    String subtype;

    /** For an id that is stored as the value it wraps: the properties that lead to that value. */
    public List<String> wraps = List.of();

    // The rest is known only for a shape that comes from a class, not from the file.
    @Nullable
    Codec codec;
    /** The constant marked {@code @JsonEnumDefaultValue}. */
    @Nullable
    String defaultConstant;
    /** For a map's key: reads one and writes it again. */
    @Nullable
    UnaryOperator<String> respell;
    /** For an id as a map's key: the key for a text that its {@code toString()} gave, or null for any other text. */
    @Nullable
    Function<String, @Nullable String> fromToString;

    /** Whether an object's class is marked as a model, and so as no id type. */
    boolean declaredModel;

    /** What to write for a property that an object lacks. A null keeps the class from using its own initial value. */
    final Map<String, @Nullable Object> defaults = new HashMap<>();

    Set<String> retired = Set.of();
    /** The names of all subtypes in the hierarchy of {@link #subtype}. */
    Set<String> siblings = Set.of();
    /** The name that an object would have as a subtype. */
    String typeName = "";
    /** Whether the subtypes are those of a property's own {@code @JsonTypeInfo}. */
    boolean declaredByProperty;
    /** Whether an object takes members of any name, by {@code @JsonAnySetter}. */
    boolean takesAnyMember;
    /** Whether an object is equal only to itself. */
    boolean comparedByIdentity;

    private final Map<ValueShape, Boolean> holdsAllOf = new HashMap<>();

    public ValueShape(String kind) {
        this.kind = kind;
    }

    public static ValueShape any() {
        return new ValueShape(ANY);
    }

    public static ValueShape container(String kind, ValueShape element) {
        ValueShape shape = new ValueShape(kind);
        shape.parts.put(ELEMENT, element);
        return shape;
    }

    public ValueShape element() {
        if (isSequence() || is(MAP)) {
            return part(ELEMENT);
        }
        return any();
    }

    ValueShape part(String name) {
        return parts.getOrDefault(name, any());
    }

    /** The shape of a member in any subtype, or of an element if the name is null. */
    public ValueShape inside(@Nullable String name) {
        if (name == null || is(MAP)) {
            return element();
        }
        if (!is(ONE_OF)) {
            return part(name);
        }
        List<ValueShape> members = parts.values().stream()
                .map(subtype -> subtype.parts.get(name))
                .filter(Objects::nonNull)
                .toList();
        boolean agree = members.stream().map(ValueShape::toJson).distinct().count() == 1;
        return agree ? members.get(0) : any();
    }

    /** The shape in which an object's member was last written. */
    ValueShape member(String name) {
        if (is(MAP)) {
            return element();
        }
        return parts.getOrDefault(name, removed.getOrDefault(name, any()));
    }

    /** The shape of one subtype, if this is a choice of several; otherwise this shape. */
    ValueShape narrowedTo(String subtypeName) {
        return is(ONE_OF) ? part(subtypeName) : this;
    }

    /** The other names under which an earlier shape may hold a property or constant: its aliases, and those whose alias it is. */
    List<String> otherNames(String name, ValueShape earlier) {
        Stream<String> newer = earlier.aliases.keySet().stream()
                .filter(other -> earlier.aliasesOf(other).contains(name));
        return Stream.concat(aliasesOf(name).stream(), newer)
                .filter(other -> !parts.containsKey(other) && !constants().contains(other))
                .distinct()
                .toList();
    }

    Set<String> constants() {
        return is("enum") ? aliases.keySet() : Set.of();
    }

    List<String> aliasesOf(String name) {
        return aliases.getOrDefault(name, List.of());
    }

    /** The property or constant that has newly taken this name as an alias, although the name is still in use; or null. */
    @Nullable
    String rivalFor(String name, ValueShape earlier) {
        return aliases.keySet().stream()
                .filter(other -> !other.equals(name) && aliasesOf(other).contains(name))
                .filter(other -> !earlier.aliasesOf(other).contains(name))
                .findFirst()
                .orElse(null);
    }

    public boolean is(String other) {
        return kind.equals(other);
    }

    public boolean isKindOf(ValueShape other) {
        return is(other.kind) || (isSequence() && other.isSequence());
    }

    public boolean isSequence() {
        return is(LIST) || is(SET);
    }

    /** Whether a property declares subtypes of its own, at any depth. */
    public boolean hasPropertySubtypes() {
        return hasPropertySubtypes(new HashSet<>());
    }

    private boolean hasPropertySubtypes(Set<ValueShape> seen) {
        return declaredByProperty
                || (seen.add(this) && parts.values().stream().anyMatch(part -> part.hasPropertySubtypes(seen)));
    }

    /** Whether it holds an id that is stored as the value it wraps, at any depth. */
    public boolean holdsWrappedIds() {
        return holdsWrappedIds(new HashSet<>());
    }

    private boolean holdsWrappedIds(Set<ValueShape> seen) {
        if (!wraps.isEmpty() || (key != null && !key.wraps.isEmpty())) {
            return true;
        }
        return seen.add(this) && parts.values().stream().anyMatch(part -> part.holdsWrappedIds(seen));
    }

    /** Whether its values are JSON objects. */
    boolean hasMembers() {
        return is(OBJECT) || is(ONE_OF) || is(MAP);
    }

    /** Whether every value of the other shape means the same in this one, so that none has to be looked at. */
    public boolean holdsAllOf(ValueShape other) {
        return holdsAllOf.computeIfAbsent(other, unseen -> holdsAllOf(other, new HashSet<>()));
    }

    private boolean holdsAllOf(ValueShape other, Set<List<ValueShape>> compared) {
        if (!compared.add(List.of(this, other))) {
            return true;
        }
        if (!is(other.kind) || !hasPartsOf(other) || !hasNamesOf(other) || isNarrowerThan(other)) {
            return false;
        }
        boolean holdsKeys = key == null || (other.key != null && key.holdsAllOf(other.key, compared));
        return holdsKeys
                && other.parts.keySet().stream().allMatch(name -> part(name).holdsAllOf(other.part(name), compared));
    }

    /** A choice of subtypes may have gained some; any other shape needs the very same parts. */
    private boolean hasPartsOf(ValueShape other) {
        if (is(ONE_OF)) {
            return parts.keySet().containsAll(other.parts.keySet());
        }
        return parts.keySet().equals(other.parts.keySet());
    }

    private boolean hasNamesOf(ValueShape other) {
        boolean sameAliases =
                aliases.keySet().stream().allMatch(name -> aliasesOf(name).equals(other.aliasesOf(name)));
        boolean keepsConstants = constants().containsAll(other.constants())
                && constants().isEmpty() == other.constants().isEmpty();
        boolean sameSubtype = subtype == null || other.subtype == null || subtype.equals(other.subtype);
        return sameAliases && keepsConstants && sameSubtype;
    }

    private boolean isNarrowerThan(ValueShape other) {
        return (primitive && !other.primitive) || (narrow && !other.narrow);
    }

    /** A recorded shape without its details. Values of two shapes with one outline are stored in the same form. */
    public static JsonNode outline(JsonNode recorded) {
        JsonNode outline = recorded.deepCopy();
        removeDetails(outline);
        return outline;
    }

    private static void removeDetails(JsonNode shape) {
        if (shape instanceof ObjectNode object) {
            object.remove(DETAILS);
            object.path(PARTS).forEach(ValueShape::removeDetails);
        }
    }

    /** As the file keeps it. A number stands for the shape so many levels further out. */
    public JsonNode toJson() {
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
        if (converted) {
            json.put("converted", true);
        }
        // As text, since a number would be read back as another class of node, and then not be equal.
        numbers.forEach((name, number) -> json.withObjectProperty("numbers").put(name, number.toString()));
        if (narrow) {
            json.put("narrow", true);
        }
        if (subtype != null) {
            json.put("subtype", subtype);
        }
        if (!wraps.isEmpty()) {
            wraps.forEach(json.putArray("wraps")::add);
        }
        removed.forEach((name, part) -> json.withObjectProperty(REMOVED).set(name, part.toJson()));
        enclosing.add(this);
        if (key != null) {
            json.set("key", key.toJson(enclosing));
        }
        parts.forEach((name, part) -> json.withObjectProperty(PARTS).set(name, part.toJson(enclosing)));
        enclosing.remove(enclosing.size() - 1);
        aliases.forEach((name, former) ->
                former.forEach(json.withObjectProperty("aliases").putArray(name)::add));
        return json;
    }

    public static ValueShape fromJson(JsonNode json) {
        return fromJson(json, new ArrayList<>());
    }

    private static ValueShape fromJson(JsonNode json, List<ValueShape> enclosing) {
        if (json.isInt()) {
            return enclosing.get(enclosing.size() - json.intValue());
        }
        ValueShape shape = new ValueShape(json.path("kind").asString(ANY));
        shape.primitive = json.has("primitive");
        shape.narrow = json.has("narrow");
        shape.converted = json.has("converted");
        json.path("numbers").forEachEntry((name, number) -> shape.numbers.put(name, Long.valueOf(number.asString())));
        if (json.has("subtype")) {
            shape.subtype = json.get("subtype").asString();
        }
        shape.wraps = json.path("wraps").valueStream().map(JsonNode::asString).toList();
        json.path(REMOVED).forEachEntry((name, part) -> shape.removed.put(name, fromJson(part)));
        enclosing.add(shape);
        if (json.has("key")) {
            shape.key = fromJson(json.get("key"), enclosing);
        }
        json.path(PARTS).forEachEntry((name, part) -> shape.parts.put(name, fromJson(part, enclosing)));
        enclosing.remove(enclosing.size() - 1);
        json.path("aliases")
                .forEachEntry((name, former) -> shape.aliases.put(
                        name, former.valueStream().map(JsonNode::asString).toList()));
        return shape;
    }
}
