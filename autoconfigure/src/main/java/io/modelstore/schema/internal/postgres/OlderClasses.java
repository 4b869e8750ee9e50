package io.modelstore.schema.internal.postgres;

import io.modelstore.schema.internal.StoredField;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Tells whether the class that a table was recorded for can go on using it under a later record. */
final class OlderClasses {
    /** What a shape says of its values' own form. */
    private static final List<String> FORM = List.of("kind", "primitive", "converted", "narrow", "subtype", "wraps");

    private OlderClasses() {}

    /** True if properties, members, constants or subtypes were only added, or values removed with their data kept. */
    static boolean stillFit(List<StoredField> before, List<StoredField> after) {
        return StoredField.idNames(before).equals(StoredField.idNames(after))
                && before.stream().allMatch(old -> after.stream().anyMatch(field -> keeps(old, field)))
                && after.stream().noneMatch(field -> tookOver(field, before));
    }

    private static boolean keeps(StoredField old, StoredField field) {
        // A reference that is removed loses its foreign key, and its links may have moved to the other end.
        boolean losesReference = old.refers() && field.retired() && !old.retired();
        return old.name().equals(field.name())
                && old.role() == field.role()
                && old.columns().equals(field.columns())
                && old.json() == field.json()
                && old.target().equals(field.target())
                && Objects.equals(old.mappedAs(), field.mappedAs())
                && !losesReference
                && hasAll(field.subtypes(), old.subtypes())
                && keepsConstants(old.constants(), field.constants())
                && keeps(old.shape(), field.shape());
    }

    private static boolean hasAll(
            @Nullable Map<String, List<String>> paths, @Nullable Map<String, List<String>> earlier) {
        return paths == null || earlier == null || paths.keySet().containsAll(earlier.keySet());
    }

    /** For an enum in an id or a map's keys: no constant is gone, or has newly become the former name of another. */
    private static boolean keepsConstants(
            @Nullable Map<String, List<String>> old, @Nullable Map<String, List<String>> constants) {
        if (old == null || constants == null) {
            return true;
        }
        for (Map.Entry<String, List<String>> constant : constants.entrySet()) {
            List<String> known = old.getOrDefault(constant.getKey(), List.of());
            if (constant.getValue().stream().anyMatch(former -> old.containsKey(former) && !known.contains(former))) {
                return false;
            }
        }
        return hasAll(constants, old);
    }

    /** Whether it has newly taken the values of another field, whose column may still be there. */
    private static boolean tookOver(StoredField field, List<StoredField> before) {
        List<String> known = before.stream()
                .filter(old -> old.name().equals(field.name()))
                .flatMap(old -> old.formerly().stream())
                .toList();
        return before.stream()
                .map(StoredField::name)
                .anyMatch(name -> field.formerly().contains(name) && !known.contains(name));
    }

    private static boolean keeps(JsonNode old, JsonNode shape) {
        if (!old.isObject() || !shape.isObject()) {
            return old.equals(shape);
        }
        Map<String, JsonNode> members = membersOf(shape);
        return FORM.stream().allMatch(detail -> old.path(detail).equals(shape.path(detail)))
                && keeps(old.path("key"), shape.path("key"))
                && shape.path("numbers")
                        .properties()
                        .containsAll(old.path("numbers").properties())
                && keepsNames(old, shape)
                && membersOf(old).entrySet().stream()
                        .allMatch(member -> members.containsKey(member.getKey())
                                && keeps(member.getValue(), members.get(member.getKey())));
    }

    /** No constant is gone, and no constant or member has newly become the alias of another. */
    private static boolean keepsNames(JsonNode old, JsonNode shape) {
        JsonNode oldAliases = old.path("aliases");
        boolean isEnum = old.path("kind").asString("").equals("enum") || old.has("numbers");
        if (isEnum && !shape.path("aliases").propertyNames().containsAll(oldAliases.propertyNames())) {
            return false;
        }
        return shape.path("aliases").properties().stream()
                .flatMap(named -> newAliases(named.getValue(), oldAliases.path(named.getKey())))
                .noneMatch(alias -> oldAliases.has(alias) || old.path("parts").has(alias));
    }

    private static Stream<String> newAliases(JsonNode aliases, JsonNode earlier) {
        return aliases.valueStream()
                .filter(alias -> earlier.valueStream().noneMatch(alias::equals))
                .map(JsonNode::asString);
    }

    private static Map<String, JsonNode> membersOf(JsonNode shape) {
        Map<String, JsonNode> members = new HashMap<>();
        shape.path("removed").forEachEntry(members::put);
        shape.path("parts").forEachEntry(members::put);
        return members;
    }
}
