package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Ref;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.ObjectAccessor;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.store.internal.graph.Failures;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import tools.jackson.databind.JavaType;

/** Takes the probe of an example apart, into the dotted paths of its single values. */
final class ProbeValues {

    private final Models models;
    private final EntityType root;
    private final Predicate<String> isIgnored;
    private final Map<String, @Nullable Object> byPath = new LinkedHashMap<>();
    /** The objects on the way to the current one. A way back to one of them says nothing new. */
    private final Set<Object> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());

    /** How many of those are nested models that have an id. */
    private int identified;

    private ProbeValues(Models models, EntityType root, Predicate<String> isIgnored) {
        this.models = models;
        this.root = root;
        this.isIgnored = path -> isAtOrUnder(path, isIgnored);
    }

    /** Null values are included. */
    static Map<String, @Nullable Object> of(
            Models models, EntityType entity, Object probe, Predicate<String> isIgnored) {
        ProbeValues values = new ProbeValues(models, entity, isIgnored);
        values.addModel("", entity, probe);
        return values.byPath;
    }

    private static boolean isAtOrUnder(String path, Predicate<String> test) {
        int lastDot = path.lastIndexOf('.');
        return test.test(path) || (lastDot >= 0 && isAtOrUnder(path.substring(0, lastDot), test));
    }

    private void addModel(String prefix, EntityType entity, Object model) {
        if (!enclosing.add(model)) {
            return;
        }
        SubtypeMapping subtype = entity.subtypeOf(model.getClass());
        @Nullable Object[] values = subtype.valuesOf(model);
        for (int i = 0; i < values.length; i++) {
            PropertyMapping slot = subtype.slots()[i];
            String path = prefix + slot.path();
            if (slot.kind() != PropertyMapping.Kind.PRESENCE && !isIgnored.test(path)) {
                Object value = values[i] == ObjectAccessor.Missing.VALUE ? null : values[i];
                addSlot(path, slot, withoutOptional(value));
            }
        }
        enclosing.remove(model);
    }

    private void addSlot(String path, PropertyMapping slot, @Nullable Object value) {
        Relation relation = slot.relation();
        if (relation != null && relation.isMany()) {
            requireNoElements(path, value);
        } else if (value == null || value instanceof Ref<?>) {
            addValue(path, slot.property(), value);
        } else if (relation != null) {
            addNestedModel(path, relation.target(), value);
        } else if (hasParts(slot, value)) {
            addValue(path, slot.property(), value);
        } else {
            byPath.put(path, value);
        }
    }

    private boolean hasParts(PropertyMapping slot, Object value) {
        Codec codec = slot.codec();
        if (codec == null) {
            return models.codecs().plain(typeOf(value)) == null;
        }
        return codec.kind().equals(JsonCodec.KIND);
    }

    private void addNestedModel(String path, EntityType entity, Object model) {
        int before = identified;
        if (entity.idOf(model) != null) {
            identified++;
        }
        addModel(path + ".", entity, model);
        identified = before;
    }

    /** A value that may be an object inside JSON, or a compound key. */
    private void addValue(String path, Property property, @Nullable Object value) {
        boolean isWhole = models.codecs().isConvertedByAnnotations(property)
                || models.codecs().plain(property.type()) != null;
        if (!isWhole && property.type().isContainerType()) {
            requireNoElements(path, value);
            return;
        }
        BeanShape shape = isWhole || value == null ? null : models.shapes().find(typeOf(value));
        if (shape == null) {
            byPath.put(path, value);
            return;
        }
        if (!enclosing.add(value)) {
            return;
        }
        for (Property member : shape.properties()) {
            String inner = path + "." + member.javaName();
            if (!isIgnored.test(inner)) {
                addValue(inner, member, withoutOptional(member.get(requireNonNull(value))));
            }
        }
        enclosing.remove(value);
    }

    /** Passing over elements would find more than was asked for, unless an id has already settled which model is meant. */
    private void requireNoElements(String path, @Nullable Object collection) {
        if (identified == 0 && !ObjectUtils.isEmpty(collection)) {
            throw Failures.misuse(
                    root,
                    "an example cannot match the elements of '" + path + "'. Leave it empty, pass it to"
                            + " withIgnorePaths, or use a finder with Containing.");
        }
    }

    private JavaType typeOf(Object value) {
        return models.shapes().json().mapper().constructType(value.getClass());
    }

    private static @Nullable Object withoutOptional(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }
}
