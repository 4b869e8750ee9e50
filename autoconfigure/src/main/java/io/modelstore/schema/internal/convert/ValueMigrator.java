package io.modelstore.schema.internal.convert;

import static io.modelstore.mapping.internal.json.StoreIntrospector.TYPE_PROPERTY;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.json.ScalarCodecs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * Carries a JSON value from the shape it was written in to the one its class now has, part by part. It throws if a part
 * would be lost, or differs in a way that has no rule.
 */
public final class ValueMigrator {

    private final JsonMapper mapper;
    private final ScalarMigrator scalars;

    public ValueMigrator(JsonMapper mapper, ScalarMigrator scalars) {
        this.mapper = mapper;
        this.scalars = scalars;
    }

    public @Nullable Object convert(@Nullable Object value, ValueShape from, ValueShape to) {
        if (to.holdsAllOf(from)) {
            return value;
        }
        if (value == null) {
            if (to.primitive) {
                throw new BadValueException("it is null, which a primitive cannot hold");
            }
            return null;
        }
        if (from.is(ValueShape.CUSTOM) != to.is(ValueShape.CUSTOM) && !from.is(ValueShape.ANY)) {
            throw new BadValueException(
                    "a serializer of its own has come or gone, and would read it as something else");
        }
        if (to.is(ValueShape.ANY) && from.is("bytes")) {
            throw new BadValueException("its bytes would be read as text");
        }
        if (to.is(ValueShape.ANY) || to.is(ValueShape.CUSTOM)) {
            return value;
        }
        if (from.isSequence() && !(value instanceof List<?>)) {
            return inOwnForm(value, from, to);
        }
        if (to.isSequence()) {
            return sequence(value, from, to);
        }
        if (value instanceof List<?> elements && from.isSequence()) {
            if (elements.size() > 1) {
                throw new BadValueException("it holds " + elements.size() + " elements");
            }
            return convert(CollectionUtils.firstElement(elements), from.element(), to);
        }
        if (to.codec != null) {
            return plain(value, from, to, to.codec);
        }
        if (!from.wraps.isEmpty() && to.is(ValueShape.OBJECT)) {
            WrappedIds.Shaped object = WrappedIds.wrap(value, from, to);
            return convert(object.value(), object.shape(), to);
        }
        if (!from.hasMembers() && !from.is(ValueShape.ANY)) {
            throw new BadValueException("it is a plain value, and nothing says which member it would become");
        }
        if (!(value instanceof Map<?, ?> members)) {
            return inOwnForm(value, from, to);
        }
        if (to.is(ValueShape.MAP)) {
            return map(members, from, to);
        }
        return subtype(members, from, to);
    }

    private Object plain(Object value, ValueShape from, ValueShape to, Codec codec) {
        if (to.wraps.isEmpty()) {
            return scalars.convert(value, from, to, codec);
        }
        WrappedIds.Shaped wrapped = WrappedIds.unwrap(value, from, to.wraps);
        return scalars.convert(wrapped.value(), wrapped.shape(), to, codec);
    }

    /** The key for an id that was a key as an object or by its {@code toString()}; or null if this one was neither. */
    private @Nullable String idKey(String key, ValueShape from, ValueShape to) {
        Codec codec = to.codec;
        boolean unknown = from.is(ValueShape.ANY) || from.is(ScalarCodecs.CONVERTED);
        if (codec == null || to.wraps.isEmpty() || !(unknown || from.is(ValueShape.OBJECT))) {
            return null;
        }
        Object object = unknown ? WrappedIds.objectIn(mapper, key, to.wraps.get(0)) : JsonTree.parse(mapper, key);
        if (object == null) {
            return to.fromToString == null ? null : to.fromToString.apply(key);
        }
        return JsonTree.toScalar(plain(object, from, to, codec), codec.storage())
                .toString();
    }

    /** A class may write itself in a form that its shape does not show, as a char[] writes text. */
    private static Object inOwnForm(Object value, ValueShape from, ValueShape to) {
        if (!from.is(to.kind) && !from.is(ValueShape.ANY)) {
            throw new BadValueException("it is written in a form of its own, which the new type does not share");
        }
        // A subtype that is no object, such as an enum, is written as [name, value].
        if (to.is(ValueShape.ONE_OF) && value instanceof List<?> pair && pair.size() == 2) {
            if (pair.get(0) instanceof String name && !to.parts.containsKey(name)) {
                throw unknownSubtype(name);
            }
        }
        return value;
    }

    private List<@Nullable Object> sequence(Object value, ValueShape from, ValueShape to) {
        List<@Nullable Object> converted = new ArrayList<>();
        if (value instanceof List<?> elements && (from.isSequence() || from.is(ValueShape.ANY))) {
            elements.forEach(element -> converted.add(convert(element, from.element(), to.element())));
        } else {
            converted.add(convert(value, from, to.element()));
        }
        if (to.is(ValueShape.SET) && !to.element().comparedByIdentity) {
            Set<@Nullable Object> distinct = new HashSet<>();
            converted.forEach(element -> distinct.add(KnownMembers.of(element, to.element())));
            if (distinct.size() < converted.size()) {
                throw new BadValueException("it would hold an element twice, which a set cannot");
            }
        }
        return converted;
    }

    private Map<String, @Nullable Object> map(Map<?, ?> entries, ValueShape from, ValueShape to) {
        if (from.is(ValueShape.ONE_OF)) {
            throw new BadValueException("it holds a subtype, which a map cannot tell from the others");
        }
        Map<String, @Nullable Object> result = new LinkedHashMap<>();
        entries.forEach((key, value) -> {
            String name = key.toString();
            result.put(
                    within("a key", () -> key(name, from.key, to.key)),
                    convert(value, from.member(name), to.element()));
        });
        if (result.size() < entries.size()) {
            throw new BadValueException("two of its keys would become one");
        }
        return result;
    }

    /** A null shape stands for keys of any text. */
    private String key(String key, @Nullable ValueShape recorded, @Nullable ValueShape to) {
        ValueShape from = Objects.requireNonNullElseGet(recorded, ValueShape::any);
        if (to == null || to.holdsAllOf(from)) {
            return key;
        }
        String idKey = idKey(key, from, to);
        if (idKey != null) {
            return idKey;
        }
        UnaryOperator<String> respell = to.respell;
        if (respell == null) {
            return String.valueOf(convert(key, from, to));
        }
        if (to.is(ValueShape.OBJECT)) {
            Object tree = from.wraps.isEmpty() ? JsonTree.parse(mapper, key) : key;
            Object converted = convert(tree, from, to);
            String respelled = respell.apply(JsonTree.write(converted));
            KnownMembers.requireAll(converted, to);
            return respelled;
        }
        if (from.is(ValueShape.ANY)
                && to.constants().isEmpty()
                && respell.apply(key).equals(key)) {
            return key;
        }
        String converted = key;
        if (to.codec != null) {
            converted = String.valueOf(scalars.convert(key, from, to, to.codec));
        }
        String respelled = respell.apply(converted);
        // Numbers are spelled otherwise in keys than in values, so the key may also have been right as it was.
        if (!respelled.equals(converted) && !respelled.equals(key)) {
            throw new BadValueException("it would not keep its value");
        }
        return respelled;
    }

    /** An object stays the subtype that it was. */
    private Map<String, @Nullable Object> subtype(Map<?, ?> members, ValueShape from, ValueShape to) {
        String name = subtypeName(members, from);
        ValueShape before = name == null ? from : from.narrowedTo(name);
        Map<String, @Nullable Object> result = new LinkedHashMap<>();
        members.forEach((member, value) -> result.put(member.toString(), value));
        if (to.is(ValueShape.ONE_OF)) {
            if (name == null) {
                throw new BadValueException("it does not say which subtype it is");
            }
            if (!to.parts.containsKey(name)) {
                throw unknownSubtype(name);
            }
            Map<String, @Nullable Object> typed = new LinkedHashMap<>(Map.of(TYPE_PROPERTY, name));
            typed.putAll(object(result, before, to.part(name)));
            return typed;
        }
        if (name != null && !name.equals(to.typeName) && (from.is(ValueShape.ONE_OF) || to.siblings.contains(name))) {
            throw unknownSubtype(name);
        }
        if (from.is(ValueShape.ONE_OF)) {
            result.remove(TYPE_PROPERTY);
        }
        return object(result, before, to);
    }

    /** The subtype that the shape records, or else the one that the object names itself. */
    private static @Nullable String subtypeName(Map<?, ?> members, ValueShape shape) {
        if (shape.subtype != null) {
            return shape.subtype;
        }
        return Objects.toString(members.get(TYPE_PROPERTY), null);
    }

    private static BadValueException unknownSubtype(String name) {
        return new BadValueException("it holds the subtype " + name + ", which the new type does not allow."
                + " If that class was renamed, give it @JsonTypeName(\"" + name + "\"), or that name in @JsonSubTypes");
    }

    /** Changes the members in place. Those that the class does not know stay as they are. */
    private Map<String, @Nullable Object> object(
            Map<String, @Nullable Object> members, ValueShape before, ValueShape after) {
        List<String> added = new ArrayList<>();
        after.parts.forEach((name, part) -> {
            String source = source(name, members, before, after);
            if (source != null) {
                Object member = members.get(source);
                // Jackson reads an alias too, so none may stay behind.
                after.otherNames(name, before).forEach(members::remove);
                members.put(name, within("'" + name + "'", () -> convert(member, before.member(source), part)));
            } else if (!isProperty(name, before)) {
                if (!before.removed.containsKey(name)) {
                    added.add(name);
                }
                if (after.defaults.containsKey(name)) {
                    members.put(name, after.defaults.get(name));
                }
            }
        });
        List<String> removed = members.keySet().stream()
                .filter(name -> before.is(ValueShape.MAP) || isProperty(name, before))
                .filter(name -> !after.parts.containsKey(name) && !after.retired.contains(name))
                .filter(name -> members.get(name) != null && !name.equals(TYPE_PROPERTY))
                .toList();
        if (!removed.isEmpty() && !added.isEmpty()) {
            throw new LooksLikeRename(removed, added);
        }
        return members;
    }

    private static boolean isProperty(String name, ValueShape object) {
        return object.is(ValueShape.OBJECT) && object.parts.containsKey(name);
    }

    /** The member that holds a property's value, or null. Where several could, they must not disagree. */
    private static @Nullable String source(
            String name, Map<String, @Nullable Object> members, ValueShape before, ValueShape after) {
        String rival = after.rivalFor(name, before);
        if (rival != null && members.get(name) != null && isProperty(name, before)) {
            throw new BadValueException("'" + name + "' is both a property and an alias of '" + rival
                    + "', so either could get its value. Rename one property at a time");
        }
        List<String> present = Stream.concat(Stream.of(name), after.otherNames(name, before).stream())
                .filter(members::containsKey)
                .toList();
        // A member that the earlier class had is current, even if null. Any other may be stale.
        List<String> current =
                present.stream().filter(member -> isProperty(member, before)).toList();
        List<String> candidates = current.isEmpty() ? present : current;
        String source = candidates.stream()
                .filter(member -> members.get(member) != null)
                .findFirst()
                .orElse(CollectionUtils.firstElement(candidates));
        for (String other : present) {
            if (members.get(other) != null && !Objects.equals(members.get(other), members.get(source))) {
                throw new BadValueException("its members " + present + " hold different values, and '" + name
                        + "' can keep only one. Remove the @JsonAlias that joins them");
            }
        }
        return source;
    }

    private static <T extends @Nullable Object> T within(String place, Supplier<T> conversion) {
        try {
            return conversion.get();
        } catch (BadValueException e) {
            throw new BadValueException("in " + place + ", " + e.getMessage());
        }
    }

    /** A property that holds data has gone and another has come. */
    public static final class LooksLikeRename extends RuntimeException {

        private static final long serialVersionUID = 1L;

        final transient List<String> removed;
        final transient List<String> added;

        public LooksLikeRename(List<String> removed, List<String> added) {
            this.removed = removed;
            this.added = added;
        }

        public SchemaMismatchException in(String place) {
            return new SchemaMismatchException(
                    "In " + place + ", the file holds data under " + removed
                            + ", which the class lacks, and the class has the new " + added
                            + ". That looks like a rename.",
                    "If it is one, add @JsonAlias(\"" + removed.get(0)
                            + "\") to the new property. If not, add @Model(retired = "
                            + removed.stream().map(name -> '"' + name + '"').collect(joining(", ", "{", "}"))
                            + ") to its class; the data stays.");
        }
    }
}
