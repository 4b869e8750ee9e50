package io.modelstore.schema.internal.postgres;

import io.modelstore.connection.internal.Session;
import java.util.function.BooleanSupplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** The advisory lock under which one process at a time changes a schema. It lasts until its transaction ends. */
public final class SchemaLock {
    /** The first half of the lock's key. The schema gives the second. */
    private static final int SCHEMA_CHANGES = 0x4d53_5343;

    private static final String KEY = "(" + SCHEMA_CHANGES + ", hashtext(current_schema()))";
    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");

    private SchemaLock() {}

    /** Waits longer than other locks are waited for, since the holder may be converting a large table. */
    public static void take(Session session) {
        if (session.number("SELECT pg_try_advisory_xact_lock" + KEY + "::integer") == 1) {
            return;
        }

        LOG.info("Waiting for another transaction, which is bringing the schema up to date");
        String usual = session.text("SELECT current_setting('lock_timeout')");
        session.execute("SELECT set_config('lock_timeout', '5min', true)");
        session.execute("SELECT pg_advisory_xact_lock" + KEY);
        session.execute("SELECT set_config('lock_timeout', ?, true)", usual);
    }

    /**
     * Reads without keeping the locks that reading takes. They would hold up the lock's holder, for whom the caller may
     * be about to wait.
     */
    static boolean lookAhead(Session session, BooleanSupplier reading) {
        session.execute("SAVEPOINT _modelstore_look");
        boolean answer;
        try {
            answer = reading.getAsBoolean();
        } catch (InvalidDataAccessResourceUsageException maybeHalfway) {
            // Another process may have committed its change between two reads. Under the lock, the verdict is final.
            answer = true;
        }
        session.execute("ROLLBACK TO SAVEPOINT _modelstore_look");
        session.execute("RELEASE SAVEPOINT _modelstore_look");
        return answer;
    }
}
