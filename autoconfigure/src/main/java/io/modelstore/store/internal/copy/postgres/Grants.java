package io.modelstore.store.internal.copy.postgres;

import io.modelstore.connection.internal.Session;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Who may do what with a table, with one of its columns, or with a column's counter.
 *
 * @param table the server's name of the table
 * @param what words that tell it from all others, such as "the grants on Order.total"
 * @param object the table or sequence, as SQL
 * @param isUsual whether its owner has all rights, and nobody else any
 */
record Grants(String table, String what, String object, boolean isUsual, List<Grant> grants) {

    /** All three parts are SQL. */
    record Grant(String privilege, String role, String option) {}

    /** A table comes before its columns, since revoking from it also revokes from them. */
    private static final String SELECT = """
            WITH t AS (SELECT c.* FROM pg_class AS c WHERE %s AND relkind IN ('r', 'p') AND NOT relispartition),
              col AS (SELECT a.*, relname FROM t JOIN pg_attribute AS a ON attrelid = t.oid
                WHERE attnum > 0 AND NOT attisdropped),
              objects (turn, of_table, label, object, columns, acl, usual_acl) AS (
                SELECT 1, relname, relname::text, 'TABLE ' || oid::regclass, '', relacl, acldefault('r', relowner) FROM t
                UNION ALL SELECT 2, relname, relname || '.' || attname, 'TABLE ' || attrelid::regclass,
                  format(' (%%I)', attname), attacl, NULL FROM col
                UNION ALL SELECT 3, col.relname, format('the counter of %%s.%%s', col.relname, attname),
                  'SEQUENCE ' || s.oid::regclass, '', s.relacl, acldefault('s', s.relowner) FROM col
                  JOIN pg_class AS s ON s.oid = pg_get_serial_sequence(attrelid::regclass::text, attname)::regclass)
            SELECT of_table::text, 'the grants on ' || label, object, coalesce(acl = usual_acl, acl IS NULL),
              privilege_type || columns,
              CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
              CASE WHEN is_grantable THEN ' WITH GRANT OPTION' ELSE '' END
            FROM objects LEFT JOIN LATERAL aclexplode(coalesce(acl, usual_acl)) WITH ORDINALITY AS g ON true
            ORDER BY turn, label, ordinality""".formatted(ServerLayout.IS_USERS);

    /** Those of the current schema's tables, by {@link #what}. */
    static Map<String, Grants> readAll(Session session) {
        Map<String, Grants> all = new LinkedHashMap<>();
        session.forEachRow(SELECT, Session.NO_ARGUMENTS, row -> {
            Grants first = new Grants(
                    row.getString(1), row.getString(2), row.getString(3), row.getBoolean(4), new ArrayList<>());
            Grants same = all.computeIfAbsent(first.what, what -> first);
            if (row.getString(5) != null) {
                same.grants.add(new Grant(row.getString(5), row.getString(6), row.getString(7)));
            }
        });
        return all;
    }

    /** The SQL that gives another object exactly these, in place of those that the schema's defaults have given it. */
    String sqlInPlaceOf(Grants present) {
        StringJoiner sql = new StringJoiner("; ");
        present.grants.stream()
                .map(Grant::role)
                .distinct()
                .forEach(role -> sql.add("REVOKE ALL ON " + present.object + " FROM " + role));
        for (Grant grant : grants) {
            sql.add("GRANT " + grant.privilege + " ON " + present.object + " TO " + grant.role + grant.option);
        }
        return sql.toString();
    }
}
