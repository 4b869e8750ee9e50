package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import java.io.File;
import java.nio.file.Path;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.DataAccessException;

/**
 * Keeps the write-ahead log bounded. SQLite starts the log over only at a moment when nobody reads it, and under steady
 * reads that moment never comes by itself. Only the thread that holds the writer calls this.
 */
final class WalKeeper {

    private static final Log LOG = LogFactory.getLog(WalKeeper.class);
    private static final long STEP_BYTES = 32L << 20;
    private static final int COMMITS_BETWEEN_LOOKS = 8;
    private static final int PATIENCE_MILLIS = 500;

    private static final int ATTEMPTS = 20;

    private final File log;
    private long limit = STEP_BYTES;
    private int commits;

    WalKeeper(Path realFile) {
        this.log = DatabaseFiles.log(realFile).toFile();
    }

    void afterCommit(SqliteSession writer) {
        if (++commits % COMMITS_BETWEEN_LOOKS != 0 || log.length() <= limit) {
            return;
        }
        try {
            writer.withBusyTimeout(PATIENCE_MILLIS / ATTEMPTS, () -> checkpoint(writer));
        } catch (DataAccessException e) {
            LOG.warn("The write-ahead log could not be folded into the database. The commit itself is safe.", e);
        }
        // A long read may have been in the way. Waiting for it at every commit would stall all writers.
        limit = log.length() + STEP_BYTES;
    }

    /** One long wait can starve on a lock that newer readers keep taking; a fresh attempt sees past them. */
    private static boolean checkpoint(Session writer) {
        for (int i = 0; i < ATTEMPTS; i++) {
            boolean blocked = writer.number("PRAGMA main.wal_checkpoint(TRUNCATE)") != 0;
            if (!blocked) {
                return true;
            }
        }
        return false;
    }
}
