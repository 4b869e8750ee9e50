package io.modelstore.mapping.internal.kotlin;

import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** A class as Kotlin declares it. */
public final class KotlinClass {

    private static final ClassValue<Optional<KotlinClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<KotlinClass> computeValue(Class<?> type) {
            return Optional.ofNullable(Metadata.of(type)).map(metadata -> new KotlinClass(type, metadata));
        }
    };

    private final Class<?> type;
    private final @Nullable Field instance;
    private final List<Class<?>> sealedSubclasses;
    private final List<KotlinProperty> properties;
    private final @Nullable PrimaryConstructor primary;

    private KotlinClass(Class<?> type, Metadata metadata) {
        this.type = type;
        this.instance = metadata.instanceField();
        this.sealedSubclasses = metadata.sealedSubclasses();
        this.properties = metadata.properties();
        this.primary = PrimaryConstructor.find(type, metadata);
    }

    /** Null for a class in any other language. */
    public static @Nullable KotlinClass of(Class<?> type) {
        return KNOWN.get(type).orElse(null);
    }

    /** The property to which a field, getter or setter belongs, or null. */
    public static @Nullable KotlinProperty propertyOf(Member member) {
        KotlinClass owner = of(member.getDeclaringClass());
        if (owner == null) {
            return null;
        }
        String name = member.getName();
        for (KotlinProperty property : owner.properties) {
            boolean accessor = name.equals(property.getter()) || name.equals(property.setter());
            if (member instanceof Field ? name.equals(property.name()) : accessor) {
                return property;
            }
        }
        return null;
    }

    /** The primary constructor, if that is what the member is; else null. */
    public static @Nullable PrimaryConstructor asPrimary(@Nullable Member member) {
        KotlinClass owner = member == null ? null : of(member.getDeclaringClass());
        if (owner == null
                || owner.primary == null
                || !owner.primary.constructor().equals(member)) {
            return null;
        }
        return owner.primary;
    }

    /** The only instance of an {@code object}, or null for any other class. */
    public static @Nullable Object singletonOf(Class<?> type) {
        KotlinClass kotlin = of(type);
        Field instance = kotlin == null ? null : kotlin.instance;
        if (instance == null || !instance.trySetAccessible()) {
            return null;
        }
        return ReflectionUtils.getField(instance, null);
    }

    public @Nullable PrimaryConstructor primary() {
        return primary;
    }

    /** Whether the primary constructor has a parameter of this name. */
    public boolean takes(String name) {
        return primary != null && primary.names().contains(name);
    }

    /** The subclasses of a sealed class that was compiled for a JVM before 17, which does not know it as sealed. */
    public List<Class<?>> subclassesUnknownToJava() {
        return type.isSealed() ? List.of() : sealedSubclasses;
    }
}
