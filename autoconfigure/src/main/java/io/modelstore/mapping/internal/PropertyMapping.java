package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.Property;
import org.jspecify.annotations.Nullable;

/**
 * One stored property of a model, with {@code @JsonUnwrapped} objects flattened.
 *
 * @param kind what it holds
 * @param path its Java name, behind those of the unwrapped objects around it
 * @param property the property
 * @param column the index of its first column, or -1 for a {@code @MappedBy} collection or an {@code @Embedded} object
 * @param codec how a plain value is stored
 * @param relation the models it holds
 * @param absent what a NULL reads as: zero for a primitive
 */
public record PropertyMapping(
        Kind kind,
        String path,
        Property property,
        int column,
        @Nullable Codec codec,
        @Nullable Relation relation,
        @Nullable Object absent) {

    /** What a property holds. */
    public enum Kind {
        ID,
        VALUE,
        RELATION,
        /** True for an unwrapped object that is there, null for one that is not. */
        PRESENCE,
        /** A value that is read from the column of another property, and never written. */
        MIRROR
    }

    public boolean hasColumn() {
        return column >= 0;
    }

    /** Whether a save puts its value, through its codec, into its column. */
    public boolean isEncoded() {
        return codec != null && kind != Kind.MIRROR;
    }

    /** Whether it only shows a column that belongs to another property. */
    public boolean borrowsColumn() {
        return kind == Kind.MIRROR || (relation != null && relation.is(Relation.Trait.BORROWS_COLUMNS));
    }

    /** Whether it is an {@code @Embedded} object, which is there if any column inside it has a value. */
    public boolean isEmbedded() {
        return kind == Kind.PRESENCE && !hasColumn();
    }

    /** Whether the other is one of the properties inside this object, at any depth. */
    public boolean encloses(PropertyMapping other) {
        return other.path.startsWith(path + ".");
    }

    /** The boxed type of a scalar that has no converter or wrapper, and null for anything else. */
    public @Nullable Class<?> plainType() {
        if (codec == null) {
            return null;
        }
        return codec.equals(Scalars.of(codec.type())) ? codec.type() : null;
    }

    public @Nullable Object encode(@Nullable Object value) {
        return requireNonNull(codec).encode(value);
    }

    public @Nullable Object decode(@Nullable Object stored) {
        Object value = requireNonNull(codec).decode(stored);
        return value == null ? absent : value;
    }
}
