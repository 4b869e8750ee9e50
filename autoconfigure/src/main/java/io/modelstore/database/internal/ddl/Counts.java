package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** Row counts that triggers keep in {@code _counts}, where sqlite-utils and Datasette look for them. */
public final class Counts {

    private static final String TABLE = "_counts";

    private final Session session;
    private final Catalog catalog;

    public Counts(Session session) {
        this.session = session;
        this.catalog = new Catalog(session);
    }

    boolean isEnabled(String table) {
        return catalog.sql("trigger", table + "_counts_insert") != null
                && catalog.sql("trigger", table + "_counts_delete") != null;
    }

    public void enableAll() {
        catalog.ordinaryTables().stream()
                .filter(table -> !table.equals(TABLE) && !table.startsWith("_modelstore_"))
                .forEach(this::enable);
    }

    public void enable(String name) {
        String table = catalog.table(name);
        session.schemaChanged();
        session.execute("CREATE TABLE IF NOT EXISTS _counts (\"table\" TEXT PRIMARY KEY, count INTEGER DEFAULT 0)");
        createTrigger(table, "insert", "count + 1");
        createTrigger(table, "delete", "count - 1");
        session.update("INSERT OR REPLACE INTO _counts SELECT ?, count(*) FROM " + quote(table), table);
    }

    private void createTrigger(String table, String event, String newCount) {
        session.execute("CREATE TRIGGER IF NOT EXISTS " + quote(table + "_counts_" + event)
                + " AFTER " + event.toUpperCase(Locale.ROOT) + " ON " + quote(table)
                + " BEGIN UPDATE _counts SET count = " + newCount + " WHERE \"table\" = " + SqlText.literal(table)
                + "; END");
    }

    void disable(String table) {
        if (isEnabled(table) && session.hasTable(TABLE)) {
            session.execute("DROP TRIGGER " + quote(table + "_counts_insert"));
            session.execute("DROP TRIGGER " + quote(table + "_counts_delete"));
            session.update("DELETE FROM _counts WHERE \"table\" = ? COLLATE NOCASE", table);
        }
    }

    public void reset() {
        if (session.hasTable(TABLE)) {
            session.update("DELETE FROM _counts");
        }
        catalog.names("table").stream().filter(this::isEnabled).forEach(this::enable);
    }

    public Map<String, Long> all() {
        Map<String, Long> counts = new LinkedHashMap<>();
        if (session.hasTable(TABLE)) {
            session.forEachRow(
                    "SELECT \"table\", count FROM _counts ORDER BY 1",
                    Session.NO_ARGUMENTS,
                    row -> counts.put(row.getString(1), row.getLong(2)));
        }
        return counts;
    }
}
