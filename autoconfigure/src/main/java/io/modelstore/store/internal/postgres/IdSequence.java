package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.store.internal.sql.TableSql;
import java.util.List;
import java.util.Optional;

/**
 * The sequence behind a table's integer id.
 *
 * @param oid its number in the catalog
 * @param first the first id that it gives
 * @param last the last
 */
record IdSequence(long oid, long first, long last) {

    private static final String FIND = """
            SELECT s.seqrelid::bigint, s.seqstart, s.seqmax FROM pg_attribute AS a
            JOIN pg_sequence AS s ON s.seqrelid =
                coalesce(pg_get_serial_sequence(a.attrelid::regclass::text, a.attname), ?::text)::regclass
            WHERE a.attrelid = to_regclass(?::text) AND a.attname = ?::name AND s.seqincrement > 0
                AND has_sequence_privilege(s.seqrelid, 'UPDATE') AND has_sequence_privilege(s.seqrelid, 'SELECT, USAGE')""";

    private static final String LAST_GIVEN = "coalesce(pg_sequence_last_value(?::bigint::regclass), ?::bigint)";

    private static final String RAISE =
            "CASE WHEN ?::bigint > " + LAST_GIVEN + " THEN setval(?::bigint::regclass, ?::bigint) END";

    /** Nothing if the id has none, or none that we may move. */
    static Optional<IdSequence> of(PostgresSession session, TableSql table) {
        return session
                .list(
                        FIND,
                        row -> new IdSequence(row.getLong(1), row.getLong(2), row.getLong(3)),
                        table.entity.legacySequence(),
                        quote(PostgresNames.physical(table.entity.table())),
                        PostgresNames.physical(table.entity.id().columnNames().get(0)))
                .stream()
                .findFirst();
    }

    static String highestIdOf(TableSql table) {
        return "(SELECT max(" + quote(table.entity.id().columnNames().get(0)) + ") FROM " + table.name + ")";
    }

    /** Keeps it from giving this id, or a lower one. */
    void raiseTo(PostgresSession session, long id) {
        long reachable = Math.min(id, last);
        session.callWithNext(RAISE, reachable, oid, first - 1, oid, reachable);
    }

    private void raiseTo(PostgresSession session, String expression, long argument) {
        session.executeWithNext(
                "SELECT setval(?::bigint::regclass, id) FROM least(" + expression + ", ?::bigint) AS id WHERE id > "
                        + LAST_GIVEN,
                oid,
                argument,
                last,
                oid,
                first - 1);
    }

    /** Up to so many ids, in ascending order. They pass those that other programs have stored without the sequence. */
    List<Long> take(PostgresSession session, TableSql table, long highestSeen, int count) {
        raiseTo(session, "greatest(" + highestIdOf(table) + ", ?::bigint)", highestSeen);
        return session.list(
                "SELECT nextval(?::bigint::regclass) FROM generate_series(1, least(?::bigint, ?::bigint - " + LAST_GIVEN
                        + "))",
                row -> row.getLong(1),
                oid,
                (long) count,
                last,
                oid,
                first - 1);
    }
}
