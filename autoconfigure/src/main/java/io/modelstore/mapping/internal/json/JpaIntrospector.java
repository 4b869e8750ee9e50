package io.modelstore.mapping.internal.json;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonCreator;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.jpa.JpaAttributes;
import io.modelstore.mapping.internal.jpa.JpaNames;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.VisibilityChecker;

/**
 * Shows Jackson an entity as JPA sees it: its stored attributes under the names of their columns, and none of Jackson's
 * own annotations, which on an entity are meant for the web.
 */
final class JpaIntrospector extends StoreIntrospector {

    private static final long serialVersionUID = 1L;

    private final transient Jpa jpa;

    JpaIntrospector(Jpa jpa) {
        this.jpa = jpa;
    }

    private boolean isMapped(Annotated annotated) {
        if (annotated instanceof AnnotatedMember member) {
            return jpa.maps(member.getDeclaringClass());
        }
        return jpa.maps(annotated.getRawType());
    }

    @Override
    protected <A extends Annotation> @Nullable A _findAnnotation(Annotated annotated, Class<A> kind) {
        A found = super._findAnnotation(annotated, kind);
        // An alias is how a column is renamed.
        return found != null && kind != JsonAlias.class && isMapped(annotated) ? null : found;
    }

    @Override
    protected boolean _hasAnnotation(Annotated annotated, Class<? extends Annotation> kind) {
        return _findAnnotation(annotated, kind) != null;
    }

    @Override
    protected boolean _hasOneOf(Annotated annotated, Class<? extends Annotation>[] kinds) {
        return Arrays.stream(kinds).anyMatch(kind -> _hasAnnotation(annotated, kind));
    }

    @Override
    public VisibilityChecker findAutoDetectVisibility(
            MapperConfig<?> config, AnnotatedClass type, VisibilityChecker checker) {
        if (!isMapped(type)) {
            return super.findAutoDetectVisibility(config, type, checker);
        }
        return checker.withFieldVisibility(Visibility.NONE)
                .withGetterVisibility(Visibility.NONE)
                .withIsGetterVisibility(Visibility.NONE)
                .withSetterVisibility(Visibility.NONE);
    }

    @Override
    public boolean hasIgnoreMarker(MapperConfig<?> config, AnnotatedMember member) {
        String name = javaNameOf(member);
        return super.hasIgnoreMarker(config, member)
                || (name != null && JpaAttributes.isTransient(member.getDeclaringClass(), name));
    }

    /** JPA builds an object empty and then fills it, so the checks and defaults of other constructors do not run. */
    @Override
    public JsonCreator.@Nullable Mode findCreatorAnnotation(MapperConfig<?> config, Annotated creator) {
        if (creator instanceof AnnotatedMember member && isMapped(member) && isBuiltEmpty(member.getDeclaringClass())) {
            boolean empty = member instanceof AnnotatedConstructor constructor && constructor.getParameterCount() == 0;
            return empty ? null : JsonCreator.Mode.DISABLED;
        }
        return super.findCreatorAnnotation(config, creator);
    }

    private static boolean isBuiltEmpty(Class<?> type) {
        return !type.isRecord()
                && Arrays.stream(type.getDeclaredConstructors())
                        .anyMatch(constructor -> constructor.getParameterCount() == 0);
    }

    @Override
    public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
        String attribute = isMapped(member) ? attributeOf(member) : null;
        return attribute != null ? attribute : super.findImplicitPropertyName(config, member);
    }

    /** The name of the stored attribute that JPA reads or writes through this member, or null. */
    private static @Nullable String attributeOf(AnnotatedMember member) {
        Class<?> owner = member.getDeclaringClass();
        String name = javaNameOf(member);
        AnnotatedElement attribute = name == null ? null : JpaAttributes.find(owner, name);
        if (attribute == null) {
            return null;
        }
        if (member instanceof AnnotatedParameter) {
            return isBuiltEmpty(owner) ? null : name;
        }
        if (member.getMember() instanceof Method method && method.getParameterCount() == 1) {
            boolean itsSetter = attribute instanceof Method getter
                    && ClassUtils.isAssignable(method.getParameterTypes()[0], getter.getReturnType());
            return itsSetter ? name : null;
        }
        return owner.isRecord() || attribute.equals(member.getMember()) ? name : null;
    }

    private static @Nullable String javaNameOf(AnnotatedMember member) {
        if (!(member instanceof AnnotatedParameter parameter)) {
            return JpaAttributes.nameOf(member.getMember());
        }
        if (parameter.getMember() instanceof Constructor<?> constructor) {
            return constructor.getParameters()[parameter.getIndex()].getName();
        }
        return null;
    }

    @Override
    public @Nullable PropertyName findNameForSerialization(MapperConfig<?> config, Annotated annotated) {
        boolean setter = annotated.getAnnotated() instanceof Method method && method.getParameterCount() > 0;
        PropertyName column = setter ? null : columnOf(annotated);
        if (column != null || isMapped(annotated)) {
            return column;
        }
        return orIfMarked(super.findNameForSerialization(config, annotated), annotated);
    }

    @Override
    public @Nullable PropertyName findNameForDeserialization(MapperConfig<?> config, Annotated annotated) {
        PropertyName column = columnOf(annotated);
        if (column != null || isMapped(annotated)) {
            return column;
        }
        return orIfMarked(super.findNameForDeserialization(config, annotated), annotated);
    }

    private @Nullable PropertyName columnOf(Annotated annotated) {
        if (!(annotated instanceof AnnotatedMember member)) {
            return null;
        }
        if (!isMapped(member)) {
            AnnotatedElement element = member.getAnnotated();
            return element == null || !jpa.isEnabled() ? null : declaredName(JpaAnnotation.find(element, "Column"));
        }
        String name = attributeOf(member);
        AnnotatedElement attribute = name == null ? null : JpaAttributes.find(member.getDeclaringClass(), name);
        if (name == null || attribute == null) {
            return null;
        }
        JpaAnnotation column = JpaAnnotation.find(attribute, "Column");
        // Such an attribute may share its column, and Jackson takes a name only once.
        if (column != null && !column.flag("insertable") && !column.flag("updatable") && !isKey(attribute)) {
            return PropertyName.construct(name);
        }
        PropertyName declared = declaredName(column);
        return declared != null ? declared : PropertyName.construct(JpaNames.physical(name));
    }

    private static boolean isKey(AnnotatedElement attribute) {
        return JpaAnnotation.isOn(attribute, "Id");
    }

    private static @Nullable PropertyName declaredName(@Nullable JpaAnnotation column) {
        String name = JpaNames.declaredBy(column);
        return name == null ? null : PropertyName.construct(name);
    }

    /** An id or a version is stored even if it is private and has no getter, as with Spring Data's annotations. */
    private @Nullable PropertyName orIfMarked(@Nullable PropertyName name, Annotated annotated) {
        if (name != null || !(annotated.getAnnotated() instanceof Field field)) {
            return name;
        }
        boolean isId = isKey(field) && (jpa.isEnabled() || !hasUsualIdBeside(field));
        return isId || JpaAnnotation.isOn(field, "Version") ? PropertyName.USE_DEFAULT : null;
    }

    /** A field that comes into view must not take the place of the id that the class has had so far. */
    private static boolean hasUsualIdBeside(Field field) {
        return JpaAttributes.levelsOf(field.getDeclaringClass()).stream()
                .flatMap(level -> Arrays.stream(level.getDeclaredFields()))
                .filter(other -> !other.equals(field))
                .anyMatch(other -> other.getName().matches("id|uuid") || other.isAnnotationPresent(Id.class));
    }
}
