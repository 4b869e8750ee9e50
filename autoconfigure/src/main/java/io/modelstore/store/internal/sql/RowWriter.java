package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes stored values to one model's table. */
public interface RowWriter {

    /** Inserts each row, or updates the one that has its key. Of two rows with one key, the later stands. */
    void upsert(Session session, List<@Nullable Object[]> rows);

    /** Sets some columns of one row, by their index. */
    void update(Session session, Object key, Map<Integer, @Nullable Object> values);
}
