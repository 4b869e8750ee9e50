package io.modelstore;

import com.fasterxml.jackson.annotation.JsonValue;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.annotation.JsonDeserialize;

/**
 * A foreign key that is not loaded with its holder; {@link ModelStore#resolve} loads it. In JSON it is the bare id.
 * Two references are equal when their types and ids are.
 *
 * @param <T> the model type it points to
 */
@JsonDeserialize(using = RefDeserializer.class)
public final class Ref<T> {

    private final TableMapping<T> mapping;
    private final Object id;

    private Ref(TableMapping<T> mapping, Object id) {
        this.mapping = mapping;
        this.id = id;
    }

    /** A reference to the model of this type with this id. */
    public static <T> Ref<T> to(Class<T> type, Object id) {
        return to(TableMapping.of(type), id);
    }

    /** A reference to the model with this id in the table that a mapping describes. */
    public static <T> Ref<T> to(TableMapping<T> mapping, Object id) {
        if (id == null) {
            throw new InvalidDataAccessApiUsageException(
                    "A Ref to " + mapping.type().getSimpleName()
                            + " needs an id. Save the model first and take the id from the one that save returns.");
        }
        return new Ref<>(mapping, id);
    }

    /** The target's id. */
    @JsonValue
    public Object id() {
        return id;
    }

    /** The target's type and table. */
    public TableMapping<T> mapping() {
        return mapping;
    }

    // Ref.to(Author.class, 7) must equal the reference that is read back with a Long id.
    private Object comparableId() {
        if (id instanceof Integer || id instanceof Short || id instanceof Byte) {
            return ((Number) id).longValue();
        }
        return id;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ref<?> that
                && mapping.type() == that.mapping.type()
                && comparableId().equals(that.comparableId());
    }

    @Override
    public int hashCode() {
        return 31 * mapping.type().getName().hashCode() + comparableId().hashCode();
    }

    @Override
    public String toString() {
        return "Ref[" + mapping.type().getSimpleName() + " " + id + "]";
    }
}
