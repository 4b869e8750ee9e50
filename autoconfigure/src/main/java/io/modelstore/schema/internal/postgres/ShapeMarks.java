package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.DigestUtils;

/**
 * Keeps an empty composite type, a <em>mark</em>, for each record under which a table may still be used. A prepared
 * statement that names one costs next to nothing while it is there, and fails once it is gone.
 */
public final class ShapeMarks {
    private static final String PREFIX = "_modelstore_shape_";

    private static final String NAMES = """
            SELECT c.relname::text FROM pg_class AS c JOIN pg_namespace AS n ON n.oid = c.relnamespace
            WHERE n.nspname = current_schema() AND c.relkind = 'c' AND c.relname >= ?::name AND c.relname < ?::name""";

    private static final String OTHER_OWNER = """
            SELECT relowner::regrole::text FROM pg_class
            WHERE oid = to_regclass(?::text) AND pg_get_userbyid(relowner) <> current_user""";

    private ShapeMarks() {}

    /** The mark of this record of a table, or null if there is none. */
    static @Nullable String find(Session session, String table, List<StoredField> record) {
        return startingWith(session, nameOf(table, record)).stream().findFirst().orElse(null);
    }

    /** Unlike {@link #find}, this looks past the transaction's snapshot. */
    static boolean existsNow(Session session, String table, List<StoredField> record) {
        return session.text("SELECT to_regclass(?::text)::text", nameOf(table, record)) != null;
    }

    /** Marks the table's present record, if it has one. */
    static void add(Session session, String table) {
        List<StoredField> record = TableRecords.load(session, table);
        if (record != null && find(session, table, record) == null) {
            session.execute("CREATE TYPE " + nameOf(table, record) + " AS ()");
        }
    }

    /** Stops the instances that use the table as it was. The lock waits for those that have passed their check. */
    static void drop(Session session, String table) {
        List<String> marks = startingWith(session, prefixOf(table));
        if (!marks.isEmpty() && session.hasTable(table)) {
            session.execute(
                    "LOCK TABLE " + quote(CatalogTable.of(session, table).name()));
        }
        marks.forEach(mark -> session.execute("DROP TYPE " + mark));
    }

    /** For tables that have all been replaced, and so have no earlier versions either. */
    public static void renewAll(Session session) {
        for (String prefix : List.of(PREFIX, EarlierVersions.PREFIX)) {
            startingWith(session, prefix).forEach(type -> session.execute("DROP TYPE " + type));
        }
        TableRecords.loadAll(session).forEach((table, record) -> {
            add(session, table);
            // The role that changes the table must be able to drop its mark.
            String owner = session.text(OTHER_OWNER, quote(PostgresNames.physical(table)));
            if (owner != null) {
                session.execute("ALTER TYPE " + nameOf(table, record) + " OWNER TO " + owner);
            }
        });
    }

    static List<String> startingWith(Session session, String prefix) {
        return session.list(NAMES, row -> row.getString(1), prefix, prefix + "~");
    }

    private static String nameOf(String table, List<StoredField> record) {
        return prefixOf(table) + hash(TableRecords.toJson(record));
    }

    private static String prefixOf(String table) {
        return PREFIX + keyOf(table) + "_";
    }

    /** What stands for a table in the name of a type. */
    static String keyOf(String table) {
        return hash(fold(table));
    }

    private static String hash(String text) {
        return DigestUtils.md5DigestAsHex(text.getBytes(UTF_8)).substring(0, 16);
    }
}
