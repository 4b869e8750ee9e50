package io.modelstore.schema.internal.convert;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.IdRule;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/**
 * Carries the members that a class does not know from a column's stored JSON into the JSON that replaces it. They belong
 * to a property that was removed, or to a newer build.
 */
public final class UnknownMembers {

    private final Models models;
    private final JsonMapper mapper;
    private final Runnable onDoubt;
    /** The subtypes that the properties met so far declare, by their base type. */
    private final Map<JavaType, Map<String, JavaType>> propertySubtypes = new HashMap<>();

    private boolean carried;

    private UnknownMembers(Models models, Runnable onDoubt) {
        this.models = models;
        this.mapper = models.shapes().json().mapper();
        this.onDoubt = onDoubt;
    }

    /** Whether a property's JSON can hold objects whose members a class names. */
    public static boolean canOccurIn(Models models, Property property) {
        JavaType type = property.type();
        while (type.isContainerType() || type.isReferenceType()) {
            type = type.getContentType();
        }
        return !models.codecs().isConvertedByAnnotations(property)
                && (models.shapes().isComposite(type)
                        || !PropertySubtypes.of(models, property).isEmpty());
    }

    /**
     * The new text, with those members. The callback runs for an element that has some, and of which it cannot be told
     * whether it was edited or replaced.
     */
    public static String carryOver(
            Models models, Property property, String stored, String replacement, Runnable onDoubt) {
        UnknownMembers members = new UnknownMembers(models, onDoubt);
        JavaType type = members.enter(property);
        Object before;
        try {
            before = JsonTree.parse(members.mapper, stored);
        } catch (BadValueException notJson) {
            // Saving over it is how such a value is corrected.
            return replacement;
        }
        if (!members.hasAny(before, type, value -> true)) {
            return replacement;
        }
        Object after = JsonTree.parse(members.mapper, replacement);
        members.carry(before, after, type);
        if (!members.carried) {
            return replacement;
        }
        return JsonTree.write(after);
    }

    /** Notes the subtypes that a property declares, and gives its type. */
    private JavaType enter(Property property) {
        Map<String, JavaType> subtypes = PropertySubtypes.of(models, property);
        if (!subtypes.isEmpty()) {
            propertySubtypes.put(PropertySubtypes.baseOf(property), subtypes);
        }
        return property.type();
    }

    private boolean hasAny(@Nullable Object tree, JavaType declared, Predicate<@Nullable Object> counts) {
        JavaType type = withoutOptional(declared);
        if (type.isContainerType()) {
            return elementsOf(tree).stream().anyMatch(element -> hasAny(element, type.getContentType(), counts));
        }
        BeanShape shape = shapeOf(tree, type);
        if (shape == null || !(tree instanceof Map<?, ?> members)) {
            return false;
        }
        return unknownNames(members, shape).stream().map(members::get).anyMatch(counts)
                || plainProperties(shape)
                        .anyMatch(property -> hasAny(members.get(property.name()), enter(property), counts));
    }

    private static Collection<?> elementsOf(@Nullable Object container) {
        if (container instanceof Map<?, ?> map) {
            return map.values();
        }
        return asList(container);
    }

    @SuppressWarnings("unchecked")
    private void carry(@Nullable Object before, @Nullable Object after, JavaType declared) {
        JavaType type = withoutOptional(declared);
        if (before instanceof List<?> old && after instanceof List<?> now && type.isContainerType()) {
            carryElements(old, now, type.getContentType());
        }
        if (!(before instanceof Map<?, ?> old) || !(after instanceof Map<?, ?> now)) {
            return;
        }
        if (type.isMapLikeType()) {
            now.forEach((key, value) -> carry(old.get(key), value, type.getContentType()));
            return;
        }
        BeanShape shape = shapeOf(old, type);
        if (shape == null || !shape.equals(shapeOf(now, type))) {
            return;
        }
        for (Object name : unknownNames(old, shape)) {
            if (!now.containsKey(name)) {
                ((Map<Object, @Nullable Object>) now).put(name, old.get(name));
                carried = true;
            }
        }
        plainProperties(shape)
                .forEach(property -> carry(old.get(property.name()), now.get(property.name()), enter(property)));
    }

    /** An element is found again by what the class sees of it, else by its id, else by its place if it is still alike. */
    private void carryElements(List<?> before, List<?> after, JavaType type) {
        Map<Integer, Object> old = byIndex(before);
        Map<Integer, Object> now = byIndex(after);
        pairUp(old, now, type, element -> asTheClassSeesIt(element, type), element -> element);
        pairUp(old, now, type, element -> idOf(element, type), element -> idOf(element, type));
        old.values().removeIf(element -> idOf(element, type) != null);
        for (int index : List.copyOf(old.keySet())) {
            if (isAlike(asTheClassSeesIt(old.get(index), type), now.get(index))) {
                carry(old.remove(index), now.remove(index), type);
            }
        }
        if (!now.isEmpty() && old.values().stream().anyMatch(element -> hasAny(element, type, Objects::nonNull))) {
            onDoubt.run();
        }
    }

    private void pairUp(
            Map<Integer, Object> old,
            Map<Integer, Object> now,
            JavaType type,
            Function<Object, @Nullable Object> oldKey,
            Function<Object, @Nullable Object> newKey) {
        Map<Object, Deque<Integer>> candidates = new HashMap<>();
        old.forEach((index, element) -> Optional.ofNullable(oldKey.apply(element))
                .ifPresent(key -> candidates
                        .computeIfAbsent(key, first -> new ArrayDeque<>())
                        .add(index)));
        for (int index : List.copyOf(now.keySet())) {
            Deque<Integer> matches = candidates.get(newKey.apply(requireNonNull(now.get(index))));
            if (matches != null && !matches.isEmpty()) {
                carry(old.remove(matches.remove()), now.remove(index), type);
            }
        }
    }

    private static Map<Integer, Object> byIndex(List<?> elements) {
        Map<Integer, Object> present = new TreeMap<>();
        for (int i = 0; i < elements.size(); i++) {
            if (elements.get(i) != null) {
                present.put(i, elements.get(i));
            }
        }
        return present;
    }

    /** Whether most of the members that say anything are the same. */
    private static boolean isAlike(@Nullable Object before, @Nullable Object after) {
        if (!(before instanceof Map<?, ?> old) || !(after instanceof Map<?, ?> now)) {
            return before instanceof List<?> && after instanceof List<?>;
        }
        List<?> names = old.keySet().stream()
                .filter(name -> old.get(name) != null && !name.equals(StoreIntrospector.TYPE_PROPERTY))
                .toList();
        long same = names.stream()
                .filter(name -> Objects.equals(old.get(name), now.get(name)))
                .count();
        return same > 0 && 2 * same >= names.size();
    }

    private @Nullable Object asTheClassSeesIt(@Nullable Object element, JavaType type) {
        try {
            if (propertySubtypes.containsKey(type) && element instanceof Map<?, ?> members) {
                // Only the property's own reader would know the subtype's name.
                Map<Object, @Nullable Object> seen = new HashMap<>(members);
                BeanShape shape = shapeOf(members, type);
                if (shape != null) {
                    unknownNames(members, shape).forEach(seen::remove);
                }
                return seen;
            }
            Object value = mapper.readValue(JsonTree.write(element), type);
            return JsonTree.parse(mapper, mapper.writerFor(type).writeValueAsString(value));
        } catch (JacksonException | BadValueException unreadable) {
            return null;
        }
    }

    private @Nullable Object idOf(Object element, JavaType type) {
        BeanShape shape = shapeOf(element, withoutOptional(type));
        if (shape == null || !(element instanceof Map<?, ?> members)) {
            return null;
        }
        Property id = IdRule.pick(shape.properties(), property -> property.has(Id.class), Property::isNamed);
        if (id == null) {
            return null;
        }
        return members.get(id.name());
    }

    private @Nullable BeanShape shapeOf(@Nullable Object tree, JavaType type) {
        if (!(tree instanceof Map<?, ?> members)) {
            return null;
        }
        Object subtype = members.get(StoreIntrospector.TYPE_PROPERTY);
        if (subtype == null) {
            return models.shapes().find(type);
        }
        JavaType declared = propertySubtypes.getOrDefault(type, Map.of()).get(subtype.toString());
        if (declared != null) {
            return models.shapes().find(declared);
        }
        return models.shapes().find(models.subtypesOf(type).getOrDefault(subtype.toString(), type));
    }

    private Stream<Property> plainProperties(BeanShape shape) {
        return shape.properties().stream()
                .filter(property -> property.settable() != null && canOccurIn(models, property));
    }

    /** None, if the class takes any name. */
    private static List<?> unknownNames(Map<?, ?> members, BeanShape shape) {
        Set<String> known = new HashSet<>(Set.of(StoreIntrospector.TYPE_PROPERTY));
        for (Property property : shape.properties()) {
            if (property.settable() == null) {
                return List.of();
            }
            known.add(property.name());
            known.addAll(property.aliases());
        }
        return members.keySet().stream().filter(name -> !known.contains(name)).toList();
    }

    private static List<?> asList(@Nullable Object tree) {
        return tree instanceof List<?> list ? list : List.of();
    }

    private static JavaType withoutOptional(JavaType type) {
        return type.isReferenceType() ? type.getContentType() : type;
    }
}
