package io.modelstore.schema.internal.convert;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Keeps the shapes of removed JSON members on record, so that one which returns is converted from what it was. */
public final class RemovedMembers {

    private RemovedMembers() {}

    /** The new shape as the file is to record it, given the one that it records now. */
    public static JsonNode carry(JsonNode recorded, ValueShape wanted) {
        JsonNode json = wanted.toJson();
        carry(ValueShape.fromJson(recorded), wanted, json);
        return json;
    }

    private static void carry(ValueShape before, ValueShape after, JsonNode json) {
        if (!(json instanceof ObjectNode record)) {
            return;
        }
        JsonNode parts = record.path(ValueShape.PARTS);
        if (before.isSequence() && !after.isSequence()) {
            carry(before.element(), after, record);
        } else if (after.isSequence() || after.is(ValueShape.MAP)) {
            boolean wrapped = after.isSequence() && !before.isSequence();
            ValueShape formerElement = wrapped ? before : before.element();
            parts.forEach(element -> carry(formerElement, after.element(), element));
        } else if (after.is(ValueShape.ONE_OF)) {
            after.parts.forEach((name, subtype) -> carry(before, subtype, name, parts.path(name)));
        } else if (after.is(ValueShape.OBJECT)) {
            carryMembers(before.narrowedTo(after.typeName), after, record);
        }
    }

    private static void carry(ValueShape before, ValueShape subtype, String name, JsonNode json) {
        if (before.is(ValueShape.ONE_OF)) {
            carry(before.part(name), subtype, json);
        } else if (name.equals(before.subtype)) {
            carry(before, subtype, json);
        }
    }

    private static void carryMembers(ValueShape before, ValueShape after, ObjectNode record) {
        if (!before.is(ValueShape.OBJECT)) {
            return;
        }
        Map<String, ValueShape> removed = new TreeMap<>(before.removed);
        removed.putAll(before.parts);
        after.parts.forEach((name, part) -> {
            Set<String> names = new HashSet<>(after.otherNames(name, before));
            names.add(name);
            names.stream()
                    .filter(removed::containsKey)
                    .sorted()
                    .forEach(former -> carry(
                            before.member(former),
                            part,
                            record.path(ValueShape.PARTS).path(name)));
            removed.keySet().removeAll(names);
        });
        removed.forEach(
                (name, shape) -> record.withObjectProperty(ValueShape.REMOVED).set(name, shape.toJson()));
    }
}
