package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.TableSql;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Locks the rows of one table. A row that does not exist cannot be locked, so an advisory lock on the hash of its key
 * stands in for it. Whoever has waited for that locks the row again, since it may exist by then.
 */
final class RowLocks {

    /** The server has room for only some thousand locks. Beyond this, one lock covers all missing keys of a table. */
    private static final int MOST_KEY_LOCKS = 128;

    /** The weakest lock that stops other writers. It lets them add rows that refer to this one. */
    private static final String LOCK = " FOR NO KEY UPDATE";

    private final TableSql table;
    private final String lockOne;
    private final String lockKeyIfMissing;
    private final String lockTableIfMissing;
    private final String lockMany;
    private final String lockKeys;
    private final String lockTable;

    RowLocks(TableSql table) {
        this.table = table;
        String shareTable = "SELECT pg_advisory_xact_lock_shared(" + keyOfTable(table) + ")";
        String lockKey = ", pg_advisory_xact_lock(" + oidOf(table) + "::integer, ";
        this.lockTable = "SELECT pg_advisory_xact_lock(" + keyOfTable(table) + ")";
        this.lockOne = "SELECT FROM " + table.name + " WHERE " + table.keyEquals + LOCK;
        this.lockKeyIfMissing = shareTable + lockKey + "?::integer) WHERE NOT EXISTS (" + lockOne + ")";
        this.lockTableIfMissing = lockTable + " WHERE NOT EXISTS (" + lockOne + ")";
        this.lockKeys = shareTable + lockKey + "hash) FROM unnest(?::integer[]) AS hash";

        List<String> id = table.entity.id().columnNames();
        KeyLists lists = table.dialect().keyLists().of(table.entity.id());
        // In the order of the keys, so that two who want the same rows cannot each hold some.
        this.lockMany = "SELECT " + lists.index() + lists.from(table.entity.table(), id) + " JOIN " + table.name
                + " AS t ON " + lists.matches(id) + " ORDER BY " + qualifyAll("t", id) + LOCK + " OF t";
    }

    private static String oidOf(TableSql table) {
        return literal(quote(PostgresNames.physical(table.entity.table()))) + "::regclass::oid";
    }

    /** The key of the lock on all ids that a table lacks. Its upper half keeps it apart from the application's. */
    static String keyOfTable(TableSql table) {
        return "(1297304395::bigint << 32) | " + oidOf(table) + "::bigint";
    }

    /** It costs no round trip, and so does not learn whether the row exists. */
    void lockOne(PostgresSession session, Object key) {
        Object[] parts = table.entity.id().arguments(key);
        if (session.countKeyLocks(1) > MOST_KEY_LOCKS) {
            session.executeWithNext(lockTableIfMissing, parts);
        } else {
            Object[] hashAndParts = new Object[parts.length + 1];
            hashAndParts[0] = hashOf(key);
            System.arraycopy(parts, 0, hashAndParts, 1, parts.length);
            session.executeWithNext(lockKeyIfMissing, hashAndParts);
        }
        session.executeWithNext(lockOne, parts);
    }

    void lockAll(PostgresSession session, List<Object> keys) {
        Object[] list = {table.keys.argument(keys)};
        BitSet found = new BitSet(keys.size());
        session.forEachRow(lockMany, list, row -> found.set(row.getInt(1)));
        int missing = keys.size() - found.cardinality();
        if (missing == 0) {
            return;
        }
        if (session.countKeyLocks(missing) > MOST_KEY_LOCKS) {
            session.executeWithNext(lockTable);
        } else {
            String hashes = IntStream.range(0, keys.size())
                    .filter(index -> !found.get(index))
                    .map(index -> hashOf(keys.get(index)))
                    .sorted()
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining(",", "{", "}"));
            session.executeWithNext(lockKeys, hashes);
        }
        session.executeWithNext(lockMany, list);
    }

    /** The same in every JVM, as the hash codes of numbers, strings and bytes are. */
    private int hashOf(Object key) {
        return Arrays.deepHashCode(table.entity.id().arguments(key));
    }
}
