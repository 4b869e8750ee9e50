package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/**
 * A foreign key as PostgreSQL's catalog lists it, with the server's names.
 *
 * @param tableSql the table that has it, as SQL, which may name another schema
 * @param definition what follows its name in ADD CONSTRAINT
 * @param restricts whether it refuses the delete of a row that is referred to
 * @param local whether its table is in the current schema
 */
public record CatalogKey(
        String name,
        String table,
        String tableSql,
        List<String> columns,
        List<String> targetColumns,
        String definition,
        boolean deferrable,
        boolean restricts,
        boolean local) {

    private static final String KEYS = """
            SELECT k.conname::text, c.relname::text, c.oid::regclass::text,
                ARRAY(SELECT a.attname::text FROM unnest(k.conkey) WITH ORDINALITY AS p (number, place)
                    JOIN pg_attribute AS a ON a.attrelid = k.conrelid AND a.attnum = p.number ORDER BY p.place),
                ARRAY(SELECT a.attname::text FROM unnest(k.confkey) WITH ORDINALITY AS p (number, place)
                    JOIN pg_attribute AS a ON a.attrelid = k.confrelid AND a.attnum = p.number ORDER BY p.place),
                pg_get_constraintdef(k.oid), k.condeferrable, k.confdeltype IN ('a', 'r'), n.nspname = current_schema()
            FROM pg_constraint AS k JOIN pg_class AS c ON c.oid = k.conrelid
            JOIN pg_namespace AS n ON n.oid = c.relnamespace
            WHERE k.contype = 'f' AND k.conparentid = 0 AND""";

    /** The keys, of any table, that refer to this one. */
    public static List<CatalogKey> to(Session session, CatalogTable table) {
        return session.list(KEYS + " k.confrelid = ?::bigint::oid ORDER BY k.oid", CatalogKey::read, table.oid());
    }

    /** The table's own keys. */
    public static List<CatalogKey> of(Session session, CatalogTable table) {
        return session.list(KEYS + " k.conrelid = ?::bigint::oid ORDER BY k.oid", CatalogKey::read, table.oid());
    }

    private static CatalogKey read(ResultSet row) throws SQLException {
        return new CatalogKey(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                CatalogTable.texts(row, 4),
                CatalogTable.texts(row, 5),
                row.getString(6),
                row.getBoolean(7),
                row.getBoolean(8),
                row.getBoolean(9));
    }

    public void drop(Session session) {
        session.execute("ALTER TABLE " + tableSql + " DROP CONSTRAINT " + quote(name));
    }

    /** Adds it again after {@link #drop}, which checks every row. */
    public void restore(Session session) {
        session.execute("ALTER TABLE " + tableSql + " ADD CONSTRAINT " + quote(name) + " " + definition);
    }
}
