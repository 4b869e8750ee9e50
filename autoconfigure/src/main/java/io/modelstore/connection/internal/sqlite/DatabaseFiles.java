package io.modelstore.connection.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.io.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.dao.DataAccessException;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Finds out about a database file the way SQLite sees it. */
public final class DatabaseFiles {

    private DatabaseFiles() {}

    /** The write-ahead log of a database, given by its real path. */
    public static Path log(Path database) {
        return DurableFiles.sidecar(database, "-wal");
    }

    /**
     * Whether a file is a database in WAL mode. This leaves nothing beside the file, and asks SQLite, since reading the
     * header ourselves would drop the process's locks; see {@link OpenFiles}.
     */
    public static boolean usesWal(Path file) {
        if (!Files.isRegularFile(file)
                || !Files.isReadable(file)
                || file.toFile().length() == 0) {
            return false;
        }
        try (Session session = SessionFactory.connect(
                SessionFactory.uri(file) + "?nolock=1", SessionFactory.readOnlyConfig(), file.toString())) {
            session.execute("PRAGMA schema_version");
            return false;
        } catch (DataAccessException e) {
            // WAL mode cannot do without locks. Any other fault shows when the file is opened in earnest.
            return e.getCause() instanceof SQLiteException failure
                    && failure.getResultCode() == SQLiteErrorCode.SQLITE_CANTOPEN;
        }
    }
}
