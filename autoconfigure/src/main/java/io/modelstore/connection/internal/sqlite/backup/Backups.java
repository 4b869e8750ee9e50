package io.modelstore.connection.internal.sqlite.backup;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transaction;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.OpenFiles;
import io.modelstore.connection.internal.sqlite.SessionFactory;
import io.modelstore.connection.internal.sqlite.SqlErrors;
import io.modelstore.connection.internal.sqlite.SqliteSession;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.internal.io.SymbolicLinks;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.core.DB;

/** Copies a live database into a file that stands alone. */
public final class Backups {

    private Backups() {}

    /** Replaces a file, atomically, with what the calling thread sees. */
    public static void saveTo(Connections connections, Path file) {
        if (isLiveFile(connections, SymbolicLinks.realPath(file))) {
            // Every commit is already there.
            return;
        }
        replace(file, draft -> {
            if (!copy(connections, draft)) {
                throw new InvalidDataAccessApiUsageException(connections.describe()
                        + " is too large to be copied inside a write transaction. Call saveTo after the commit.");
            }
        });
    }

    /** Has an empty draft filled, and puts it in the file's place. If that throws, the file stays as it was. */
    public static void replace(Path file, Consumer<Path> fill) {
        Path target = SymbolicLinks.realPath(file);
        if (Files.isDirectory(target)) {
            throw new DatabaseFileException(file + " is a folder.", "Name a file inside it instead.", null);
        }
        Path draft = DurableFiles.createReplacement(target);
        try {
            fill.accept(draft);
            retireJournal(target);
            DurableFiles.replace(draft, target);
        } finally {
            DurableFiles.discard(draft);
        }
    }

    /**
     * Fills an empty draft with what the calling thread sees, uncommitted rows included. SQLite can copy those only
     * through the heap, so this returns false and leaves the draft empty if the database is too large for that.
     */
    public static boolean copy(Connections connections, Path draft) {
        Transaction current = connections.current();
        if (current == null) {
            return connections.read(session -> copyPages(session, draft));
        }
        // Not through read(), which refuses a transaction that has timed out or failed.
        if (!isWriting(current)) {
            return copyPages(current.session(), draft);
        }
        return canCopy(connections) && copyThroughHeap(current.session(), draft);
    }

    /** Whether {@link #copy} would copy. */
    public static boolean canCopy(Connections connections) {
        Transaction current = connections.current();
        if (current == null || !isWriting(current)) {
            return true;
        }
        try {
            long bytes =
                    current.session().number("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size");
            return bytes <= uncommittedLimit();
        } catch (DataAccessException e) {
            return false;
        }
    }

    private static boolean isWriting(Transaction transaction) {
        return transaction.isWritable() && !transaction.wasRolledBack();
    }

    /** Fills an empty draft with the last committed state of a file database. */
    public static void copyCommitted(Connections connections, Path draft) {
        if (connections.file() == null) {
            throw new InvalidDataAccessApiUsageException(
                    "The in-memory database is larger than " + (uncommittedLimit() >> 20)
                            + " MB, and cannot be copied inside a write transaction. Guard the whole transaction, or give the JVM more heap.");
        }
        connections.readCommitted(session -> copyPages(session, draft));
    }

    /** The largest database that is copied with its uncommitted rows: an eighth of the heap, at most 1 GiB. */
    public static long uncommittedLimit() {
        return Math.min(Runtime.getRuntime().maxMemory() / 8, 1L << 30);
    }

    /** Opens a draft, to add to it before it is published. */
    public static Session openDraft(Path draft) {
        return SessionFactory.connect(SessionFactory.uri(draft), new SQLiteConfig(), draft.toString());
    }

    static boolean copyPages(Session source, Path draft) {
        try {
            // All pages in one step: a copy in several steps starts over whenever another connection commits.
            int code = SqliteSession.driverConnection(source)
                    .getDatabase()
                    .backup("main", SessionFactory.uri(draft), null, 100, 50, -1);
            if (code != SQLiteErrorCode.SQLITE_OK.code) {
                throw DB.newSQLException(code, SQLiteErrorCode.getErrorCode(code).message);
            }
        } catch (SQLException e) {
            throw new SqlErrors("The copy in " + draft.getParent()).translate(e);
        }
        return makeStandalone(draft);
    }

    private static boolean copyThroughHeap(Session source, Path draft) {
        // A full-text index keeps its latest words in memory until a commit or a savepoint.
        source.update("SAVEPOINT modelstore_copy");
        source.update("RELEASE modelstore_copy");
        try (OutputStream out = new FileOutputStream(draft.toFile())) {
            byte[] image = SqliteSession.driverConnection(source).serialize("main");
            // In pieces, since the stream copies each write to native memory.
            for (int at = 0; at < image.length; at += 1 << 20) {
                out.write(image, at, Math.min(1 << 20, image.length - at));
            }
        } catch (SQLException e) {
            throw source.failed(e);
        } catch (IOException e) {
            throw DurableFiles.unwritable(draft, e);
        }
        return makeStandalone(draft);
    }

    /** A copy inherits WAL mode, in which it could not be read from a read-only folder. */
    private static boolean makeStandalone(Path database) {
        try (Session copy = openDraft(database)) {
            copy.execute("PRAGMA journal_mode = DELETE");
            return true;
        }
    }

    // SQLite would replay a journal left by the old file into the new one.
    private static void retireJournal(Path target) {
        if (!DurableFiles.hasJournal(target)) {
            return;
        }
        try {
            if (Files.exists(target)) {
                makeStandalone(target);
            }
            DurableFiles.deleteSidecars(target);
        } catch (CannotAcquireLockException e) {
            throw new CannotAcquireLockException(
                    target + " is open elsewhere and was not replaced. Close it first, or save to another file.", e);
        } catch (IOException e) {
            throw DurableFiles.unwritable(target, e);
        }
    }

    static boolean isLiveFile(Connections connections, Path file) {
        Path live = connections.realFile();
        return live != null && OpenFiles.isSameFile(live, file);
    }
}
