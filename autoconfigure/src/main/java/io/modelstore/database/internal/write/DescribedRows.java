package io.modelstore.database.internal.write;

import io.modelstore.database.internal.catalog.Affinity;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Rows whose types are known beforehand, so that a table can be made to fit them without holding them back. */
public interface DescribedRows extends Iterable<Map<String, ?>> {

    /** The type of every column that a row may mention. */
    Map<String, Affinity> types();

    /** The same rows without a map for each, if every row has a value for each of {@link #types}, in that order. */
    Optional<Iterator<@Nullable Object[]>> arrays();

    /** Whether each row must be written before the next is read, so that a failure points at it. */
    boolean oneAtATime();

    /** Throws if the types are a guess so far, so that the write may yet be undone and repeated with others. */
    default void requireCertain() {}
}
