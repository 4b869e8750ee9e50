package io.modelstore.store.internal.copy.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.postgres.Extra.Kind;
import java.util.EnumSet;
import java.util.Set;

/** Names what the current schema has beside its tables, columns, keys and indexes. A file gets none of it. */
final class ServerObjects {

    private static final String ALL = """
            WITH here AS (SELECT oid FROM pg_namespace WHERE nspname = current_schema()),
              own AS (SELECT c.oid, c.relname, c.relkind, c.relispartition FROM pg_class AS c WHERE %s),
              of_extensions AS (SELECT classid, objid FROM pg_depend WHERE deptype = 'e')
            SELECT 'the view ' || relname FROM own WHERE relkind IN ('v', 'm')
            UNION ALL SELECT 'the foreign table ' || relname FROM own WHERE relkind = 'f'
            UNION ALL SELECT 'the partitions of ' || relname || ', which becomes one table' FROM own WHERE relkind = 'p'
            UNION ALL SELECT 'the inheritance of ' || relname || ', whose rows its parent gets too' FROM own
              WHERE relkind = 'r' AND NOT relispartition AND oid IN (SELECT inhrelid FROM pg_inherits)
            UNION ALL SELECT 'the sequence ' || relname FROM own WHERE relkind = 'S' AND NOT EXISTS (
              SELECT 1 FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = own.oid AND deptype IN ('a', 'i'))
            UNION ALL SELECT 'the trigger ' || tgname FROM own JOIN pg_trigger ON tgrelid = own.oid WHERE NOT tgisinternal
            UNION ALL SELECT 'the rule ' || rulename FROM own JOIN pg_rewrite ON ev_class = own.oid
              WHERE rulename <> '_RETURN'
            UNION ALL SELECT 'the policy ' || polname FROM own JOIN pg_policy ON polrelid = own.oid
            UNION ALL SELECT 'the constraint ' || conname FROM own JOIN pg_constraint ON conrelid = own.oid
              WHERE contype IN ('c', 'x')
            UNION ALL SELECT 'the collation of ' || relname || '.' || attname FROM own
              JOIN pg_attribute ON attrelid = own.oid JOIN pg_collation AS k ON k.oid = attcollation
              WHERE relkind IN ('r', 'p') AND NOT attisdropped AND collname NOT IN ('default', 'C', 'POSIX')
            UNION ALL SELECT 'the function ' || proname FROM pg_proc AS p
              WHERE pronamespace IN (TABLE here) AND NOT starts_with(proname, '_modelstore_')
              AND ('pg_proc'::regclass::oid, p.oid) NOT IN (TABLE of_extensions)
            UNION ALL SELECT 'the type ' || typname FROM pg_type AS t
              WHERE typnamespace IN (TABLE here) AND typtype IN ('d', 'e')
              AND ('pg_type'::regclass::oid, t.oid) NOT IN (TABLE of_extensions)""".formatted(ServerLayout.IS_USERS);

    /** The other kinds are copied, or named by the query above or with their table's layout. */
    private static final Set<Kind> OF_NO_USE_IN_A_FILE =
            EnumSet.of(Kind.SPECIAL_INDEX, Kind.NAME, Kind.SETTING, Kind.ROW_SECURITY, Kind.OWNER);

    private ServerObjects() {}

    static void report(Session session, CopyListener listener) {
        session.list(ALL, row -> row.getString(1)).forEach(listener::omitted);
        for (Extra extra : Extra.readAll(session)) {
            if (extra.kind() == Kind.COMMENT && !extra.isOurNote()) {
                listener.omitted(extra.what());
            } else if (OF_NO_USE_IN_A_FILE.contains(extra.kind())) {
                listener.leftBehind(extra.what());
            }
        }
        Grants.readAll(session).values().stream()
                .filter(grants -> !grants.isUsual())
                .forEach(grants -> listener.leftBehind(grants.what()));
    }
}
