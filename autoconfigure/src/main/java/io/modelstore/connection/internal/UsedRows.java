package io.modelstore.connection.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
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

    /** Reads that are not yet in {@link #byTable}. Most transactions end before anyone asks for them. */
    private final List<Read> unsorted = new ArrayList<>();

    private int read;
    private int written;

    private record Read(String table, Object key) {}

    public void noteRead(String table, Object key) {
        if (read < MOST) {
            unsorted.add(new Read(table, key));
            if (read + unsorted.size() == MOST) {
                sortReads();
            }
        }
    }

    private void sortReads() {
        for (Read row : unsorted) {
            if (add(row.table, row.key)) {
                read++;
            }
        }
        unsorted.clear();
    }

    /** For a row that is inserted, updated or deleted. */
    public void noteWritten(String table, Object key) {
        sortReads();
        if (written < MOST && add(table, key)) {
            written++;
        }
    }

    private boolean add(String table, Object key) {
        return byTable.computeIfAbsent(table, first -> new LinkedHashSet<>()).add(key);
    }

    /** In stored form, by the name of their table. */
    public Map<String, Set<Object>> keys() {
        sortReads();
        return byTable;
    }

    /** Whether further rows may have gone unnoted. */
    public boolean isFull() {
        return read == MOST || written == MOST;
    }
}
