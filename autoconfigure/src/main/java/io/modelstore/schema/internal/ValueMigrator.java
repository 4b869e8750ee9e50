package io.modelstore.schema.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries a JSON value from the shape it was written in to the one its class now has, or throws if it would be lost. */
final class ValueMigrator {

    private static final Set<String> LOCAL_TIMES = Set.of("date", "datetime");

    private ValueMigrator() {}

    static @Nullable Object convert(@Nullable Object value, ValueShape from, ValueShape to) {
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
        if (to.is(ValueShape.ANY) || to.is(ValueShape.CUSTOM)) {
            return value;
        }
        if (to.isSequence()) {
            return sequence(value, from, to);
        }
        if (value instanceof List<?> elements && from.isSequence()) {
            if (elements.size() > 1) {
                throw new BadValueException("it holds " + elements.size() + " elements");
            }
            return convert(elements.isEmpty() ? null : elements.get(0), from.element(), to);
        }
        if (to.codec != null) {
            return scalar(value, from, to, to.codec);
        }
        return value instanceof Map<?, ?> members ? object(members, from, to) : value;
    }

    private static List<@Nullable Object> sequence(Object value, ValueShape from, ValueShape to) {
        List<@Nullable Object> converted = new ArrayList<>();
        if (value instanceof List<?> elements) {
            elements.forEach(element -> converted.add(convert(element, from.element(), to.element())));
        } else {
            converted.add(convert(value, from, to.element()));
        }
        if (to.is(ValueShape.SET) && !from.is(ValueShape.SET) && new HashSet<>(converted).size() < converted.size()) {
            throw new BadValueException("it holds an element twice, which a set cannot");
        }
        return converted;
    }

    private static Map<String, @Nullable Object> object(Map<?, ?> members, ValueShape from, ValueShape to) {
        Map<String, @Nullable Object> result = new LinkedHashMap<>();
        members.forEach((name, member) -> result.put((String) name, member));
        if (to.is(ValueShape.MAP)) {
            result.replaceAll((name, member) -> convert(member, from.element(), to.element()));
            return result;
        }
        String subtype = String.valueOf(members.get(StoreIntrospector.TYPE_PROPERTY));
        ValueShape before = from.is(ValueShape.ONE_OF) ? from.part(subtype) : from;
        ValueShape after = to.is(ValueShape.ONE_OF) ? to.part(subtype) : to;
        List<String> removed = new ArrayList<>(
                before.is(ValueShape.ANY)
                        ? Set.of()
                        : before.is(ValueShape.MAP) ? result.keySet() : before.parts.keySet());
        removed.removeIf(
                name -> after.parts.containsKey(name) || after.retired.contains(name) || members.get(name) == null);
        List<String> added = new ArrayList<>();
        after.parts.forEach((name, part) -> {
            String former = formerName(name, members, before, after);
            if (former != null) {
                removed.remove(former);
                Object member = former.equals(name) ? result.get(name) : result.remove(former);
                result.put(name, within(name, () -> convert(member, before.part(former), part)));
            } else if (!before.parts.containsKey(name)) {
                added.add(name);
                Optional.ofNullable(after.defaults.get(name)).ifPresent(fallback -> result.put(name, fallback));
            }
        });
        if (!removed.isEmpty() && !added.isEmpty()) {
            throw new LooksLikeRename(removed, added);
        }
        return result;
    }

    /** The name under which the object has a property: its own, an alias, or the newer name of which it is an alias. */
    private static @Nullable String formerName(String name, Map<?, ?> members, ValueShape before, ValueShape after) {
        Stream<String> newer = before.aliases.entrySet().stream()
                .filter(entry -> entry.getValue().contains(name))
                .map(Map.Entry::getKey);
        Stream<String> others = Stream.concat(after.aliases.getOrDefault(name, List.of()).stream(), newer)
                .filter(other -> !after.parts.containsKey(other));
        return Stream.concat(Stream.of(name), others)
                .filter(members::containsKey)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Object within(String property, Supplier<@Nullable Object> conversion) {
        try {
            return conversion.get();
        } catch (BadValueException e) {
            throw new BadValueException("in '" + property + "', " + e.getMessage());
        }
    }

    private static @Nullable Object scalar(Object value, ValueShape from, ValueShape to, Codec codec) {
        if (from.is(to.kind)) {
            // A constant that this class lacks stays, for the class that has it.
            return to.aliases.entrySet().stream()
                    .filter(entry -> !codec.order().contains(value.toString())
                            && entry.getValue().contains(value.toString()))
                    .<Object>map(Map.Entry::getKey)
                    .findFirst()
                    .orElse(value);
        }
        Object converted =
                JsonTree.ofScalar(codec.encode(codec.decode(JsonTree.toScalar(value, codec.storage()))), codec.kind());
        if (converted == null || !survives(value, converted, from.kind, to.kind)) {
            throw new BadValueException(
                    "it would not keep its value as " + codec.type().getSimpleName());
        }
        return converted;
    }

    private static boolean survives(Object before, Object after, String fromKind, String toKind) {
        if (Scalars.TIME_KINDS.contains(fromKind) && Scalars.TIME_KINDS.contains(toKind)) {
            // Between local and absolute times, a zone would have to be guessed.
            Codec old = requireNonNull(
                    Scalars.of(LOCAL_TIMES.contains(fromKind) ? LocalDateTime.class : ZonedDateTime.class));
            return LOCAL_TIMES.contains(fromKind) == LOCAL_TIMES.contains(toKind)
                    && Objects.equals(old.decode(before), old.decode(after));
        }
        if (before instanceof JsonTree.Numeral && after instanceof JsonTree.Numeral) {
            return new BigDecimal(before.toString()).compareTo(new BigDecimal(after.toString())) == 0;
        }
        if (fromKind.equals("bytes") || toKind.equals("bytes")) {
            return fromKind.equals(ValueShape.ANY);
        }
        boolean parsed =
                Scalars.TIME_KINDS.contains(toKind) || toKind.equals("boolean") || fromKind.equals(ValueShape.ANY);
        return parsed || before instanceof Boolean || before.toString().equals(after.toString());
    }

    /** A property that holds data has gone and another has come. */
    static final class LooksLikeRename extends RuntimeException {

        private static final long serialVersionUID = 1L;

        final transient List<String> removed;
        final transient List<String> added;

        LooksLikeRename(List<String> removed, List<String> added) {
            this.removed = removed;
            this.added = added;
        }

        SchemaMismatchException in(String place) {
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
