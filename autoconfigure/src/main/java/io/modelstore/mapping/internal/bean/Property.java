package io.modelstore.mapping.internal.bean;

import com.fasterxml.jackson.annotation.JacksonAnnotation;
import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.KotlinParameter;
import io.modelstore.mapping.internal.kotlin.KotlinProperty;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import io.modelstore.mapping.internal.reflect.Handles;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Version;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;

/** A property that can be both read from an object and put back into one. */
public final class Property {

    private final String name;
    private final String javaName;
    private final JavaType type;
    private final AnnotatedMember accessor;
    private final @Nullable SettableBeanProperty settable;
    private final @Nullable Field field;
    private final UnaryOperator<Object> getter;
    private final UnaryOperator<Object> state;
    private final @Nullable Member inPlace;

    private boolean followsJpa;
    private boolean jpaMapped;
    // Made on first use, since a record's fields cannot be opened for writing.
    private volatile @Nullable BinaryOperator<Object> setter;

    /** The settable is null for the catch-all map of {@code @JsonAnyGetter}. */
    Property(
            String name,
            String javaName,
            JavaType type,
            AnnotatedMember accessor,
            @Nullable SettableBeanProperty settable,
            @Nullable Field field) {
        this.name = name;
        this.javaName = javaName;
        this.type = type;
        this.accessor = accessor;
        this.settable = settable;
        this.field = field;
        this.getter = getter(accessor, field, type);
        this.state = field == null ? getter : Handles.reader(field);
        Member setter = setterOf(settable, accessor);
        this.inPlace = setter != null ? setter : field;
    }

    /** The method that sets the property on the object itself, as a builder's does not; or null. */
    private static @Nullable Member setterOf(@Nullable SettableBeanProperty settable, AnnotatedMember accessor) {
        if (settable == null || settable.getMember() == null) {
            return null;
        }
        Member mutator = settable.getMember().getMember();
        boolean instanceMethod = mutator instanceof Method && !Modifier.isStatic(mutator.getModifiers());
        if (instanceMethod && related(accessor.getDeclaringClass(), mutator.getDeclaringClass())) {
            return mutator;
        }
        return null;
    }

    /** A getter may offer another type than the one that is set, such as an Optional around it. */
    private static UnaryOperator<Object> getter(AnnotatedMember accessor, @Nullable Field field, JavaType type) {
        if (related(accessor.getRawType(), type.getRawClass())) {
            return Handles.reader(accessor.getMember());
        }
        if (field != null && related(field.getType(), type.getRawClass())) {
            return Handles.reader(field);
        }
        throw new BadValueException(
                accessor.getName() + " gives a " + accessor.getRawType().getSimpleName() + " but is set as a "
                        + type.getRawClass().getSimpleName() + ". Give both the same type");
    }

    private static boolean related(Class<?> one, Class<?> other) {
        return ClassUtils.isAssignable(one, other) || ClassUtils.isAssignable(other, one);
    }

    /** Jackson's name for it. */
    public String name() {
        return name;
    }

    public String javaName() {
        return javaName;
    }

    public boolean isNamed(String either) {
        return javaName.equals(either)
                || name.equals(either)
                || (field != null && field.getName().equals(either));
    }

    public JavaType type() {
        return type;
    }

    /** The getter or field, with the annotations of all the property's members. */
    public AnnotatedMember accessor() {
        return accessor;
    }

    public @Nullable SettableBeanProperty settable() {
        return settable;
    }

    public <A extends Annotation> @Nullable A annotation(Class<A> kind) {
        // On an entity, Jackson's annotations are meant for the web. Only an alias, which renames a column, is ours.
        if (jpaMapped && kind != JsonAlias.class && kind.isAnnotationPresent(JacksonAnnotation.class)) {
            return null;
        }
        A found = accessor.getAnnotation(kind);
        if (found == null && field != null) {
            found = field.getAnnotation(kind);
        }
        if (found == null && settable != null) {
            found = settable.getAnnotation(kind);
        }
        return found;
    }

    /** JPA's annotation of this simple name, such as "Column", whether or not the store follows it; or null. */
    public @Nullable JpaAnnotation jpa(String name) {
        return jpaAll(name).stream().findFirst().orElse(null);
    }

    /** Each use of a repeatable JPA annotation, such as "JoinColumn". */
    public List<JpaAnnotation> jpaAll(String name) {
        return members().stream()
                .map(member -> JpaAnnotation.findAll(member, name))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** The getter or field that is read, and the field behind it. */
    public List<AnnotatedElement> members() {
        return Stream.of(accessor.getAnnotated(), field)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** Whether it is an attribute of a class that is mapped by JPA's rules. Its name is then its column's. */
    public boolean isJpaMapped() {
        return jpaMapped;
    }

    /** Whether the store follows the JPA annotations that depend on its setting. */
    public boolean followsJpa() {
        return followsJpa;
    }

    /** Like {@link #jpa}, but null unless the store follows them. */
    public @Nullable JpaAnnotation appliedJpa(String name) {
        return followsJpa ? jpa(name) : null;
    }

    void follow(Jpa jpa, Class<?> owner) {
        followsJpa = jpa.isEnabled();
        jpaMapped = jpa.maps(owner);
    }

    /** Whether it has Spring Data's {@code @Version}, or JPA's. */
    public boolean isVersion() {
        return has(Version.class) || jpa("Version") != null;
    }

    /** The names that its column would have if the store did not follow JPA's annotations. */
    public List<String> namesWithoutJpa() {
        if (!jpaMapped && appliedJpa("Column") == null) {
            return List.of();
        }
        JsonProperty renamed = accessor.getAnnotation(JsonProperty.class);
        if (renamed != null && !renamed.value().isEmpty()) {
            return List.of(renamed.value());
        }
        if (javaName.matches("is\\p{Lu}.*") && ClassUtils.isAssignable(Boolean.class, type.getRawClass())) {
            return List.of(javaName, StringUtils.uncapitalizeAsProperty(javaName.substring("is".length())));
        }
        return List.of(javaName);
    }

    /** The names that {@code @JsonAlias} gives it. */
    public List<String> aliases() {
        JsonAlias alias = annotation(JsonAlias.class);
        return alias == null ? List.of() : List.of(alias.value());
    }

    public boolean has(Class<? extends Annotation> kind) {
        return annotation(kind) != null;
    }

    public @Nullable Object get(Object bean) {
        return getter.apply(bean);
    }

    /** What the object really holds, which a getter may mask. */
    public @Nullable Object state(Object bean) {
        return state.apply(bean);
    }

    /** Like {@link #state}, but from the getter where the field has another type than the property. */
    public @Nullable Object stateAsDeclared(Object bean) {
        return isHeldAsDeclared() ? state(bean) : get(bean);
    }

    /** Whether it is meant to change on an existing object. */
    public boolean isMutable() {
        return inPlace != null && !(inPlace instanceof Field && Modifier.isFinal(inPlace.getModifiers()));
    }

    /** Whether the object needs its value to be built. */
    public boolean isCreatorArgument() {
        return settable != null && settable.getMember() instanceof AnnotatedParameter;
    }

    /** The parameter of Kotlin's primary constructor that takes it, or null. */
    public @Nullable KotlinParameter kotlinParameter() {
        if (settable == null || !(settable.getMember() instanceof AnnotatedParameter parameter)) {
            return null;
        }
        PrimaryConstructor primary = KotlinClass.asPrimary(parameter.getMember());
        return primary == null ? null : primary.parameters().get(parameter.getIndex());
    }

    /** Whether Kotlin forbids null for it, and it gets its default or initial value where nothing is stored. */
    public boolean fallsBackOnDefault() {
        if (isCreatorArgument()) {
            KotlinParameter parameter = kotlinParameter();
            return parameter != null && parameter.hasDefault() && !parameter.nullable();
        }
        KotlinProperty declared = KotlinClass.propertyOf(accessor.getMember());
        return declared != null && !declared.nullable();
    }

    /** What a NULL reads as: zero for a primitive, unless Kotlin has a default for it. */
    public @Nullable Object absent() {
        return fallsBackOnDefault() && !isVersion() ? null : Scalars.zero(type.getRawClass());
    }

    /** Whether it can get its value after the object is built, as one in a cycle must. */
    public boolean canBeSetLater() {
        if (inPlace == null || accessor.getDeclaringClass().isRecord()) {
            return false;
        }
        boolean setThroughItsField =
                settable != null && inPlace.equals(settable.getMember().getMember());
        return isMutable() || setThroughItsField || has(JsonBackReference.class);
    }

    /** Whether it bears an annotation of this name, from a library that may not be on the class path. */
    public boolean has(String annotationName) {
        return Stream.of(accessor.getAnnotated(), field)
                .filter(Objects::nonNull)
                .flatMap(member -> Arrays.stream(member.getAnnotations()))
                .anyMatch(annotation -> annotation.annotationType().getName().equals(annotationName));
    }

    /** Changes it on an existing object. */
    public void set(Object bean, @Nullable Object value) {
        if (setter == null) {
            if (inPlace == null) {
                throw new BadValueException(javaName + " has no setter or field. Add one");
            }
            setter = Handles.writer(inPlace);
        }
        Object unused = setter.apply(bean, value);
    }

    /** Whether a field of the property's own type holds it. */
    public boolean isHeldAsDeclared() {
        return field != null && related(field.getType(), type.getRawClass());
    }

    /** Like {@link #set}, but a model or a collection goes straight to the field: its setter may edit other models. */
    public void overwrite(Object bean, @Nullable Object value) {
        boolean plain = Scalars.of(type.getRawClass()) != null;
        if (plain || field == null || !ClassUtils.isAssignableValue(field.getType(), value) || !isHeldAsDeclared()) {
            set(bean, value);
        } else {
            // The field was opened for reading when the property was made.
            ReflectionUtils.setField(field, bean, value);
        }
    }

    @Nullable
    Field field() {
        return field;
    }

    /** Stands for the value of a property whose setter is not to be called while the object is built. */
    public enum Unset {
        VALUE
    }
}
