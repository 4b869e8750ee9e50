package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.WriteLocks;
import java.util.Collection;

/** A write transaction holds SQLite's only write lock, so plain reads are enough and no row needs a lock of its own. */
public final class SqliteWriteLocks implements WriteLocks {

    @Override
    public IdRange nextIds(Session session, TableSql table, long highestSeen) {
        long highest = Math.max(highestSeen, highestEverStored(session, table));
        if (table.counter != null) {
            highest = Math.max(highest, table.counter.lastTaken(session));
        }
        return new IdRange(highest, Long.MAX_VALUE);
    }

    private static long highestEverStored(Session session, TableSql table) {
        String id = quote(table.entity.id().columnNames().get(0));
        long stored = session.number("SELECT max(t." + id + ") FROM " + table.name + " AS t");
        if (!session.hasTable("sqlite_sequence")) {
            return stored;
        }
        long counted =
                session.number("SELECT seq FROM sqlite_sequence WHERE name = ? COLLATE NOCASE", table.entity.table());
        return Math.max(stored, counted);
    }

    @Override
    public void lockRows(Session session, TableSql table, Collection<Object> keys) {}

    @Override
    public void lockRow(Session session, TableSql table, Object key) {}

    /** SQLite undoes only the statement that failed, so there is no need for a savepoint. */
    @Override
    public void attempt(Session session, Runnable write) {
        write.run();
    }
}
