package io.modelstore.database;

import org.jspecify.annotations.Nullable;

/** A Java function that SQL can call. */
@FunctionalInterface
public interface SqlFunction {

    /** Takes Long, Double, String, byte[] and null, and returns anything that can be a column's value. */
    @Nullable
    Object apply(@Nullable Object[] arguments);
}
