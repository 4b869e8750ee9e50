package io.modelstore.mapping.internal.json;

import io.modelstore.ValueConverter;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.internal.value.TextCodec;
import io.modelstore.mapping.internal.kotlin.ValueClass;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Finds the codec of a type that is stored as one plain value: by a converter, as a built-in, or as an enum. */
public final class ScalarCodecs {

    /** The kind of text whose form only the user's code knows. */
    public static final String CONVERTED = "converted";

    private final Map<Class<?>, Codec> converted = new LinkedHashMap<>();
    private final Map<Class<?>, Codec> enums = new ConcurrentHashMap<>();
    private final Map<Class<?>, Codec> valueClasses = new ConcurrentHashMap<>();
    private final Function<Class<?>, Codec> enumCodec;

    ScalarCodecs(List<ValueConverter<?>> converters, Function<Class<?>, Codec> enumCodec) {
        this.enumCodec = enumCodec;
        for (ValueConverter<?> converter : converters) {
            if (converted.put(converter.type(), codec(converter)) != null) {
                throw new InvalidDataAccessApiUsageException(
                        "Two ValueConverters convert " + converter.type().getName() + ". Keep one of them.");
            }
        }
    }

    private static <T> Codec codec(ValueConverter<T> converter) {
        return new TextCodec<>(CONVERTED, converter.type(), converter::format, converter::parse);
    }

    public @Nullable Codec find(Class<?> type) {
        Codec exact = converted.get(type);
        if (exact != null) {
            return exact;
        }
        for (Codec codec : converted.values()) {
            if (codec.type().isAssignableFrom(type)) {
                return codec;
            }
        }
        if (Enum.class.isAssignableFrom(type) && type != Enum.class) {
            // A constant with a body is a subclass of its enum.
            Class<?> enumType = type.isEnum() ? type : type.getSuperclass();
            return enums.computeIfAbsent(enumType, enumCodec);
        }
        ValueClass wrapper = ValueClass.of(type);
        return wrapper == null ? Scalars.of(type) : boxed(type, wrapper);
    }

    private @Nullable Codec boxed(Class<?> type, ValueClass wrapper) {
        Codec inner = find(wrapper.wrappedClass());
        if (inner == null) {
            return null;
        }
        return valueClasses.computeIfAbsent(type, key -> new ValueClassCodec(type, wrapper, inner));
    }
}
