package io.modelstore.internal.value;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Stores an empty Optional as NULL and a present one as its value. */
public final class OptionalCodec extends Codec {

    private final Codec content;

    /** The type is Optional or one of its primitive kin. */
    public OptionalCodec(Class<?> type, Codec content) {
        super(content.kind(), content.storage(), type);
        this.content = content;
    }

    public static BadValueException nullOptional() {
        return new BadValueException("it is a null Optional, which would come back empty. Use Optional.empty()");
    }

    @Override
    public Codec unwrapped() {
        return content;
    }

    @Override
    public @Nullable Object encode(@Nullable Object value) {
        if (value == null) {
            throw nullOptional();
        }
        return write(value);
    }

    @Override
    public Object decode(@Nullable Object stored) {
        return wrap(content.decode(stored));
    }

    @Override
    protected @Nullable Object write(Object value) {
        return content.encode(contentOf(value));
    }

    private static @Nullable Object contentOf(Object optional) {
        if (optional instanceof Optional<?> object) {
            return object.orElse(null);
        }
        if (optional instanceof OptionalInt number) {
            return number.isPresent() ? number.getAsInt() : null;
        }
        if (optional instanceof OptionalLong number) {
            return number.isPresent() ? number.getAsLong() : null;
        }
        OptionalDouble number = (OptionalDouble) optional;
        return number.isPresent() ? number.getAsDouble() : null;
    }

    @Override
    protected Object read(Object stored) {
        return decode(stored);
    }

    private Object wrap(@Nullable Object value) {
        if (value == null) {
            return empty();
        }
        if (type() == OptionalInt.class) {
            return OptionalInt.of((Integer) value);
        }
        if (type() == OptionalLong.class) {
            return OptionalLong.of((Long) value);
        }
        if (type() == OptionalDouble.class) {
            return OptionalDouble.of((Double) value);
        }
        return Optional.of(value);
    }

    private Object empty() {
        if (type() == OptionalInt.class) {
            return OptionalInt.empty();
        }
        if (type() == OptionalLong.class) {
            return OptionalLong.empty();
        }
        if (type() == OptionalDouble.class) {
            return OptionalDouble.empty();
        }
        return Optional.empty();
    }
}
