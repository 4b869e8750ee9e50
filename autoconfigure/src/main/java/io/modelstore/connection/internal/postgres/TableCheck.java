package io.modelstore.connection.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import java.util.Map;
import java.util.Optional;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DataAccessException;

/**
 * Statements that go in front of a call's first one, in its round trip, and fail if another instance has changed the
 * call's tables. Each table has a <em>mark</em>, an object in the catalog that such a change drops.
 */
public final class TableCheck {

    private static final String REWRITTEN = "_modelstore_rewritten_";

    /** The server locks the table, which waits for a change and holds off the next, and then looks up the mark. */
    private static final String HAS_MARK = "SELECT %s::regclass FROM %s WHERE false";

    /** Fails, on a name that nothing has, if the snapshot knows neither the table's present file nor its mark. */
    private static final String IS_IN_SNAPSHOT = """
            SELECT (%1$s || substr(relname, 1, 0))::regclass FROM pg_class
            WHERE current_setting('transaction_isolation') <> 'read committed'
            AND (oid = %3$s::regclass OR relname = %2$s AND relnamespace = to_regnamespace(quote_ident(current_schema())))
            AND relfilenode <> pg_relation_filenode(%3$s::regclass)
            AND NOT EXISTS (SELECT FROM pg_class WHERE oid = %4$s::regclass)""";

    /** A check belongs to one session. */
    long lastSent = System.nanoTime();

    private final Map<String, String> marks;
    private final String marksSql;
    private final String snapshotSql;

    /** @param marks by their tables; at least one */
    public TableCheck(Map<String, String> marks) {
        this.marks = marks;
        this.marksSql = marks.entrySet().stream()
                .map(mark -> HAS_MARK.formatted(literal(mark.getValue()), quote(physical(mark.getKey()))))
                .collect(joining(" UNION ALL "));
        this.snapshotSql = marks.entrySet().stream()
                .map(mark -> isInSnapshot(physical(mark.getKey()), mark.getValue()))
                .collect(joining(" UNION ALL "));
    }

    private static String isInSnapshot(String table, String mark) {
        return IS_IN_SNAPSHOT.formatted(literal(REWRITTEN), literal(table), literal(quote(table)), literal(mark));
    }

    /** The refusal of a call whose class no longer fits this table. */
    public static SchemaMismatchException changedByAnother(String table) {
        return new SchemaMismatchException(
                "Another instance has changed the table " + table + " for its own version of the class, and this"
                        + " instance would misread it. The call has changed nothing.",
                "Replace this instance with one of that version. To go back to this version instead, stop the others"
                        + " and restart this one with modelstore.roll-back=true.");
    }

    void addTo(Pipeline pipeline, boolean mayHaveOlderSnapshot) {
        pipeline.addCheck(marksSql);
        if (mayHaveOlderSnapshot) {
            pipeline.addCheck(snapshotSql);
        }
    }

    /** What it means that the server lacks this name, if the name is one of this check's. */
    Optional<DataAccessException> explain(String missingName) {
        if (missingName.equals(REWRITTEN)) {
            return Optional.of(new ConcurrencyFailureException("One of the tables " + marks.keySet()
                    + " was written anew after this transaction began, so it cannot see the rows. Run it again."));
        }
        return marks.entrySet().stream()
                .filter(mark -> missingName.equals(mark.getValue()) || missingName.equals(physical(mark.getKey())))
                .findFirst()
                .map(mark -> changedByAnother(mark.getKey()));
    }
}
