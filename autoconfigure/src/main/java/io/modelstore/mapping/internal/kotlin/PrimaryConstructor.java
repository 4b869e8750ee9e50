package io.modelstore.mapping.internal.kotlin;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.reflect.Handles;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;

/** Calls a primary constructor as Kotlin would: with defaults for what is left out, and no null where none may be. */
public final class PrimaryConstructor {

    /** Stands for an argument that is left out. */
    public static final Object OMITTED = new Object();

    private static final String MARKER = "kotlin.jvm.internal.DefaultConstructorMarker";

    private final Constructor<?> constructor;
    private final List<KotlinParameter> parameters;

    /** The compiler's second constructor. It also takes masks, with a bit for each argument left out, and a marker. */
    private final @Nullable Constructor<?> withDefaults;

    private PrimaryConstructor(Constructor<?> constructor, List<KotlinParameter> parameters) {
        this.constructor = constructor;
        this.parameters = parameters;
        List<Class<?>> types = new ArrayList<>(List.of(constructor.getParameterTypes()));
        types.addAll(Collections.nCopies(maskCount(), int.class));
        this.withDefaults = Arrays.stream(constructor.getDeclaringClass().getDeclaredConstructors())
                .filter(candidate -> hasMarker(candidate) && typesOf(candidate).equals(types))
                .findFirst()
                .orElse(null);
    }

    static @Nullable PrimaryConstructor find(Class<?> type, Metadata metadata) {
        String descriptor = metadata.primaryDescriptor();
        List<KotlinParameter> parameters = metadata.primaryParameters();
        List<Constructor<?>> all = List.of(type.getDeclaredConstructors());
        // With a value class among its parameters, the one named is a synthetic front for the real, private one.
        return all.stream()
                .filter(named -> Type.getConstructorDescriptor(named).equals(descriptor))
                .flatMap(named -> all.stream().filter(real -> typesOf(real).equals(typesOf(named))))
                .filter(real -> !real.isSynthetic() && real.getParameterCount() == parameters.size())
                .findFirst()
                .map(real -> new PrimaryConstructor(real, parameters))
                .orElse(null);
    }

    private static boolean hasMarker(Constructor<?> constructor) {
        Class<?>[] types = constructor.getParameterTypes();
        return types.length > 0 && types[types.length - 1].getName().equals(MARKER);
    }

    /** The parameter types, without the marker. */
    private static List<Class<?>> typesOf(Constructor<?> constructor) {
        List<Class<?>> types = List.of(constructor.getParameterTypes());
        return hasMarker(constructor) ? types.subList(0, types.size() - 1) : types;
    }

    private int maskCount() {
        return (parameters.size() + Integer.SIZE - 1) / Integer.SIZE;
    }

    public Constructor<?> constructor() {
        return constructor;
    }

    @Nullable
    Constructor<?> withDefaults() {
        return withDefaults;
    }

    public List<KotlinParameter> parameters() {
        return parameters;
    }

    public List<String> names() {
        return parameters.stream().map(KotlinParameter::name).toList();
    }

    /** Builds objects from one argument for each parameter. A null that a parameter cannot take counts as left out. */
    public Function<@Nullable Object[], Object> caller() {
        return new Caller();
    }

    /** The failure for a property that may not be null, and has neither a stored value nor a default. */
    public static BadValueException missingValue(Class<?> owner, String property) {
        return new BadValueException(owner.getSimpleName() + "." + property + " may not be null, but no value is stored"
                + " for it. Give it a default value, make it nullable, or store a value with a Migration");
    }

    private final class Caller implements Function<@Nullable Object[], Object> {

        private final Class<?>[] types = constructor.getParameterTypes();
        private final KotlinParameter[] declared = parameters.toArray(KotlinParameter[]::new);
        private final int[] collections = IntStream.range(0, types.length)
                .filter(i -> !declared[i].nullableElements() && holdsElements(types[i]))
                .toArray();
        private final Function<@Nullable Object[], Object> direct = Handles.caller(constructor);
        private final @Nullable Function<@Nullable Object[], Object> defaulting =
                withDefaults == null ? null : Handles.caller(withDefaults);

        private static boolean holdsElements(Class<?> type) {
            boolean container = Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
            return container && type.getName().startsWith("java.");
        }

        @Override
        public Object apply(@Nullable Object[] arguments) {
            for (int i : collections) {
                requireElements(i, arguments[i]);
            }
            for (int i = 0; i < declared.length; i++) {
                if (isLeftOut(i, arguments[i])) {
                    return applyWithGaps(arguments);
                }
            }
            return direct.apply(arguments);
        }

        @SuppressWarnings("ReferenceEquality")
        private boolean isLeftOut(int index, @Nullable Object argument) {
            return argument == OMITTED || (argument == null && !declared[index].nullable());
        }

        private Object applyWithGaps(@Nullable Object[] arguments) {
            @Nullable Object[] filled = Arrays.copyOf(arguments, declared.length + maskCount() + 1, Object[].class);
            int[] masks = new int[maskCount()];
            for (int i = 0; i < declared.length; i++) {
                if (!isLeftOut(i, arguments[i])) {
                    continue;
                }
                filled[i] = Scalars.zero(types[i]);
                if (declared[i].hasDefault() && defaulting != null) {
                    masks[i / Integer.SIZE] |= 1 << (i % Integer.SIZE);
                } else if (filled[i] == null && !declared[i].nullable()) {
                    throw missingValue(constructor.getDeclaringClass(), declared[i].name());
                }
            }
            if (defaulting == null) {
                return direct.apply(Arrays.copyOf(filled, declared.length));
            }
            for (int i = 0; i < masks.length; i++) {
                filled[declared.length + i] = masks[i];
            }
            return defaulting.apply(filled);
        }

        private void requireElements(int index, @Nullable Object argument) {
            Object elements = argument instanceof Map<?, ?> map ? map.values() : argument;
            if (elements instanceof Collection<?> all && all.stream().anyMatch(Objects::isNull)) {
                throw new BadValueException("the elements of " + describe(index) + " may not be null, but one is."
                        + " Make their type nullable, or remove it with a Migration");
            }
        }

        private String describe(int index) {
            return constructor.getDeclaringClass().getSimpleName() + "." + declared[index].name();
        }
    }
}
