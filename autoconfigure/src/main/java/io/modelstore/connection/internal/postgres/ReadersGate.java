package io.modelstore.connection.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.READERS_GATE;

import java.sql.SQLException;
import java.util.Map;

/** What a session knows of the table that a reading transaction locks before it takes its snapshot. */
final class ReadersGate {

    static final String ENTER = "LOCK TABLE " + READERS_GATE + " IN ACCESS SHARE MODE";

    private ReadersGate() {}

    /** The gate comes with the first table of ours, so its absence is asked anew until some model is known. */
    static boolean exists(PostgresSession session) {
        Map<Object, Object> cache = session.schemaCache();
        Object known = cache.get(READERS_GATE);
        if (known == null || (known.equals(false) && cache.size() == 1)) {
            known = session.hasTable(READERS_GATE);
            cache.put(READERS_GATE, known);
        }
        return known.equals(true);
    }

    /** If a table is missing, it may be this one. */
    static void noteFailure(PostgresSession session, SQLException failure) {
        if ("42P01".equals(failure.getSQLState())) {
            session.schemaCache().remove(READERS_GATE);
        }
    }
}
