package io.modelstore.connection.internal;

import io.modelstore.DatabaseFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.dao.DataAccessException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Finds out about a database file the way SQLite sees it. */
public final class DatabaseFiles {

    private static final int MOST_LINKS = 40;

    private DatabaseFiles() {}

    /**
     * The file at the end of all symbolic links, which need not exist. SQLite keeps its log beside that file, and
     * replacing any other would only replace a link.
     */
    public static Path realPath(Path file) {
        try {
            return follow(file.toAbsolutePath(), MOST_LINKS);
        } catch (IOException e) {
            throw new DatabaseFileException(
                    file + " cannot be reached: " + e.getMessage() + ".",
                    "Check its symbolic links and the permissions of its folders.",
                    e);
        }
    }

    private static Path follow(Path path, int linksLeft) throws IOException {
        if (Files.exists(path)) {
            return path.toRealPath();
        }
        Path parent = path.getParent();
        if (parent == null) {
            return path;
        }
        Path inRealFolder =
                follow(parent, linksLeft).resolve(path.getFileName()).normalize();
        if (!Files.isSymbolicLink(inRealFolder)) {
            return inRealFolder;
        }
        if (linksLeft == 0) {
            throw new IOException("its links run in a circle");
        }
        return follow(inRealFolder.resolveSibling(Files.readSymbolicLink(inRealFolder)), linksLeft - 1);
    }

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
        SQLiteConfig readOnly = new SQLiteConfig();
        readOnly.setReadOnly(true);
        try (Session session =
                SessionFactory.connect(SessionFactory.uri(file) + "?nolock=1", readOnly, file.toString())) {
            session.execute("PRAGMA schema_version");
            return false;
        } catch (DataAccessException e) {
            // WAL mode cannot do without locks. Any other fault shows when the file is opened in earnest.
            return e.getCause() instanceof SQLiteException failure
                    && failure.getResultCode() == SQLiteErrorCode.SQLITE_CANTOPEN;
        }
    }
}
