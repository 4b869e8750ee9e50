package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.Nulls;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.KotlinProperty;
import io.modelstore.mapping.internal.reflect.Creator;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Transient;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.introspect.VisibilityChecker;
import tools.jackson.databind.jsontype.NamedType;

/** Tells Jackson what the {@link Conventions} and Kotlin's metadata say, as if the class had annotations for it. */
final class ConventionIntrospector extends NopAnnotationIntrospector {

    private static final long serialVersionUID = 1L;

    private final transient Conventions conventions;
    private final StoreIntrospector annotations;

    ConventionIntrospector(Conventions conventions, StoreIntrospector annotations) {
        this.conventions = conventions;
        this.annotations = annotations;
    }

    @Override
    public VisibilityChecker findAutoDetectVisibility(
            MapperConfig<?> config, AnnotatedClass type, VisibilityChecker checker) {
        Class<?> raw = type.getRawType();
        if (conventions.of(raw).allFields() && !conventions.followsJpa(raw)) {
            return checker.withFieldVisibility(Visibility.ANY);
        }
        return checker;
    }

    @Override
    public JsonCreator.@Nullable Mode findCreatorAnnotation(MapperConfig<?> config, Annotated annotated) {
        boolean chosen = annotated instanceof AnnotatedMember member && asCreator(member.getMember()) != null;
        return chosen ? JsonCreator.Mode.PROPERTIES : null;
    }

    private @Nullable Creator asCreator(Member member) {
        Creator creator = conventions.of(member.getDeclaringClass()).creator();
        return creator != null && creator.member().equals(member) ? creator : null;
    }

    @Override
    public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
        Class<?> owner = member.getDeclaringClass();
        if (member instanceof AnnotatedParameter parameter) {
            Creator creator = asCreator(parameter.getMember());
            if (creator == null) {
                return null;
            }
            String name = creator.names().get(parameter.getIndex());
            return conventions.followsJpa(owner)
                    ? name
                    : StoreIntrospector.propertyName(owner, name, member.getRawType());
        }
        if (member instanceof AnnotatedMethod method && !conventions.followsJpa(owner)) {
            return nameOfKotlinAccessor(method);
        }
        return null;
    }

    private static @Nullable String nameOfKotlinAccessor(AnnotatedMethod method) {
        KotlinProperty property = KotlinClass.propertyOf(method.getMember());
        if (property == null) {
            return null;
        }
        if (isReachedByField(property, method.getDeclaringClass())) {
            // A name of its own parts the accessor from the field.
            return method.getName();
        }
        if (!hasUnusualAccessors(property, method.getDeclaringClass())) {
            return null;
        }
        Class<?> type = method.getParameterCount() == 0 ? method.getRawType() : method.getRawParameterType(0);
        return StoreIntrospector.propertyName(method.getDeclaringClass(), property.name(), type);
    }

    /** The getter of a {@code lateinit} throws until it is set. Accessors with annotations have to stay. */
    private static boolean isReachedByField(KotlinProperty property, Class<?> owner) {
        return property.lateinit()
                && property.getter() != null
                && Arrays.stream(owner.getDeclaredMethods())
                        .filter(method -> property.equals(KotlinClass.propertyOf(method)))
                        .allMatch(method -> method.getAnnotations().length == 0);
    }

    /**
     * A value class adds a hash after a hyphen, and {@code isActive} has no "get". An internal property adds its
     * module's name; if Jackson stores it through its setter, that has become its column's name.
     */
    private static boolean hasUnusualAccessors(KotlinProperty property, Class<?> owner) {
        String getter = property.getter();
        if (getter == null) {
            return false;
        }
        boolean internalWithoutColumn = getter.contains("$") && (property.setter() == null || takes(owner, property));
        return getter.contains("-") || getter.equals(property.name()) || internalWithoutColumn;
    }

    private static boolean takes(Class<?> owner, KotlinProperty property) {
        KotlinClass kotlin = KotlinClass.of(owner);
        return kotlin != null && kotlin.takes(property.name());
    }

    @Override
    public @Nullable PropertyName findNameForSerialization(MapperConfig<?> config, Annotated member) {
        return isShown(config, member) ? PropertyName.USE_DEFAULT : null;
    }

    @Override
    public @Nullable PropertyName findNameForDeserialization(MapperConfig<?> config, Annotated member) {
        return isShown(config, member) ? PropertyName.USE_DEFAULT : null;
    }

    /** Whether it is a field without a getter, which is stored although the class's other such fields may not be. */
    private boolean isShown(MapperConfig<?> config, Annotated member) {
        if (!(member instanceof AnnotatedField annotated) || annotated.isTransient() || annotated.isPublic()) {
            return false;
        }
        Field field = annotated.getAnnotated();
        if (conventions.followsJpa(field.getDeclaringClass()) || !(isKotlinState(field) || isFluent(field))) {
            return false;
        }
        return !Siblings.has(member, JsonIgnore.class)
                && !Siblings.has(member, Transient.class)
                && !annotations.hasIgnoreMarker(config, annotated)
                && annotations.findNameForSerialization(config, member) == null;
    }

    private static boolean isKotlinState(Field field) {
        KotlinProperty property = KotlinClass.propertyOf(field);
        if (property == null) {
            return false;
        }
        Class<?> owner = field.getDeclaringClass();
        boolean visible = property.getter() != null && ClassUtils.hasMethod(owner, property.getter());
        return visible ? isReachedByField(property, owner) : takes(owner, property);
    }

    /** Whether it has {@code name()} and {@code name(value)}, in a class none of whose fields has a bean's getter. */
    private static boolean isFluent(Field field) {
        Class<?> owner = field.getDeclaringClass();
        Method getter = ClassUtils.getMethodIfAvailable(owner, field.getName(), new Class<?>[0]);
        if (getter == null || getter.getReturnType() != field.getType() || owner.isRecord()) {
            return false;
        }
        return ReflectionUtils.findMethod(owner, field.getName(), field.getType()) != null
                && Arrays.stream(owner.getDeclaredFields()).noneMatch(ConventionIntrospector::isInBeanStyle);
    }

    private static boolean isInBeanStyle(Field field) {
        Class<?> owner = field.getDeclaringClass();
        String name = StringUtils.capitalize(field.getName());
        boolean hasGetter = ClassUtils.hasMethod(owner, "get" + name) || ClassUtils.hasMethod(owner, "is" + name);
        return !Modifier.isStatic(field.getModifiers()) && (hasGetter || Modifier.isPublic(field.getModifiers()));
    }

    /** A null for a Kotlin property that cannot take it leaves the initial value. */
    @Override
    public JsonSetter.@Nullable Value findSetterInfo(MapperConfig<?> config, Annotated annotated) {
        if (annotated instanceof AnnotatedParameter || !(annotated instanceof AnnotatedMember member)) {
            return null;
        }
        KotlinProperty property = member.getMember() == null ? null : KotlinClass.propertyOf(member.getMember());
        return property == null || property.nullable() ? null : JsonSetter.Value.forValueNulls(Nulls.SKIP);
    }

    @Override
    public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(MapperConfig<?> config, Annotated annotated) {
        return subclassesUnknownToJava(annotated).isEmpty() ? null : StoreIntrospector.BY_NAME;
    }

    @Override
    public @Nullable List<NamedType> findSubtypes(MapperConfig<?> config, Annotated annotated) {
        List<Class<?>> subclasses = subclassesUnknownToJava(annotated);
        if (subclasses.isEmpty() || annotations.findSubtypes(config, annotated) != null) {
            return null;
        }
        return subclasses.stream().map(NamedType::new).toList();
    }

    private static List<Class<?>> subclassesUnknownToJava(Annotated annotated) {
        KotlinClass kotlin = annotated instanceof AnnotatedClass ? KotlinClass.of(annotated.getRawType()) : null;
        return kotlin == null ? List.of() : kotlin.subclassesUnknownToJava();
    }
}
