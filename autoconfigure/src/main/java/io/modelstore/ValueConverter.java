package io.modelstore;

import java.util.function.Function;
import org.springframework.core.ResolvableType;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * Stores a type as one string, in columns, in JSON and as a map key. Declare it as a bean. Neither method sees null.
 * A value that does not parse back equal is refused when it is saved.
 *
 * @param <T> the converted type
 */
public interface ValueConverter<T> {

    /** The text to store. */
    String format(T value);

    /** The value that {@link #format} turned into this text. */
    T parse(String text);

    /** The converted type; by default, the type argument of the implementing class. */
    @SuppressWarnings("unchecked")
    default Class<T> type() {
        Class<?> type =
                ResolvableType.forClass(ValueConverter.class, getClass()).resolveGeneric(0);
        if (type == null || type == Object.class) {
            throw new InvalidDataAccessApiUsageException(getClass().getName()
                    + " does not say which type it converts. Implement ValueConverter<YourType> or override type().");
        }
        return (Class<T>) type;
    }

    /** A converter made of two functions. */
    static <T> ValueConverter<T> of(Class<T> type, Function<T, String> format, Function<String, T> parse) {
        return new ValueConverter<>() {
            @Override
            public String format(T value) {
                return format.apply(value);
            }

            @Override
            public T parse(String text) {
                return parse.apply(text);
            }

            @Override
            public Class<T> type() {
                return type;
            }
        };
    }
}
