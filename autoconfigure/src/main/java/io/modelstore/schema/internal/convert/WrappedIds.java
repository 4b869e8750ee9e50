package io.modelstore.schema.internal.convert;

import io.modelstore.internal.value.BadValueException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The rules between an id that is stored as the value it wraps, and the same id as a JSON object. */
public final class WrappedIds {

    /** A JSON value with the shape in which it was written. */
    record Shaped(Object value, ValueShape shape) {}

    private WrappedIds() {}

    /** The plain value in an object. Throws if the object holds anything else, or nothing. */
    static Shaped unwrap(Object object, ValueShape from, List<String> wraps) {
        Shaped inner = new Shaped(object, from);
        for (String name : wraps) {
            if (inner.value instanceof Map<?, ?> members) {
                inner = new Shaped(onlyMember(members, name), inner.shape.member(name));
            }
        }
        if (inner.shape.hasMembers()) {
            throw new BadValueException("it is written in a form of its own, which the new type does not share");
        }
        return inner;
    }

    private static Object onlyMember(Map<?, ?> members, String name) {
        List<?> others = members.keySet().stream()
                .filter(other -> !name.equals(other) && members.get(other) != null)
                .toList();
        Object value = members.get(name);
        if (others.isEmpty() && value != null) {
            return value;
        }
        String obstacle = others.isEmpty() ? "that is null" : "it also holds the members " + others;
        throw new BadValueException("its class is an id type, which is stored as its '" + name + "' alone, but "
                + obstacle + ". To keep it as JSON, mark the class @Model");
    }

    /** The object around a plain value, for a class that is no longer stored as that value. */
    static Shaped wrap(Object plain, ValueShape from, ValueShape to) {
        String name = from.wraps.get(0);
        if (to.parts.keySet().equals(Set.of(name)) && !to.declaredModel) {
            // Another program on this file may still take the class for an id, and would change the rows back.
            throw new BadValueException("it is stored as an id, but its class no longer counts as an id type. Mark the"
                    + " class @Inline if it is one, or @Model if it is not");
        }
        ValueShape member = ValueShape.fromJson(from.toJson());
        member.wraps = from.wraps.subList(1, from.wraps.size());
        ValueShape object = new ValueShape(ValueShape.OBJECT);
        object.parts.put(name, member);
        return new Shaped(Map.of(name, plain), object);
    }

    /** The object that a text spells, if it has just the one member that an id wraps; otherwise null. */
    public static @Nullable Map<?, ?> objectIn(JsonMapper mapper, String text, String member) {
        if (!text.startsWith("{")) {
            return null;
        }
        try {
            if (JsonTree.parse(mapper, text) instanceof Map<?, ?> object
                    && object.keySet().equals(Set.of(member))) {
                return object;
            }
            return null;
        } catch (BadValueException notJson) {
            return null;
        }
    }
}
