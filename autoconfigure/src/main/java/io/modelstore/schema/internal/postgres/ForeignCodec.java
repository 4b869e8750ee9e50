package io.modelstore.schema.internal.postgres;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Stores a type in a column of another program's choosing. Its kind names the column's {@link NativeType}. */
final class ForeignCodec extends Codec {
    private final Codec own;
    private final UnaryOperator<Object> toColumn;
    private final UnaryOperator<Object> fromColumn;
    private final UnaryOperator<Object> fit;

    /**
     * The first two functions turn our stored form into the column's, and back. The third checks the column's form of a
     * value that is saved, and may shorten it.
     */
    ForeignCodec(
            String kind,
            StorageType storage,
            Codec own,
            UnaryOperator<Object> toColumn,
            UnaryOperator<Object> fromColumn,
            UnaryOperator<Object> fit) {
        super(kind, storage, own.type());
        this.own = own;
        this.toColumn = toColumn;
        this.fromColumn = fromColumn;
        this.fit = fit;
    }

    /** For a column that has our stored form, but for fewer values. */
    static ForeignCodec checking(String kind, Codec own, UnaryOperator<Object> fit) {
        return new ForeignCodec(kind, own.storage(), own, stored -> stored, stored -> stored, fit);
    }

    @Override
    protected @Nullable Object write(Object value) {
        Object stored = own.encode(value);
        return stored == null ? null : fit.apply(toColumn.apply(stored));
    }

    @Override
    protected @Nullable Object read(Object stored) {
        try {
            return own.decode(fromColumn.apply(stored));
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw unreadable();
        }
    }

    /** A query may name a value that the column could not hold. */
    @Override
    public @Nullable Object encodeParameter(Object value) {
        Object stored = type().isInstance(value) ? own.encode(value) : null;
        return stored == null ? null : toColumn.apply(stored);
    }

    @Override
    public List<String> order() {
        return own.order();
    }

    @Override
    public boolean hasLegacyForm() {
        return !kind().equals(own.kind());
    }

    @Override
    public @Nullable Object toOwnForm(Object stored) {
        return own.encode(read(stored));
    }
}
