package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;

import io.modelstore.connection.internal.Session;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import tools.jackson.databind.json.JsonMapper;

/**
 * The versions that one table has had before its present one, by which an older class is told from a newer. Each is the
 * comment on an empty composite type, which any role may read and no copy takes along.
 */
final class EarlierVersions {

    static final String PREFIX = "_modelstore_earlier_";

    private static final int MOST_KEPT = 20;

    private static final String SELECT = """
            SELECT c.relname::text, d.description FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace
            JOIN pg_description AS d ON d.objoid = c.reltype AND d.classoid = 'pg_type'::regclass
            WHERE n.nspname = current_schema() AND c.relkind = 'c' AND c.relname >= ?::name AND c.relname < ?::name
            ORDER BY c.relname""";

    /** A version, and the name of the type that keeps it. The name ends in the version's number. */
    record Entry(String type, TableVersion version) {}

    private final Session session;
    private final String table;
    private final String prefix;

    /** The oldest first. */
    private final List<Entry> entries;

    EarlierVersions(Session session, String table) {
        this.session = session;
        this.table = table;
        this.prefix = PREFIX + ShapeMarks.keyOf(table) + "_";
        this.entries = session.list(
                SELECT,
                row -> new Entry(row.getString(1), JsonMapper.shared().readValue(row.getString(2), TableVersion.class)),
                prefix,
                prefix + "~");
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    Optional<Entry> withClassOf(TableVersion wanted) {
        return entries.stream()
                .filter(entry -> entry.version.hasSameClassAs(wanted))
                .findFirst();
    }

    /** Adds the table's present version, which is about to change. Empty if it has no record. */
    Optional<Entry> addPresent() {
        return TableVersion.ofTable(session, table)
                .map(present -> withClassOf(present).orElseGet(() -> add(present)));
    }

    private Entry add(TableVersion version) {
        String type = prefix + String.format(Locale.ROOT, "%09d", lastNumber() + 1);
        session.execute("CREATE TYPE " + type + " AS ()");
        session.execute(
                "COMMENT ON TYPE " + type + " IS " + literal(JsonMapper.shared().writeValueAsString(version)));
        drop(entries.subList(0, Math.max(0, entries.size() + 1 - MOST_KEPT)));
        return new Entry(type, version);
    }

    /** A type that has lost its comment still has its name. */
    private int lastNumber() {
        return ShapeMarks.startingWith(session, prefix).stream()
                .mapToInt(type -> Integer.parseInt(type.substring(prefix.length())))
                .max()
                .orElse(0);
    }

    /** For a table that has this version again. Those that followed it count as new if they return. */
    void dropFrom(Entry present) {
        drop(entries.subList(entries.indexOf(present), entries.size()));
    }

    private void drop(List<Entry> dropped) {
        dropped.forEach(entry -> session.execute("DROP TYPE " + entry.type));
    }
}
