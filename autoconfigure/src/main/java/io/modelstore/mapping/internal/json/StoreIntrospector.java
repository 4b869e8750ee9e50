package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.modelstore.Stored;
import io.modelstore.internal.value.Scalars;
import java.lang.reflect.Method;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Transient;
import org.springframework.data.annotation.Version;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.introspect.ObjectIdInfo;
import tools.jackson.databind.util.NameTransformer;

/** Reads Jackson's annotations, but passes over those that only shape JSON for the web and would lose data. */
public class StoreIntrospector extends JacksonAnnotationIntrospector {

    /** The column, and the JSON property, that names a subtype. */
    public static final String TYPE_PROPERTY = "_type";

    private static final long serialVersionUID = 1L;

    // Always by name, never by class: a class name found in a file is not to be loaded.
    static final JsonTypeInfo.Value BY_NAME = JsonTypeInfo.Value.construct(
            JsonTypeInfo.Id.NAME,
            JsonTypeInfo.As.PROPERTY,
            TYPE_PROPERTY,
            /* defaultImpl= */ null,
            /* idVisible= */ false,
            /* requireTypeIdForSubtypes= */ true);

    @Override
    public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(MapperConfig<?> config, Annotated annotated) {
        JsonTypeInfo.Value declared = super.findPolymorphicTypeInfo(config, annotated);
        if (declared != null && declared.getIdType() != JsonTypeInfo.Id.NONE) {
            return BY_NAME;
        }
        Class<?> type = annotated.getRawType();
        boolean sealed = annotated instanceof AnnotatedClass && type.isSealed() && !type.isEnum() && !isPlatform(type);
        return sealed ? BY_NAME : null;
    }

    /** Whether the class belongs to the JDK. */
    public static boolean isPlatform(Class<?> type) {
        return type.getName().startsWith("java.") || type.getName().startsWith("sun.") || type.isPrimitive();
    }

    @Override
    public String findTypeName(MapperConfig<?> config, AnnotatedClass type) {
        String declared = super.findTypeName(config, type);
        if (declared == null || declared.isEmpty()) {
            return type.getRawType().getSimpleName();
        }
        return declared;
    }

    /** Joins a field or parameter {@code isActive}, as Lombok and Kotlin have them, to its getter's {@code active}. */
    @Override
    public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
        String name = super.findImplicitPropertyName(config, member);
        return name == null ? null : propertyName(member.getDeclaringClass(), name, member.getRawType());
    }

    /** Jackson's name for the property behind a field or parameter of this name and type. */
    static String propertyName(Class<?> owner, String name, Class<?> type) {
        if (isNamedLikeItsBooleanGetter(owner, name, type)) {
            return StringUtils.uncapitalizeAsProperty(name.substring("is".length()));
        }
        return name;
    }

    /** Whether it is like {@code boolean isActive} beside {@code isActive()}, which Jackson calls "active". */
    private static boolean isNamedLikeItsBooleanGetter(Class<?> owner, String name, Class<?> type) {
        if (owner.isRecord() || !name.matches("is\\p{Lu}.*")) {
            return false;
        }
        Method getter = ReflectionUtils.findMethod(owner, name);
        return getter != null && getter.getReturnType() == type && ClassUtils.isAssignable(Boolean.class, type);
    }

    @Override
    public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
        return Siblings.has(member, Transient.class)
                || (super.hasIgnoreMarker(config, member) && !Siblings.has(member, Stored.class));
    }

    @Override
    public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated annotated) {
        JsonIgnoreProperties.Value declared = super.findPropertyIgnoralByName(config, annotated);
        if (!(annotated instanceof AnnotatedClass) || declared.getAllowGetters() || declared.getAllowSetters()) {
            return JsonIgnoreProperties.Value.empty();
        }
        return JsonIgnoreProperties.Value.forIgnoredProperties(declared.getIgnored().stream()
                .filter(name -> !Siblings.has(annotated.getRawType(), name, Stored.class))
                .collect(Collectors.toSet()));
    }

    @Override
    public @Nullable PropertyName findNameForSerialization(MapperConfig<?> config, Annotated member) {
        PropertyName declared = super.findNameForSerialization(config, member);
        boolean wanted = member.hasAnnotation(Stored.class)
                || (member instanceof AnnotatedField field && (isMarked(field) || Siblings.isWriteOnly(field)));
        if (declared == null && wanted && isReadable(member)) {
            return PropertyName.USE_DEFAULT;
        }
        return declared;
    }

    @Override
    public @Nullable PropertyName findNameForDeserialization(MapperConfig<?> config, Annotated member) {
        PropertyName declared = super.findNameForDeserialization(config, member);
        if (declared == null && member instanceof AnnotatedField field && isMarked(field)) {
            return PropertyName.USE_DEFAULT;
        }
        return declared;
    }

    private static boolean isReadable(Annotated member) {
        return !(member instanceof AnnotatedMethod method) || method.getParameterCount() == 0;
    }

    private static boolean isMarked(AnnotatedField field) {
        return field.hasAnnotation(Id.class) || field.hasAnnotation(Version.class) || Siblings.has(field, Stored.class);
    }

    @Override
    public @Nullable Object findSerializer(MapperConfig<?> config, Annotated annotated) {
        return unlessOneSided(config, annotated, super.findSerializer(config, annotated));
    }

    @Override
    public @Nullable Object findContentSerializer(MapperConfig<?> config, Annotated annotated) {
        return unlessOneSided(config, annotated, super.findContentSerializer(config, annotated));
    }

    @Override
    public @Nullable Object findSerializationConverter(MapperConfig<?> config, Annotated annotated) {
        return unlessOneSided(config, annotated, super.findSerializationConverter(config, annotated));
    }

    @Override
    public @Nullable Object findDeserializer(MapperConfig<?> config, Annotated annotated) {
        return unlessOneSided(config, annotated, super.findDeserializer(config, annotated));
    }

    @Override
    public @Nullable Object findContentDeserializer(MapperConfig<?> config, Annotated annotated) {
        return unlessOneSided(config, annotated, super.findContentDeserializer(config, annotated));
    }

    @Override
    public @Nullable Object findDeserializationConverter(MapperConfig<?> config, Annotated annotated) {
        return unlessOneSided(config, annotated, super.findDeserializationConverter(config, annotated));
    }

    /** A serializer with no deserializer to undo it, on a value that needs neither, masks or prettifies for the web. */
    private @Nullable Object unlessOneSided(MapperConfig<?> config, Annotated annotated, @Nullable Object handler) {
        if (handler == null || annotated instanceof AnnotatedClass || convertsBothWays(config, annotated)) {
            return handler;
        }
        JavaType type = valueTypeOf(annotated);
        while (Scalars.of(type.getRawClass()) == null && type.getContentType() != null) {
            type = type.getContentType();
        }
        boolean plain = Scalars.of(type.getRawClass()) != null || type.isEnumType();
        return plain ? null : handler;
    }

    private static JavaType valueTypeOf(Annotated annotated) {
        if (annotated instanceof AnnotatedMethod setter && setter.getParameterCount() == 1) {
            return setter.getParameterType(0);
        }
        return annotated.getType();
    }

    /** Whether the member names both its own way to write a value and its own way to read one. */
    public boolean convertsBothWays(MapperConfig<?> config, Annotated member) {
        boolean writes = super.findSerializer(config, member) != null
                || super.findContentSerializer(config, member) != null
                || super.findSerializationConverter(config, member) != null;
        boolean reads = super.findDeserializer(config, member) != null
                || super.findContentDeserializer(config, member) != null
                || super.findDeserializationConverter(config, member) != null;
        return writes && reads;
    }

    @Override
    public JsonProperty.@Nullable Access findPropertyAccess(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public JsonInclude.Value findPropertyInclusion(MapperConfig<?> config, Annotated annotated) {
        // A JSON null reads as NullNode, so a Java null has to be left out to come back.
        if (annotated instanceof AnnotatedMember && JsonNode.class.isAssignableFrom(annotated.getRawType())) {
            return JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS);
        }
        return JsonInclude.Value.empty();
    }

    @Override
    public JsonIncludeProperties.Value findPropertyInclusionByName(MapperConfig<?> config, Annotated annotated) {
        return JsonIncludeProperties.Value.all();
    }

    @Override
    public JsonSetter.Value findSetterInfo(MapperConfig<?> config, Annotated annotated) {
        return JsonSetter.Value.empty();
    }

    @Override
    public Class<?> @Nullable [] findViews(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public JsonFormat.@Nullable Value findFormat(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public @Nullable Object findFilterId(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public @Nullable Object findNullSerializer(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public @Nullable Boolean findMergeInfo(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public @Nullable Boolean hasRequiredMarker(MapperConfig<?> config, AnnotatedMember member) {
        return null;
    }

    @Override
    public @Nullable ObjectIdInfo findObjectIdInfo(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public @Nullable ObjectIdInfo findObjectReferenceInfo(
            MapperConfig<?> config, Annotated annotated, @Nullable ObjectIdInfo info) {
        return null;
    }

    @Override
    public @Nullable Object findTypeResolverBuilder(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public @Nullable Object findTypeIdResolver(MapperConfig<?> config, Annotated annotated) {
        return null;
    }

    @Override
    public Boolean isTypeId(MapperConfig<?> config, AnnotatedMember member) {
        return false;
    }

    /** Inside JSON the value stays nested, which tells null from all-null. Tables read the annotation themselves. */
    @Override
    public @Nullable NameTransformer findUnwrappingNameTransformer(MapperConfig<?> config, AnnotatedMember member) {
        return null;
    }

    @Override
    public JavaType refineSerializationType(MapperConfig<?> config, Annotated annotated, JavaType declared) {
        return declared;
    }
}
