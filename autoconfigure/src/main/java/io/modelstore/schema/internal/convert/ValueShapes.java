package io.modelstore.schema.internal.convert;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Model;
import io.modelstore.Ref;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import io.modelstore.mapping.internal.jpa.JpaEnumCodec;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.json.ScalarCodecs;
import io.modelstore.mapping.internal.json.StoreMapper;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.KeyDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.util.ClassUtil;

/** Works out the {@link ValueShape} of Java types. */
public final class ValueShapes {

    private static final Set<Class<?>> NARROW_TYPES = Set.of(Date.class, ZoneOffset.class);

    private final Models models;
    private final InitialValues initialValues;
    private final Map<JavaType, ValueShape> objects = new HashMap<>();

    public ValueShapes(Models models) {
        this.models = models;
        this.initialValues = new InitialValues(models);
    }

    /** The shape of a column's values, which JPA's annotations may store otherwise than their type says. */
    public ValueShape of(Property property, Codec column) {
        if (column instanceof ConvertedCodec converted) {
            Codec stored = converted.column();
            ValueShape shape = scalar(models.shapes().json().mapper().constructType(stored.type()), stored);
            shape.converted = true;
            return shape;
        }
        if (!(column instanceof JpaEnumCodec constants)) {
            return of(property);
        }
        // While a class changes, a constant goes by its name, whichever way it is stored.
        ValueShape shape = new ValueShape("enum");
        shape.codec = constants;
        shape.aliases.putAll(constants.aliases());
        Stream.concat(constants.order().stream(), constants.numbers().keySet().stream())
                .forEach(name -> shape.aliases.putIfAbsent(name, List.of()));
        shape.numbers.putAll(constants.numbers());
        shape.defaultConstant = constants.defaultValue();
        return shape;
    }

    public ValueShape of(Property property) {
        if (models.codecs().isConvertedByAnnotations(property)) {
            return new ValueShape(ValueShape.CUSTOM);
        }
        ValueShape shape = withSubtypes(property.type(), PropertySubtypes.of(models, property));
        JsonDeserialize reader = property.annotation(JsonDeserialize.class);
        if (shape.is(ValueShape.MAP) && reader != null && reader.keyUsing() != KeyDeserializer.None.class) {
            shape.key = new ValueShape(ValueShape.CUSTOM);
        }
        return shape;
    }

    private ValueShape withSubtypes(JavaType type, Map<String, JavaType> subtypes) {
        if (subtypes.isEmpty()) {
            return of(type);
        }
        ValueShape value = oneOf(subtypes);
        value.declaredByProperty = true;
        if (type.isContainerType()) {
            return container(type, value);
        }
        return value;
    }

    public ValueShape of(JavaType type) {
        if (type.isReferenceType()) {
            return of(type.getContentType());
        }
        JavaType wrappedId = wrappedIdOfRef(type);
        if (wrappedId != null) {
            return of(wrappedId);
        }
        Codec codec = models.codecs().plain(type);
        if (codec != null) {
            return scalar(type, codec);
        }
        if (type.isContainerType()) {
            return container(type, of(type.getContentType()));
        }
        Map<String, JavaType> subtypes = models.subtypesOf(type);
        if (subtypes.isEmpty()) {
            return object(type);
        }
        return oneOf(subtypes);
    }

    /** In JSON, a Ref is its target's id. That needs a shape only where the id's form has changed since the first release. */
    private @Nullable JavaType wrappedIdOfRef(JavaType type) {
        if (!type.hasRawClass(Ref.class)) {
            return null;
        }
        JavaType id = models.idTypeOf(type.containedTypeOrUnknown(0));
        return id != null && models.idClasses().codecOf(id) != null ? id : null;
    }

    private ValueShape container(JavaType type, ValueShape element) {
        if (!type.isMapLikeType()) {
            String kind = type.isTypeOrSubTypeOf(Set.class) ? ValueShape.SET : ValueShape.LIST;
            return ValueShape.container(kind, element);
        }
        ValueShape map = ValueShape.container(ValueShape.MAP, element);
        map.key = key(type.getKeyType());
        return map;
    }

    private ValueShape oneOf(Map<String, JavaType> subtypes) {
        ValueShape shape = new ValueShape(ValueShape.ONE_OF);
        subtypes.forEach((name, subtype) -> shape.parts.put(name, object(subtype)));
        shape.comparedByIdentity = shape.parts.values().stream().anyMatch(part -> part.comparedByIdentity);
        return shape;
    }

    private static ValueShape scalar(JavaType type, Codec declared) {
        Codec codec = WrapperCodec.innermost(declared);
        ValueShape shape = new ValueShape(codec.kind());
        if (declared instanceof WrapperCodec wrapper) {
            shape.wraps = wrapper.path().stream().map(Property::name).toList();
        }
        shape.codec = codec;
        shape.primitive = type.isPrimitive();
        shape.narrow = NARROW_TYPES.contains(codec.type());
        codec.order().forEach(constant -> shape.aliases.put(constant, List.of()));
        shape.aliases.putAll(codec.aliases());
        shape.defaultConstant = codec.defaultValue();
        return shape;
    }

    /** The shape of a map's keys, or null if any text will do. */
    private @Nullable ValueShape key(JavaType type) {
        if (type.isTypeOrSuperTypeOf(String.class)) {
            return null;
        }
        boolean known = models.shapes().json().scalars().find(type.getRawClass()) != null
                || (type.isRecordType() && isKeptAsJson(type))
                || models.idKeys().appliesTo(type);
        ValueShape shape = known ? of(type) : new ValueShape(ScalarCodecs.CONVERTED);
        shape.fromToString = key -> models.idKeys().fromToString(type, key);
        JsonMapper mapper = models.shapes().json().mapper();
        Codec map = JsonCodec.ofType(
                models.shapes().json(),
                mapper.getTypeFactory().constructMapType(Map.class, type, mapper.constructType(Boolean.class)));
        shape.respell = key -> {
            Object written = map.encode(map.decode(JsonTree.write(Map.of(key, true))));
            return mapper.readTree(String.valueOf(written))
                    .propertyNames()
                    .iterator()
                    .next();
        };
        return shape;
    }

    private boolean isKeptAsJson(JavaType recordKey) {
        return models.shapes().find(recordKey) != null
                && models.shapes().json().describe(recordKey).findJsonKeyAccessor() == null;
    }

    private ValueShape object(JavaType type) {
        BeanShape bean = models.shapes().find(type);
        if (bean == null || objects.containsKey(type)) {
            return objects.getOrDefault(type, ValueShape.any());
        }
        ValueShape shape = new ValueShape(ValueShape.OBJECT);
        objects.put(type, shape);
        shape.retired = retired(bean);
        shape.declaredModel = bean.annotations().hasAnnotation(Model.class);
        shape.comparedByIdentity =
                ClassUtils.getMethod(type.getRawClass(), "equals", Object.class).getDeclaringClass() == Object.class;
        placeInHierarchy(shape, bean);
        for (Property property : bean.properties()) {
            if (property.settable() == null) {
                shape.takesAnyMember = true;
            } else if (!property.has(JsonBackReference.class)) {
                addProperty(shape, bean, property);
            }
        }
        return shape;
    }

    private void placeInHierarchy(ValueShape shape, BeanShape bean) {
        StoreMapper json = models.shapes().json();
        shape.typeName = json.introspector().findTypeName(json.mapper().serializationConfig(), bean.annotations());
        shape.siblings =
                ClassUtil.findRawSuperTypes(bean.type().getRawClass(), Object.class, /* addClassItself= */ false)
                        .stream()
                        .filter(Class::isSealed)
                        .flatMap(base -> Arrays.stream(base.getPermittedSubclasses()))
                        .map(sibling -> json.writing(context ->
                                context.introspectClassAnnotations(json.mapper().constructType(sibling))))
                        .map(sibling ->
                                json.introspector().findTypeName(json.mapper().serializationConfig(), sibling))
                        .collect(Collectors.toSet());
        shape.subtype = shape.siblings.isEmpty() ? null : shape.typeName;
    }

    private void addProperty(ValueShape shape, BeanShape bean, Property property) {
        ValueShape part = of(property);
        shape.parts.put(property.name(), part);
        Object fallback = defaultOf(bean, property, part);
        if (fallback != null || (initialValues.isSet(bean, property) && !property.fallsBackOnDefault())) {
            shape.defaults.put(property.name(), fallback);
        }
        if (!property.aliases().isEmpty()) {
            shape.aliases.put(property.name(), property.aliases());
        }
    }

    public static Set<String> retired(BeanShape bean) {
        Model model = bean.annotations().getAnnotation(Model.class);
        if (model == null) {
            return Set.of();
        }
        return Set.copyOf(List.of(model.retired()));
    }

    /** What a row from before a column's property existed reads as, as JSON; or null. */
    public @Nullable Object defaultOf(SubtypeMapping subtype, PropertyMapping slot) {
        // The last unwrapped object around the slot is the innermost.
        BeanShape owner = Arrays.stream(subtype.slots())
                .filter(outer -> outer.kind() == PropertyMapping.Kind.PRESENCE
                        && slot.path().startsWith(outer.path() + "."))
                .reduce((outer, inner) -> inner)
                .map(inner -> models.shapes().find(inner.property().type()))
                .orElse(subtype.layout().shape());
        return defaultOf(owner, slot.property(), of(slot.property()));
    }

    /** The same for an enum that JPA's rules store, in stored form. */
    public @Nullable Object defaultOf(SubtypeMapping subtype, PropertyMapping slot, JpaEnumCodec column) {
        Codec usual = models.codecs().forType(slot.property().type());
        return column.encode(usual.decode(defaultOf(subtype, slot)));
    }

    private @Nullable Object defaultOf(BeanShape owner, Property property, ValueShape shape) {
        JsonProperty declared = property.annotation(JsonProperty.class);
        if (declared != null && !declared.defaultValue().isEmpty()) {
            return declaredDefault(property, declared.defaultValue(), shape.codec);
        }
        Object initial = initialValues.constantOf(owner, property);
        if (initial != null || property.type().isReferenceType()) {
            return initial;
        }
        if (property.fallsBackOnDefault() && initialValues.isSet(owner, property) && !property.isVersion()) {
            // Its default differs between objects, so each load works it out.
            return null;
        }
        Codec codec = shape.codec;
        if (codec != null) {
            return JsonTree.ofScalar(codec.encode(Scalars.zero(property.type().getRawClass())), codec.kind());
        }
        if (shape.isSequence()) {
            return List.of();
        }
        if (shape.is(ValueShape.MAP)) {
            return Map.of();
        }
        return null;
    }

    private @Nullable Object declaredDefault(Property property, String text, @Nullable Codec codec) {
        try {
            if (codec == null) {
                return JsonTree.parse(models.shapes().json().mapper(), text);
            }
            return JsonTree.respell(text, codec);
        } catch (BadValueException e) {
            throw new InvalidDataAccessApiUsageException("The defaultValue of '" + property.javaName() + "' in "
                    + property.accessor().getDeclaringClass().getSimpleName()
                    + " is no value of its type. Write it as it would be stored.");
        }
    }
}
