package io.modelstore.repository.internal.rest;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.internal.value.Scalars;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.data.rest.webmvc.mapping.Associations;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.node.ObjectNode;

/**
 * Applies the body of one request to a model, property by property, and copies what cannot be changed. It follows Spring
 * Data REST's rules: ids, versions and what JSON does not show are kept, and so are links that the body leaves out.
 */
final class JsonUpdate {

    /** Decides what becomes of a property that the body leaves out. */
    enum Method {
        PUT,
        PATCH
    }

    private final ModelMappingContext models;
    private final Associations associations;
    private final ObjectMapper mapper;

    JsonUpdate(ModelMappingContext models, Associations associations, ObjectMapper mapper) {
        this.models = models;
        this.associations = associations;
        this.mapper = mapper;
    }

    @SuppressWarnings("unchecked")
    <T> T apply(Method method, ObjectNode body, T target) {
        ModelEntity<?> entity = models.getRequiredPersistentEntity(target.getClass());
        JavaType type = mapper.constructType(target.getClass());
        Map<String, @Nullable Object> changes = new HashMap<>();
        try (JsonParser parser = tokensOf(body)) {
            DeserializationContext context = (DeserializationContext) parser.objectReadContext();
            if (!(context.findContextualValueDeserializer(type, null) instanceof BeanDeserializerBase reader)) {
                // The class reads its JSON by itself, and so only whole.
                return (T) valueOf(
                        method == Method.PUT
                                ? body
                                : mapper.<ObjectNode>valueToTree(target).setAll(body),
                        type);
            }
            for (BeanPropertyDefinition definition :
                    context.introspectBeanDescription(type).findProperties()) {
                ModelProperty property = entity.getPersistentProperty(definition.getInternalName());
                if (property != null && isOpen(property)) {
                    Object current = entity.getPropertyAccessor(target).getProperty(property);
                    SettableBeanProperty settable = reader.findProperty(definition.getFullName());
                    JsonUnwrapped unwrapped = property.findAnnotation(JsonUnwrapped.class);
                    if (unwrapped != null && unwrapped.enabled()) {
                        changes.put(
                                property.getName(), unwrapped(method, membersOf(unwrapped, body), property, current));
                    } else if (settable != null && !settable.isIgnorable()) {
                        change(
                                method,
                                body.get(definition.getName()),
                                new Target(property, settable, current),
                                changes);
                    }
                }
            }
        }
        return (T) entity.with(target, changes);
    }

    // The mapper's own treeAsTokens and treeToValue differ between Jackson 3.0, which Boot 4.0 brings, and 3.1.
    private JsonParser tokensOf(JsonNode json) {
        return json.traverse(mapper._deserializationContext());
    }

    private Object valueOf(JsonNode json, Type type) {
        return mapper.readerFor(mapper.constructType(type)).readValue(json);
    }

    private record Target(
            ModelProperty property,
            SettableBeanProperty settable,
            @Nullable Object current) {}

    private static boolean isOpen(ModelProperty property) {
        return property.isWritable() && !property.isIdProperty() && !property.isVersionProperty();
    }

    private void change(Method method, @Nullable JsonNode json, Target target, Map<String, @Nullable Object> changes) {
        ModelProperty property = target.property;
        boolean linked = associations.isLinkableAssociation(property);
        if (json != null) {
            changes.put(property.getName(), linked ? read(json, target) : merged(method, json, target));
        } else if (method == Method.PUT && !linked) {
            changes.put(property.getName(), emptyValueOf(target));
        }
    }

    private @Nullable Object emptyValueOf(Target target) {
        if (target.property.getType().isPrimitive()) {
            return Scalars.zero(target.property.getType());
        }
        // Jackson knows what stands for nothing in a type, such as an empty Optional.
        return read(mapper.nullNode(), target);
    }

    private @Nullable Object read(JsonNode json, Target target) {
        try (JsonParser parser = tokensOf(json)) {
            parser.nextToken();
            return target.settable.deserialize(parser, (DeserializationContext) parser.objectReadContext());
        }
    }

    private @Nullable Object merged(Method method, JsonNode json, Target target) {
        if (target.current instanceof Map<?, ?> map && json instanceof ObjectNode object && !object.isEmpty()) {
            return mergedMap(method, object, map, target);
        }
        if (target.current instanceof Collection<?> elements && json.isArray() && target.property.isEntity()) {
            return mergedElements(json, elements, target);
        }
        if (target.current != null && json instanceof ObjectNode object && describes(object, target.current)) {
            return apply(method, object, target.current);
        }
        return read(json, target);
    }

    /** False if the JSON names another model by its id, or the object may be meant to become another subtype. */
    private boolean describes(ObjectNode json, Object current) {
        if (!models.hasPersistentEntityFor(current.getClass())) {
            return false;
        }
        ModelEntity<?> entity = models.getRequiredPersistentEntity(current.getClass());
        ModelProperty id = entity.getIdProperty();
        if (id != null && json.hasNonNull(id.getName())) {
            Object given = valueOf(json.get(id.getName()), id.getType());
            return Objects.equals(given, entity.getPropertyAccessor(current).getProperty(id));
        }
        return !namesOtherSubtype(json, current);
    }

    private boolean namesOtherSubtype(ObjectNode json, Object current) {
        try (JsonParser parser = tokensOf(json)) {
            DeserializationContext context = (DeserializationContext) parser.objectReadContext();
            TypeDeserializer subtypes = context.findTypeDeserializer(mapper.constructType(current.getClass()));
            String name = subtypes == null ? null : subtypes.getPropertyName();
            return name != null
                    && json.has(name)
                    && !json.get(name).equals(mapper.valueToTree(current).get(name));
        }
    }

    /** Elements have no ids in their JSON, so each stands for the one in its place. */
    private @Nullable Object mergedElements(JsonNode json, Collection<?> before, Target target) {
        Iterator<?> current = before.iterator();
        List<@Nullable Object> elements = new ArrayList<>();
        for (JsonNode element : json) {
            Object old = current.hasNext() ? current.next() : null;
            if (old != null && element instanceof ObjectNode object && describes(object, old)) {
                elements.add(apply(Method.PUT, object, old));
            } else if (read(mapper.createArrayNode().add(element), target) instanceof Collection<?> single) {
                elements.addAll(single);
            }
        }
        Collection<@Nullable Object> result = CollectionFactory.createApproximateCollection(before, elements.size());
        result.addAll(elements);
        return result;
    }

    private Object mergedMap(Method method, ObjectNode json, Map<?, ?> before, Target target) {
        Map<Object, @Nullable Object> result = CollectionFactory.createApproximateMap(before, before.size());
        if (method == Method.PATCH) {
            result.putAll(before);
        }
        for (Map.Entry<String, JsonNode> member : json.properties()) {
            Object key = entryOf(member.getKey(), mapper.nullNode(), target).getKey();
            Object old = before.get(key);
            if (method == Method.PATCH && member.getValue().isNull()) {
                result.remove(key);
            } else if (old != null && member.getValue() instanceof ObjectNode object && describes(object, old)) {
                result.put(key, apply(method, object, old));
            } else {
                result.put(
                        key, entryOf(member.getKey(), member.getValue(), target).getValue());
            }
        }
        return result;
    }

    private Map.Entry<?, ?> entryOf(String name, JsonNode value, Target target) {
        Map<?, ?> single = (Map<?, ?>) read(mapper.createObjectNode().set(name, value), target);
        return Objects.requireNonNull(single).entrySet().iterator().next();
    }

    private ObjectNode membersOf(JsonUnwrapped unwrapped, ObjectNode body) {
        ObjectNode members = mapper.createObjectNode();
        int affixes = unwrapped.prefix().length() + unwrapped.suffix().length();
        body.forEachEntry((name, value) -> {
            if (name.length() > affixes && name.startsWith(unwrapped.prefix()) && name.endsWith(unwrapped.suffix())) {
                members.set(
                        name.substring(
                                unwrapped.prefix().length(),
                                name.length() - unwrapped.suffix().length()),
                        value);
            }
        });
        return members;
    }

    private @Nullable Object unwrapped(
            Method method, ObjectNode members, ModelProperty property, @Nullable Object current) {
        if (current != null) {
            return apply(method, members, current);
        }
        boolean mentioned = models.getRequiredPersistentEntity(property.getType()).storedProperties().stream()
                .anyMatch(inner -> members.has(inner.name()));
        if (!mentioned) {
            return null;
        }
        return mapper.readerFor(property.getType())
                .without(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .readValue(members);
    }
}
