package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/**
 * Finds the broken foreign keys that would fail a commit. SQLite counts them, but its driver does not tell the count, so
 * this reads the tables that have deferred keys.
 */
final class DeferredKeys {

    private static final String BROKEN = """
            SELECT 'a row of ' || m.name || ' refers to a missing row of ' || c.parent, c.fkid, c."rowid"
            FROM sqlite_schema AS m CROSS JOIN pragma_foreign_key_check(m.name) AS c
            WHERE m.type = 'table' AND (m.sql LIKE '%DEFERRED%' OR ?)""";

    private record Broken(
            String description, int key, @Nullable String row) {}

    private DeferredKeys() {}

    static void requireWhole(Connections connections, Session writer) {
        long allDeferred = writer.number("PRAGMA defer_foreign_keys");
        if (writer.number("PRAGMA foreign_keys") == 0) {
            return;
        }
        Map<Broken, Long> broken = brokenIn(writer, allDeferred);
        if (broken.isEmpty()) {
            return;
        }
        Map<Broken, Long> before = brokenBefore(connections, allDeferred);
        broken.forEach((reference, count) -> {
            if (count > before.getOrDefault(reference, 0L)) {
                throw new DataIntegrityViolationException("Cannot commit: " + reference.description
                        + ". Remove the references to a row before deleting it, and save the target of each new one.");
            }
        });
    }

    /** Those that were broken before the transaction do not stop its commit. Only a reader can still see that state. */
    private static Map<Broken, Long> brokenBefore(Connections connections, long allDeferred) {
        if (connections.file() == null) {
            return Map.of();
        }
        return connections.readCommitted(reader -> brokenIn(reader, allDeferred));
    }

    private static Map<Broken, Long> brokenIn(Session session, long allDeferred) {
        Map<Broken, Long> counts = new LinkedHashMap<>();
        session.forEachRow(
                BROKEN,
                new Object[] {allDeferred},
                row -> counts.merge(new Broken(row.getString(1), row.getInt(2), row.getString(3)), 1L, Long::sum));
        return counts;
    }
}
