package io.modelstore.schema.internal.convert;

import static io.modelstore.mapping.internal.json.StoreIntrospector.TYPE_PROPERTY;

import io.modelstore.internal.value.BadValueException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The part of a JSON value that its class reads. */
public final class KnownMembers {

    private final Set<String> unknown = new TreeSet<>();

    private KnownMembers() {}

    /** A value that is equal to another's if the class would read the two as equal. */
    static @Nullable Object of(@Nullable Object value, ValueShape shape) {
        return new KnownMembers().read(value, shape);
    }

    /** For a value that goes where only what its class reads can follow. */
    public static void requireAll(@Nullable Object value, ValueShape shape) {
        KnownMembers members = new KnownMembers();
        members.read(value, shape);
        if (!members.unknown.isEmpty()) {
            throw new BadValueException(
                    "it holds the members " + members.unknown + ", which its class lacks and which could not stay");
        }
    }

    private @Nullable Object read(@Nullable Object value, ValueShape shape) {
        if (value instanceof List<?> elements) {
            List<@Nullable Object> known = new ArrayList<>();
            elements.forEach(element -> known.add(read(element, shape.element())));
            return shape.is(ValueShape.SET) ? new HashSet<>(known) : known;
        }
        if (value instanceof Map<?, ?> members && shape.hasMembers()) {
            return readMembers(members, shape);
        }
        return value;
    }

    private Map<String, @Nullable Object> readMembers(Map<?, ?> members, ValueShape shape) {
        ValueShape object = shape.narrowedTo(String.valueOf(members.get(TYPE_PROPERTY)));
        boolean takesAll = !object.is(ValueShape.OBJECT) || object.takesAnyMember;
        Map<String, @Nullable Object> known = new HashMap<>();
        members.forEach((key, member) -> {
            String name = key.toString();
            if (member == null && !object.is(ValueShape.MAP)) {
                return;
            }
            if (takesAll || object.parts.containsKey(name) || name.equals(TYPE_PROPERTY)) {
                known.put(name, read(member, object.member(name)));
            } else {
                unknown.add(name);
            }
        });
        return known;
    }
}
