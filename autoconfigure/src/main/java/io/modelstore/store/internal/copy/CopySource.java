package io.modelstore.store.internal.copy;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A store that is being copied. */
public interface CopySource {

    /** Describes the store, and tells the listener of all that the description leaves out. */
    StoreLayout layout(CopyListener listener);

    /** False if others may change its rows meanwhile, so that a copy cannot be compared with it. */
    default boolean isSteady() {
        return true;
    }

    long count(TableLayout table);

    /**
     * Reads the rows in their order of insertion, each in stored form, and holds only a few at a time.
     *
     * @throws RefusedValueException for a value that has no stored form
     */
    void forEachRow(TableLayout table, Consumer<@Nullable Object[]> action);
}
