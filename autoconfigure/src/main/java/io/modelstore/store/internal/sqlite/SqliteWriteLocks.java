package io.modelstore.store.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.WriteLocks;

/** A write transaction holds SQLite's only write lock, so plain reads are enough. */
public final class SqliteWriteLocks implements WriteLocks {

    @Override
    public long highestId(Session session, EntityType entity) {
        String id = quote(entity.id().columnNames().get(0));
        long stored = session.number("SELECT max(t." + id + ") FROM " + quote(entity.table()) + " AS t");
        if (!session.hasTable("sqlite_sequence")) {
            return stored;
        }
        long counted = session.number("SELECT seq FROM sqlite_sequence WHERE name = ? COLLATE NOCASE", entity.table());
        return Math.max(stored, counted);
    }
}
