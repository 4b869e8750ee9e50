package io.modelstore.store.internal.graph;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.PropertyMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Words a failure so that it names the model, the property and the remedy, and no value but an id. */
public final class Failures {

    private Failures() {}

    /** A value cannot be saved. The slot is null if the model as a whole is at fault. */
    public static DataAccessException unsavable(Node node, @Nullable PropertyMapping slot, RuntimeException failure) {
        if (failure instanceof DataAccessException typed) {
            return typed;
        }
        String property = slot == null ? "" : "." + slot.path();
        String id = node.key == null ? "" : " (id " + node.key + ")";
        String what = "Cannot save " + node.table.entity.name() + property + id;
        return new InvalidDataAccessApiUsageException(what + ": " + reason(failure) + ".", cause(failure));
    }

    /** A query's update cannot set a property. */
    public static DataAccessException unsettable(EntityType entity, PropertyMapping slot, RuntimeException failure) {
        if (failure instanceof DataAccessException typed) {
            return typed;
        }
        return new InvalidDataAccessApiUsageException(
                "Cannot update " + entity.name() + "." + slot.path() + ": " + reason(failure) + ".", cause(failure));
    }

    /** A stored value cannot be read. The column is null if the row as a whole is at fault. */
    public static DataAccessException unreadable(
            EntityType entity, @Nullable Object[] row, @Nullable String column, RuntimeException failure) {
        if (failure instanceof DataAccessException typed) {
            return typed;
        }
        String place = "table " + entity.table() + ", id " + entity.id().gather(row, 0);
        if (column != null) {
            place += ", column " + column;
        }
        return new DataRetrievalFailureException(
                "Cannot read " + entity.name() + " from " + place + ": " + reason(failure)
                        + ". Correct the row, or change the class so that it fits.",
                cause(failure));
    }

    public static InvalidDataAccessApiUsageException misuse(EntityType entity, String reason) {
        return new InvalidDataAccessApiUsageException("Cannot query " + entity + ": " + reason);
    }

    /** Puts the model's name to a constraint failure, which the database words by table. */
    public static DataAccessException constraint(EntityType entity, DataIntegrityViolationException failure) {
        String message = "Cannot save " + entity + ": " + failure.getMessage();
        if (failure instanceof DuplicateKeyException) {
            return new DuplicateKeyException(message, failure.getCause());
        }
        return new DataIntegrityViolationException(message, failure.getCause());
    }

    static String reason(RuntimeException failure) {
        if (failure instanceof BadValueException) {
            return String.valueOf(failure.getMessage());
        }
        return "converting it threw " + failure.getClass().getSimpleName();
    }

    private static @Nullable Throwable cause(RuntimeException failure) {
        return failure instanceof BadValueException ? failure.getCause() : failure;
    }
}
