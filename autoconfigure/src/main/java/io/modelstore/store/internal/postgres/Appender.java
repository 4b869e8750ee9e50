package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DuplicateKeyException;

/**
 * Adds rows whose integer ids lie above all that their table has. A plain INSERT takes the server a third less time than
 * one with ON CONFLICT, and no more than COPY. If it meets a taken key after all, it is undone.
 */
final class Appender {

    /** Fewer do not make up for the round trip that asks for the highest id. */
    private static final int FEWEST_ROWS = 200;

    private final EntityType entity;
    private final GivenRows given;
    private final GivenRows.Statement insert;
    private final String selectHighest;

    Appender(EntityType entity, GivenRows given, GivenRows.Statement insert) {
        this.entity = entity;
        this.given = given;
        this.insert = insert;
        this.selectHighest =
                "SELECT max(" + quote(entity.id().columnNames().get(0)) + ") FROM " + quote(entity.table());
    }

    /** Tells whether it has written the rows. If not, the caller must. */
    boolean append(PostgresSession session, List<@Nullable Object[]> rows) {
        Map<String, Long> highestIds = session.highestIds();
        boolean worthIt = rows.size() >= FEWEST_ROWS && !session.holdsWritesBack();
        Long highest = highestIds.get(entity.table());
        if (highest == null) {
            if (!worthIt) {
                return false;
            }
            highest = session.number(selectHighest);
        }

        long lowestGiven = Long.MAX_VALUE;
        long highestGiven = Long.MIN_VALUE;
        for (@Nullable Object[] row : rows) {
            long id = ((Number) requireNonNull(row[0])).longValue();
            lowestGiven = Math.min(lowestGiven, id);
            highestGiven = Math.max(highestGiven, id);
        }
        highestIds.put(entity.table(), Math.max(highest, highestGiven));
        if (!worthIt || lowestGiven <= highest) {
            return false;
        }

        try {
            session.attempt(() -> given.run(session, insert, rows));
            return true;
        } catch (DuplicateKeyException taken) {
            // Another writer may be adding the next rows too.
            highestIds.put(entity.table(), Long.MAX_VALUE);
            return false;
        }
    }
}
