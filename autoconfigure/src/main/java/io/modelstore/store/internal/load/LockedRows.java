package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a query's rows for a transaction that locks what it reads. */
final class LockedRows {

    private LockedRows() {}

    /**
     * Rows may change, or stop matching, while their lock is waited for. So the query runs again until it finds only rows
     * that were locked before it began.
     */
    static List<@Nullable Object[]> select(
            Session session,
            TableSql table,
            String sql,
            @Nullable Object[] arguments,
            Session.Extractor<@Nullable Object[]> rowReader) {
        Set<Object> locked = new HashSet<>();
        while (true) {
            List<@Nullable Object[]> rows = session.list(sql, rowReader, arguments);
            List<Object> unlocked = new ArrayList<>();
            for (@Nullable Object[] row : rows) {
                Object key = table.entity.id().gather(row, 0);
                if (key != null && locked.add(key)) {
                    unlocked.add(key);
                }
            }
            if (unlocked.isEmpty()) {
                return rows;
            }
            table.locks().lockRows(session, table, unlocked);
        }
    }
}
