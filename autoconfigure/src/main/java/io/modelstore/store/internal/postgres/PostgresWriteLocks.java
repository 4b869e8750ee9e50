package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.WriteLocks;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Row locks and sequences. When writers take turns, no row needs a lock of its own. */
public final class PostgresWriteLocks implements WriteLocks {

    private final Map<String, IdSupply> supplies = new ConcurrentHashMap<>();
    private final Map<TableSql, RowLocks> rowLocks = new ConcurrentHashMap<>();

    @Override
    public IdRange nextIds(Session session, TableSql table, long highestSeen) {
        return supplyOf(table).next((PostgresSession) session, table, highestSeen);
    }

    @Override
    public void noteIds(Session session, TableSql table, List<@Nullable Object[]> rows) {
        if (!table.entity.id().isInteger()) {
            return;
        }
        long highest = 0;
        for (@Nullable Object[] row : rows) {
            if (row[0] instanceof Long id) {
                highest = Math.max(highest, id);
            }
        }
        supplyOf(table).pass((PostgresSession) session, table, highest);
    }

    private IdSupply supplyOf(TableSql table) {
        return supplies.computeIfAbsent(table.folded, name -> new IdSupply());
    }

    @Override
    public void lockRows(Session session, TableSql table, Collection<Object> keys) {
        if (keys.size() == 1) {
            lockRow(session, table, keys.iterator().next());
        } else if (session.locksReads() && !keys.isEmpty()) {
            rowLocks.computeIfAbsent(table, RowLocks::new).lockAll((PostgresSession) session, List.copyOf(keys));
        }
    }

    @Override
    public void lockRow(Session session, TableSql table, Object key) {
        if (session.locksReads()) {
            rowLocks.computeIfAbsent(table, RowLocks::new).lockOne((PostgresSession) session, key);
        }
    }

    @Override
    public void attempt(Session session, Runnable write) {
        ((PostgresSession) session).attemptWrite(write);
    }

    @Override
    public String lockingClause(Session session, TableSql table) {
        return session.locksReads() ? " FOR NO KEY UPDATE OF " + table.name : "";
    }
}
