package io.modelstore.mapping.internal;

import io.modelstore.internal.IdRule;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.util.ClassUtil;

/**
 * The concrete types that share one table: a lone class, or the declared subtypes of a sealed or {@code @JsonTypeInfo}
 * type, if all of them have the same id.
 *
 * @param root the type that names the table
 * @param members the concrete types by subtype name
 * @param polymorphic whether rows need a subtype name
 */
record Hierarchy(JavaType root, Map<String, BeanShape> members, boolean polymorphic) {

    /** The hierarchy that a type belongs to, or null if it has no id. */
    static @Nullable Hierarchy of(BeanShapes shapes, JavaType type, @Nullable String idName) {
        if (!shapes.isComposite(type)) {
            return null;
        }
        List<Class<?>> candidates = new ArrayList<>(
                ClassUtil.findRawSuperTypes(type.getRawClass(), Object.class, /* addClassItself= */ true));
        // The most general supertype comes first.
        candidates.sort(Comparator.comparingInt(
                candidate -> ClassUtil.findRawSuperTypes(candidate, Object.class, /* addClassItself= */ false)
                        .size()));
        if (shapes.jpa().isEnabled() && JpaAnnotation.isOn(type.getRawClass(), "Entity")) {
            // An entity has a table of its own, even under a sealed superclass or interface.
            candidates.removeIf(candidate -> !JpaAnnotation.isOn(candidate, "Entity"));
        }
        for (Class<?> candidate : candidates) {
            JavaType root = type.findSuperType(candidate);
            if (root == null) {
                continue;
            }
            Map<String, BeanShape> members = members(shapes, root, idName);
            if (!members.isEmpty()) {
                return new Hierarchy(root, members, /* polymorphic= */ true);
            }
        }
        BeanShape shape = shapes.find(type);
        if (shape == null || idOf(shape, idName) == null) {
            return null;
        }
        return new Hierarchy(type, Map.of(type.getRawClass().getSimpleName(), shape), /* polymorphic= */ false);
    }

    static @Nullable Property idOf(BeanShape shape, @Nullable String idName) {
        if (idName != null) {
            return shape.properties().stream()
                    .filter(property -> property.isNamed(idName))
                    .findFirst()
                    .orElse(null);
        }
        Property usual = IdRule.pick(shape.properties(), property -> property.has(Id.class), Property::isNamed);
        List<Property> marked = shape.properties().stream()
                .filter(property -> property.jpa("Id") != null || property.appliedJpa("EmbeddedId") != null)
                .toList();
        if (marked.isEmpty()) {
            return usual;
        }
        if (marked.get(0).followsJpa()) {
            return marked.get(0);
        }
        // One part of a compound id would make rows replace each other.
        return usual == null && marked.size() == 1 ? marked.get(0) : usual;
    }

    private static Map<String, BeanShape> members(BeanShapes shapes, JavaType root, @Nullable String idName) {
        Map<String, BeanShape> members = new LinkedHashMap<>();
        Set<List<Object>> ids = new HashSet<>();
        for (Map.Entry<String, JavaType> subtype : subtypesOf(shapes, root).entrySet()) {
            BeanShape shape = shapes.find(subtype.getValue());
            if (shape == null) {
                return Map.of();
            }
            Property id = idOf(shape, idName);
            if (id == null) {
                return Map.of();
            }
            ids.add(List.of(
                    id.name(), ClassUtils.resolvePrimitiveIfNecessary(id.type().getRawClass())));
            members.put(subtype.getKey(), shape);
        }
        return ids.size() == 1 ? members : Map.of();
    }

    /** The declared concrete subtypes by name, the type itself included; empty if it is not polymorphic. */
    static Map<String, JavaType> subtypesOf(BeanShapes shapes, JavaType base) {
        if (!shapes.isComposite(base)) {
            return Map.of();
        }
        SerializationConfig config = shapes.json().mapper().serializationConfig();
        AnnotatedClass annotations = shapes.json().writing(context -> context.introspectClassAnnotations(base));
        if (config.getAnnotationIntrospector().findPolymorphicTypeInfo(config, annotations) == null) {
            return Map.of();
        }
        Map<String, JavaType> subtypes = new TreeMap<>();
        for (NamedType named : config.getSubtypeResolver().collectAndResolveSubtypesByClass(config, annotations)) {
            Class<?> raw = named.getType();
            if (Modifier.isAbstract(raw.getModifiers()) || !base.isTypeOrSuperTypeOf(raw)) {
                continue;
            }
            String name = named.hasName() ? named.getName() : raw.getSimpleName();
            JavaType other = subtypes.put(name, config.getTypeFactory().constructSpecializedType(base, raw));
            if (other != null && !other.hasRawClass(raw)) {
                throw new BadValueException(other.getRawClass().getName() + " and " + raw.getName()
                        + " share the subtype name '" + name + "'. Give one of them a @JsonTypeName");
            }
        }
        return subtypes;
    }
}
