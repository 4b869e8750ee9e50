package io.modelstore.schema.generated;

import io.modelstore.schema.generated.Design.Enumeration;
import io.modelstore.schema.generated.Design.Family;
import io.modelstore.schema.generated.Design.Keyed;
import io.modelstore.schema.generated.Design.Many;
import io.modelstore.schema.generated.Design.Member;
import io.modelstore.schema.generated.Design.Named;
import io.modelstore.schema.generated.Design.Scalar;
import io.modelstore.schema.generated.Design.Struct;
import io.modelstore.schema.generated.Design.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * What the stored data means, kept without the store's help. A plain value is its text, a constant is its number, and
 * an object is a {@link Fact}.
 */
final class Facts {

    /** An object: the number of its class, and its values by the numbers of their properties, removed ones included. */
    record Fact(int struct, Map<Integer, Object> values) {}

    /** The data has no place in a version's classes, so the store has to stop. */
    static final class DoesNotFit extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** The number under which a model keeps its id. */
    static final int ID = 0;

    private static final int THINGS = 3;
    private static final String NOON = "2024-03-01T12:00:00.000000000Z";
    private static final Map<Scalar, List<String>> SAMPLES = Map.of(
            Scalar.INT, List.of("1", "-7", "42"),
            Scalar.INTEGER, List.of("0", "1", "-7"),
            Scalar.LONG, List.of("1", "2", "3", "4", "5", "9007199254740993"),
            Scalar.DECIMAL, List.of("1", "2", "3", "4", "2.5"),
            Scalar.INSTANT, List.of(NOON, "1999-12-31T23:59:59.000000001Z"),
            Scalar.TEXT, List.of("1", "2", "3", "4", "5", "01", "it's \"é\"", NOON, "2024-03-01 12:00:00"));

    private Facts() {}

    static List<Fact> invent(Design design, Random random) {
        List<Fact> things = new ArrayList<>();
        for (int i = 0; i < THINGS; i++) {
            Fact thing = (Fact) invent(design.models.get(i % design.models.size()), random);
            thing.values.put(ID, id(design.id, i));
            things.add(thing);
        }
        return things;
    }

    /** Compound ids mirror each other, so that swapped parts lead to another row. */
    private static Object id(Type type, int index) {
        if (type instanceof Struct id) {
            return new Fact(
                    id.number,
                    Map.of(id.members.get(0).number, "" + index, id.members.get(1).number, "" + (1 - index)));
        }
        return type instanceof Enumeration id ? id.constants.get(index).number : "" + (index + 1);
    }

    private static Object invent(Type type, Random random) {
        if (type instanceof Scalar scalar) {
            return SAMPLES.get(scalar).get(random.nextInt(SAMPLES.get(scalar).size()));
        }
        if (type instanceof Enumeration enumeration) {
            return enumeration.constants.get(random.nextInt(3)).number;
        }
        if (type instanceof Many many) {
            List<Object> elements = IntStream.range(0, random.nextInt(3))
                    .mapToObj(i -> invent(many.element(), random))
                    .toList();
            return many.isSet() ? elements.stream().distinct().toList() : elements;
        }
        if (type instanceof Keyed map) {
            Map<Object, Object> entries = new LinkedHashMap<>();
            IntStream.range(0, random.nextInt(3))
                    .forEach(i -> entries.put(invent(map.key(), random), invent(map.value(), random)));
            return entries;
        }
        Struct struct = type instanceof Family family ? family.subtypes.get(random.nextInt(4) / 3) : (Struct) type;
        Map<Integer, Object> values = new HashMap<>();
        for (Member member : struct.members) {
            boolean isNull = member.type != Scalar.INT && random.nextInt(8) == 0;
            values.put(member.number, isNull ? null : invent(member.type, random));
        }
        return new Fact(struct.number, values);
    }

    /** The facts once another version has taken the file over. */
    static List<Fact> under(Design design, List<Fact> things) {
        return things.stream().map(thing -> object(thing, design.models)).toList();
    }

    private static Object under(Type type, Object value) {
        if (value == null) {
            return null;
        }
        if (type instanceof Many many) {
            List<?> elements = value instanceof List<?> list ? list : List.of(value);
            return elements.stream()
                    .map(element -> under(many.element(), element))
                    .toList();
        }
        if (value instanceof List<?> elements) {
            require(elements.size() <= 1);
            return elements.isEmpty() ? null : under(type, elements.get(0));
        }
        if (type instanceof Keyed map) {
            Map<Object, Object> entries = new LinkedHashMap<>();
            ((Map<?, ?>) value).forEach((key, entry) -> entries.put(under(map.key(), key), under(map.value(), entry)));
            require(entries.size() == ((Map<?, ?>) value).size());
            return entries;
        }
        if (type instanceof Enumeration enumeration
                && enumeration.constants.stream().noneMatch(constant -> value.equals(constant.number))) {
            require(enumeration.fallback != null);
            return enumeration.fallback.number;
        }
        if (type instanceof Family family) {
            return object((Fact) value, family.narrowedTo == null ? family.subtypes : List.of(family.narrowedTo));
        }
        return type instanceof Struct struct ? object((Fact) value, List.of(struct)) : value;
    }

    private static Fact object(Fact fact, List<Struct> allowed) {
        Map<Integer, Object> values = new HashMap<>(fact.values);
        for (Member member : numbered(fact.struct, allowed).members) {
            boolean isNew = !values.containsKey(member.number);
            values.put(member.number, isNew ? initial(member) : under(member.type, values.get(member.number)));
        }
        return new Fact(fact.struct, values);
    }

    private static Object initial(Member member) {
        if (member.initial != null) {
            return member.initial;
        }
        if (member.type instanceof Many) {
            return List.of();
        }
        if (member.type instanceof Keyed) {
            return Map.of();
        }
        return member.type == Scalar.INT ? "0" : null;
    }

    static <T extends Named> T numbered(Object number, List<T> candidates) {
        return candidates.stream()
                .filter(candidate -> number.equals(candidate.number))
                .findFirst()
                .orElseThrow(DoesNotFit::new);
    }

    static void require(boolean fits) {
        if (!fits) {
            throw new DoesNotFit();
        }
    }
}
