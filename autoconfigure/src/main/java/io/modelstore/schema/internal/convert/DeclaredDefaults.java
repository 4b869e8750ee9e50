package io.modelstore.schema.internal.convert;

import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.kotlin.DefaultArgument;
import io.modelstore.mapping.internal.kotlin.DerivedProperties;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.KotlinParameter;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** The defaults that Kotlin and Lombok's {@code @Builder.Default} give the arguments of a constructor. */
final class DeclaredDefaults {

    /** Lombok moves a field's initial value into a static method, whose name is this and the field's. */
    static final String LOMBOK_PREFIX = "$default$";

    private final Class<?> type;
    private final Map<String, DefaultArgument> kotlinDefaults;
    private final Set<String> derived;

    DeclaredDefaults(BeanShape bean) {
        this.type = bean.type().getRawClass();
        KotlinClass kotlin = KotlinClass.of(type);
        PrimaryConstructor primary = kotlin == null ? null : kotlin.primary();
        this.kotlinDefaults = primary == null ? Map.of() : DefaultArgument.of(primary);
        this.derived = primary == null ? Set.of() : DerivedProperties.of(primary);
    }

    /** Whether an object that is built without the property gives it a value of its own. */
    static boolean canBeLeftOut(Property property) {
        KotlinParameter parameter = property.kotlinParameter();
        return !property.isCreatorArgument() || (parameter != null && parameter.hasDefault());
    }

    /** What gives the default without an object being built, or null. */
    @Nullable
    Supplier<@Nullable Object> find(Property property) {
        DefaultArgument argument = kotlinDefault(property);
        Object literal =
                argument == null ? null : argument.literal(property.type().getRawClass());
        if (literal != null) {
            return () -> literal;
        }
        for (Method method : type.getDeclaredMethods()) {
            String name = method.getName();
            if (name.startsWith(LOMBOK_PREFIX)
                    && property.isNamed(name.substring(LOMBOK_PREFIX.length()))
                    && method.trySetAccessible()) {
                return () -> ReflectionUtils.invokeMethod(method, null);
            }
        }
        return null;
    }

    /** Whether Kotlin's default comes from other arguments, the clock or chance. */
    boolean varies(Property property) {
        if (!property.isCreatorArgument()) {
            return derived.stream().anyMatch(property::isNamed);
        }
        DefaultArgument argument = kotlinDefault(property);
        return argument != null
                && (argument.readsArguments() || argument.calls().stream().anyMatch(VaryingFields::isVaryingCall));
    }

    private @Nullable DefaultArgument kotlinDefault(Property property) {
        KotlinParameter parameter = property.kotlinParameter();
        return parameter == null ? null : kotlinDefaults.get(parameter.name());
    }
}
