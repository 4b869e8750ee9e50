package io.modelstore.internal.value;

import io.modelstore.internal.Text;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Turns values of one Java type into what SQLite stores (a Long, Double, String or byte[]) and back. */
public abstract class Codec {

    private final String kind;
    private final StorageType storage;
    private final Class<?> type;

    protected Codec(String kind, StorageType storage, Class<?> type) {
        this.kind = kind;
        this.storage = storage;
        this.type = ClassUtils.resolvePrimitiveIfNecessary(type);
    }

    /** The name of the stored form. It is written to the file, and so is part of the format. */
    public final String kind() {
        return kind;
    }

    public final StorageType storage() {
        return storage;
    }

    /** The Java type, boxed. */
    public final Class<?> type() {
        return type;
    }

    /** The codec for the value inside an Optional, or else this one. */
    public Codec unwrapped() {
        return this;
    }

    /** The stored forms in Java's order, if text order differs from it. */
    public List<String> order() {
        return List.of();
    }

    /** The former stored forms of values, by their present one. */
    public Map<String, List<String>> aliases() {
        return Map.of();
    }

    /** The stored form that takes the place of a value which the type no longer has, or null. */
    public @Nullable String defaultValue() {
        return null;
    }

    /** Whether it stores in a form of another program's that has nothing in common with ours. */
    public boolean hasLegacyForm() {
        return false;
    }

    /** Turns such a stored form into the one that our own tables have. */
    public @Nullable Object toOwnForm(Object stored) {
        return stored;
    }

    /** A query's parameter in a form that compares with the stored ones, or null if the usual rules apply. */
    public @Nullable Object encodeParameter(Object value) {
        return null;
    }

    public @Nullable Object encode(@Nullable Object value) {
        return value == null ? null : write(value);
    }

    public @Nullable Object decode(@Nullable Object stored) {
        return stored == null ? null : read(stored);
    }

    protected abstract @Nullable Object write(Object value);

    protected abstract @Nullable Object read(Object stored);

    protected final BadValueException unreadable() {
        return new BadValueException("the stored value is not a valid " + type.getSimpleName());
    }

    /** Passes text that UTF-8 can hold. The driver would silently store a question mark. */
    public static String storable(String text) {
        int index = Text.loneSurrogate(text);
        if (index >= 0) {
            throw new BadValueException("its text has half a surrogate pair at index " + index
                    + ", which UTF-8 cannot hold. Cut text at whole characters, or store it as byte[]");
        }
        return text;
    }
}
