package io.modelstore.connection.internal;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * The keys of the rows that a transaction has loaded or written, for a snapshot that cannot hold the whole database.
 * The two kinds are bounded apart, so that a large read leaves room for the writes after it.
 */
public final class UsedRows {

    /** Of each kind. */
    public static final int MOST = 10_000;

    private final Map<String, Set<Object>> byTable = new LinkedHashMap<>();
    private int read;
    private int written;

    public void noteRead(String table, Object key) {
        if (read < MOST && add(table, key)) {
            read++;
        }
    }

    /** For a row that is inserted, updated or deleted. */
    public void noteWritten(String table, Object key) {
        if (written < MOST && add(table, key)) {
            written++;
        }
    }

    private boolean add(String table, Object key) {
        return byTable.computeIfAbsent(table, first -> new LinkedHashSet<>()).add(key);
    }

    /** In stored form, by the name of their table. */
    public Map<String, Set<Object>> keys() {
        return byTable;
    }

    /** Whether further rows may have gone unnoted. */
    public boolean isFull() {
        return read == MOST || written == MOST;
    }
}
