package io.modelstore.mapping.internal.bean;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import io.modelstore.ValueConverter;
import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.mapping.internal.jpa.JpaAttributes;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.json.Siblings;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.mapping.internal.json.StoreMapper;
import io.modelstore.mapping.internal.json.TransparentDeserializer;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Transient;
import org.springframework.lang.Contract;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;

/** Asks Jackson, once a type, which properties it has and how it is built. */
public final class BeanShapes {

    private final StoreMapper json;
    private final Jpa jpa;
    private final Map<JavaType, Optional<BeanShape>> shapes = new ConcurrentHashMap<>();
    private final LossWarnings warnings;
    private final JacksonTwoAnnotations jacksonTwo;

    public BeanShapes(
            List<ModelMapperCustomizer> customizers,
            List<ValueConverter<?>> converters,
            int maxDepth,
            Jpa jpa,
            LossWarnings warnings) {
        this.warnings = warnings;
        this.jacksonTwo = new JacksonTwoAnnotations(warnings);
        this.jpa = jpa;
        this.json = new StoreMapper(customizers, converters, maxDepth, jpa, this::isState);
    }

    public Jpa jpa() {
        return jpa;
    }

    public LossWarnings warnings() {
        return warnings;
    }

    public StoreMapper json() {
        return json;
    }

    /** The shape of a type that Jackson builds property by property, or null for any other type. */
    public @Nullable BeanShape find(JavaType type) {
        Optional<BeanShape> known = shapes.get(type);
        if (known == null) {
            try {
                known = Optional.ofNullable(inspect(type));
            } catch (JacksonException e) {
                throw JsonCodec.explain(
                        e, "Jackson cannot map " + type.getRawClass().getSimpleName());
            }
            shapes.put(type, known);
        }
        return known.orElse(null);
    }

    /** Whether the type is a user's class that is not stored as a single value. */
    public boolean isComposite(JavaType type) {
        Class<?> raw = type.getRawClass();
        return !StoreIntrospector.isPlatform(raw)
                && !type.isContainerType()
                && !type.isTypeOrSubTypeOf(JsonNode.class)
                && json.scalars().find(raw) == null;
    }

    /** Warns, once a class, of the fields that will not come back. */
    public void reportUnstored(BeanShape shape) {
        KotlinFields.reportStateOfObject(shape, warnings);
        List<String> lost = shape.unstored().stream()
                .filter(field -> !Modifier.isTransient(field.getModifiers()) && !isMarkedTransient(shape, field))
                .filter(field -> !isLeftOutByJpa(field))
                .map(Field::getName)
                .toList();
        if (!lost.isEmpty()) {
            String type = shape.type().getRawClass().getName();
            warnings.report(
                    "unstored " + type,
                    type + " has fields that are not stored and will not come back: "
                            + String.join(", ", lost)
                            + ". Jackson ignores them, cannot see them or cannot set them. Add"
                            + " @Stored to keep a field, or @Transient to leave it out without this warning.");
        }
    }

    /** In an entity that is mapped by its getters, the fields are the class's own business. */
    private boolean isLeftOutByJpa(Field field) {
        Class<?> owner = field.getDeclaringClass();
        return JpaAttributes.isTransient(owner, field.getName())
                || (jpa.maps(owner) && JpaAttributes.find(owner, field.getName()) == null);
    }

    private static boolean isMarkedTransient(BeanShape shape, Field field) {
        for (AnnotatedField withMixIns : shape.annotations().fields()) {
            if (withMixIns.getAnnotated().equals(field) && Siblings.has(withMixIns, Transient.class)) {
                return true;
            }
        }
        return false;
    }

    private boolean isState(JavaType type, String name) {
        BeanShape shape = find(type);
        if (shape == null) {
            return true;
        }
        reportUnstored(shape);
        return shape.properties().stream().anyMatch(property -> property.name().equals(name));
    }

    private @Nullable BeanShape inspect(JavaType type) {
        if (!isComposite(type)) {
            return null;
        }
        // On an entity, Jackson's annotations are meant for the web.
        if (!jpa.maps(type.getRawClass())) {
            jacksonTwo.report(type.getRawClass());
        }
        if (type.isAbstract()) {
            return null;
        }
        BeanDescription description = json.describe(type);
        if (description.findJsonValueAccessor() != null) {
            return null;
        }
        ValueDeserializer<?> deserializer = TransparentDeserializer.unwrap(
                json.reading(context -> context.findContextualValueDeserializer(type, null)));
        if (!(deserializer instanceof BeanDeserializerBase bean)
                || !isBuiltFromProperties(bean.getValueInstantiator())) {
            return null;
        }
        List<Field> fields = instanceFields(type.getRawClass());
        List<Property> properties = new ArrayList<>();
        for (BeanPropertyDefinition definition : description.findProperties()) {
            SettableBeanProperty settable = bean.findProperty(definition.getFullName());
            AnnotatedMember accessor = definition.getAccessor();
            if (accessor != null && isSettable(settable) && !accessor.hasAnnotation(JsonAnyGetter.class)) {
                String javaName = definition.getInternalName();
                Field field = fieldOf(definition, fields);
                properties.add(
                        new Property(definition.getName(), javaName, settable.getType(), accessor, settable, field));
            }
        }
        properties.forEach(property -> property.follow(jpa, type.getRawClass()));
        AnnotatedMember anySetter = anySetter(bean);
        AnnotatedMember anyGetter = description.findAnyGetter();
        if (anyGetter != null && anySetter != null) {
            properties.add(catchAll(anyGetter, fields));
        }
        properties.forEach(property -> fields.remove(property.field()));
        fields.removeIf(field -> KotlinFields.losesNothing(field, properties));
        Instantiation instantiation = new Instantiation(json, bean, properties, anySetter);
        return new BeanShape(type, description.getClassInfo(), properties, instantiation, fields);
    }

    private static @Nullable Field fieldOf(BeanPropertyDefinition definition, List<Field> fields) {
        if (definition.hasField()) {
            return definition.getField().getAnnotated();
        }
        return named(fields, definition.getInternalName());
    }

    private static boolean isBuiltFromProperties(ValueInstantiator instantiator) {
        return !instantiator.canCreateUsingDelegate()
                && (instantiator.canCreateFromObjectWith() || instantiator.canCreateUsingDefault());
    }

    @Contract("null -> false")
    private static boolean isSettable(@Nullable SettableBeanProperty settable) {
        return settable != null && !settable.isIgnorable() && settable.getMember() != null;
    }

    private @Nullable AnnotatedMember anySetter(BeanDeserializerBase bean) {
        for (Iterator<SettableBeanProperty> parameters = bean.creatorProperties(); parameters.hasNext(); ) {
            AnnotatedMember member = parameters.next().getMember();
            if (member != null && member.hasAnnotation(JsonAnySetter.class)) {
                return member;
            }
        }
        return json.reading(context -> context.introspectBeanDescription(bean.getValueType()))
                .findAnySetterAccessor();
    }

    private static Property catchAll(AnnotatedMember anyGetter, List<Field> fields) {
        String name = StringUtils.uncapitalize(anyGetter.getName().replaceFirst("^get(?=\\p{Lu})", ""));
        Field field = named(fields, name);
        if (field == null) {
            field = fields.stream()
                    .filter(candidate -> candidate.getType() == anyGetter.getRawType())
                    .reduce((first, last) -> last)
                    .orElse(null);
        }
        return new Property(name, name, anyGetter.getType(), anyGetter, null, field);
    }

    /** The field behind a property, also under the common prefixes: isActive, mName, _name. */
    private static @Nullable Field named(List<Field> fields, String property) {
        return Stream.of("", "is", "m", "_")
                .flatMap(prefix ->
                        fields.stream().filter(field -> field.getName().equalsIgnoreCase(prefix + property)))
                .findFirst()
                .orElse(null);
    }

    static List<Field> instanceFields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(
                type, fields::add, field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
        return fields;
    }
}
