package io.modelstore.mapping.internal.jpa;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Stores what an {@code AttributeConverter} makes of a value. As under Hibernate, the converter also sees nulls. */
public final class ConvertedCodec extends Codec {

    private final JpaConverter converter;
    private final Codec column;
    private final BiConsumer<Object, Supplier<@Nullable Object>> check;

    /** The check gets each value that is written, and a way to read it back. */
    public ConvertedCodec(
            Class<?> type, JpaConverter converter, Codec column, BiConsumer<Object, Supplier<@Nullable Object>> check) {
        super(column.kind(), column.storage(), type);
        this.converter = converter;
        this.column = column;
        this.check = check;
    }

    /** The codec of what the converter gives. */
    public Codec column() {
        return column;
    }

    @Override
    public @Nullable Object encode(@Nullable Object value) {
        return value == null ? column.encode(converter.toColumn(null)) : write(value);
    }

    @Override
    public @Nullable Object decode(@Nullable Object stored) {
        return converter.toAttribute(column.decode(stored));
    }

    @Override
    protected @Nullable Object write(Object value) {
        Object stored = column.encode(converter.toColumn(value));
        check.accept(value, () -> decode(stored));
        return stored;
    }

    @Override
    protected @Nullable Object read(Object stored) {
        return decode(stored);
    }

    @Override
    public boolean hasLegacyForm() {
        return column.hasLegacyForm();
    }

    @Override
    public @Nullable Object toOwnForm(Object stored) {
        return column.toOwnForm(stored);
    }

    @Override
    public @Nullable Object encodeParameter(Object value) {
        if (!hasLegacyForm()) {
            return null;
        }
        Object converted = type().isInstance(value) ? converter.toColumn(value) : value;
        return converted == null ? null : column.encodeParameter(converted);
    }

    /** Passes a value that the converter could have written. It might read any other as something else. */
    public Object requireItsOwn(Object stored) {
        Object value = decode(stored);
        Object again = encode(value);
        // One that encrypts may never write the same twice.
        if (!Objects.deepEquals(stored, again) && Objects.deepEquals(again, encode(value))) {
            throw new BadValueException("it is not stored as " + converter.name() + " would store it");
        }
        return stored;
    }
}
