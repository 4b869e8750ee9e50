package io.modelstore.internal.value;

import java.util.function.Function;

/** Stores a type as one string. */
public final class TextCodec<T> extends Codec {

    private final Class<T> javaType;
    private final Function<T, String> format;
    private final Function<String, T> parse;

    public TextCodec(String kind, Class<T> type, Function<T, String> format, Function<String, T> parse) {
        super(kind, StorageType.TEXT, type);
        this.javaType = type;
        this.format = format;
        this.parse = parse;
    }

    @Override
    protected Object write(Object value) {
        return storable(format.apply(javaType.cast(value)));
    }

    @Override
    protected Object read(Object stored) {
        if (stored instanceof byte[]) {
            throw unreadable();
        }
        try {
            return parse.apply(stored.toString());
        } catch (RuntimeException e) {
            throw BadValueException.redacted("the stored value is not a valid " + javaType.getSimpleName(), e);
        }
    }
}
