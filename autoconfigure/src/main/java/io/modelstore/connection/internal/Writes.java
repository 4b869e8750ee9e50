package io.modelstore.connection.internal;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction is known to have written. A save names its tables and keeps the foreign keys whole. Any other SQL
 * is unchecked: it may have changed any table, and broken a deferred key, which the database notices only at the commit.
 */
public final class Writes {

    private Set<String> savedTables = Set.of();
    private boolean unchecked;
    private @Nullable Runnable deferredKeyCheck;

    Writes() {}

    void markSaved(String table) {
        // Most transactions only read, and never need a set of their own.
        if (savedTables.isEmpty()) {
            savedTables = new HashSet<>();
        }
        savedTables.add(table);
    }

    void markUnchecked() {
        unchecked = true;
    }

    boolean mayInclude(String table) {
        return unchecked || savedTables.contains(table);
    }

    public boolean mayBreakDeferredKeys() {
        return unchecked;
    }

    /** From now on, has this run after each write that may have broken a deferred key. */
    public void checkEachBy(Runnable check) {
        deferredKeyCheck = check;
    }

    /** To be called after each write. */
    public void checkIfDue() {
        if (deferredKeyCheck != null && unchecked) {
            deferredKeyCheck.run();
        }
    }
}
