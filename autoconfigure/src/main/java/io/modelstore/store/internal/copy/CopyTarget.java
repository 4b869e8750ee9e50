package io.modelstore.store.internal.copy;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a store is copied to. Nobody sees its changes before its owner commits or publishes them. */
public interface CopyTarget {

    /** The rows of one table, which can be read more than once. */
    @FunctionalInterface
    interface Rows {
        void forEach(Consumer<@Nullable Object[]> action);
    }

    /** The rows that a table has been given, as they are read back. */
    @FunctionalInterface
    interface Copies {
        /** The copy of the source's next row, or null if there is none. */
        @Nullable
        Object @Nullable [] of(@Nullable Object[] original);
    }

    /** Makes the tables, empty. */
    void create(StoreLayout layout, CopyListener listener);

    /**
     * Fills a table.
     *
     * @throws RefusedValueException for a value that it cannot hold
     */
    void write(TableLayout table, Rows rows);

    long count(TableLayout table);

    void readBack(TableLayout table, Consumer<Copies> comparison);

    /** Whether two different stored forms mean one value in this column. */
    default boolean meansTheSame(TableLayout table, int column, Object original, Object copy) {
        return false;
    }

    /** Adds the keys, indexes and counters, which is quicker once the rows are there. */
    void finish(StoreLayout layout, CopyListener listener);
}
