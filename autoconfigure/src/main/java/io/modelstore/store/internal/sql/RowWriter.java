package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes stored values to one model's table. */
public interface RowWriter {

    /** Inserts each row, or updates the one that has its key. Of two rows with one key, the later stands. */
    void upsert(Session session, List<@Nullable Object[]> rows);

    /**
     * The same, where the rows at the marked places have keys that the table lacked. If another writer has taken one
     * since, this fails. An engine with one writer need not tell them from the others.
     */
    default void upsert(Session session, List<@Nullable Object[]> rows, BitSet newRows) {
        upsert(session, rows);
    }

    /** Sets some columns of one row, by their index. */
    void update(Session session, Object key, Map<Integer, @Nullable Object> values);

    /** Sets the same columns in several rows, which are given by key. */
    default void updateAll(Session session, List<Integer> columns, Map<Object, Map<Integer, @Nullable Object>> rows) {
        rows.forEach((key, values) -> update(session, key, values));
    }

    /** Refuses a row whose key the engine could not even look for. Other values are refused when they are written. */
    default void requireStorableKey(@Nullable Object[] row) {}

    /** A number that no row is likely to have in this column: the large random one, if the column can hold it. */
    default Object placeholder(int column, long random) {
        return random;
    }
}
