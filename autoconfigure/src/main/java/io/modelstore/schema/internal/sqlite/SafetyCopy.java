package io.modelstore.schema.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.database.Database;
import io.modelstore.internal.io.DurableFiles;
import java.nio.file.Path;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.StringUtils;

/** The copy of the database that is kept before its data is rewritten. */
final class SafetyCopy {

    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");

    private SafetyCopy() {}

    /** Copies the database, unless it has no file to its name. If the transaction rolls back, the copy goes too. */
    static void take(Database database, Session session) {
        Connections connections = database.unwrap(Connections.class);
        Path home = connections.home();
        if (home == null) {
            return;
        }
        String stem = StringUtils.stripFilenameExtension(home.getFileName().toString()) + "_before-migration";
        Path draft = DurableFiles.createDraft(home);
        try {
            // We hold the write lock, so the last commit is the state just before this transaction.
            if (connections.file() != null) {
                Backups.copyCommitted(connections, draft);
            } else if (!Backups.copy(connections, draft)) {
                LOG.warn("The in-memory database is too large to be copied before its migration. " + home
                        + " holds the old state until shutdown.");
                return;
            }
            Path copy = DurableFiles.publishNew(
                    draft, 0, number -> home.resolveSibling(stem + (number == 0 ? "" : "(" + number + ")") + ".db"));
            session.transaction().onRollback(() -> DurableFiles.discard(copy));
            LOG.info("The database as it was before this migration is in " + copy);
        } finally {
            DurableFiles.discard(draft);
        }
    }
}
