package io.modelstore.connection.internal.sqlite.backup;

import static java.util.Objects.requireNonNullElseGet;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.DatabaseFiles;
import io.modelstore.connection.internal.sqlite.SessionFactory;
import io.modelstore.connection.internal.sqlite.SqliteSession;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.internal.io.SymbolicLinks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

/** Replaces the content of a live database with that of a file. */
public final class Restores {

    private Restores() {}

    /** Loads a file whole, or changes nothing. The source is checked on a private copy and is never written. */
    public static void loadFrom(Connections connections, Path source) {
        requireFile(source);
        if (Backups.isLiveFile(connections, source)) {
            return;
        }
        withStaged(connections, source, (writer, load) -> {
            load.run();
            return true;
        });
    }

    /** Checks a file, and only then takes the writer, for work that gets the step which loads the file. */
    public static <R> R withStaged(Connections connections, Path source, BiFunction<Session, Runnable, R> work) {
        Path beside = requireNonNullElseGet(connections.realFile(), Restores::inTemporaryFolder);
        Path draft = DurableFiles.createDraft(beside);
        try {
            stage(source, draft);
            return connections.outsideTransaction(
                    "loadFrom", writer -> work.apply(writer, () -> restore(writer, draft, source)));
        } finally {
            DurableFiles.discard(draft);
        }
    }

    private static void requireFile(Path source) {
        String remedy = "Check the path. Nothing was loaded.";
        if (!Files.exists(source)) {
            throw new DatabaseFileException(source + " does not exist.", remedy, null);
        }
        if (!Files.isRegularFile(source)) {
            throw new DatabaseFileException(source + " is not a file.", remedy, null);
        }
    }

    private static Path inTemporaryFolder() {
        return Path.of(System.getProperty("java.io.tmpdir"), "modelstore");
    }

    /** Opens a file for reading in a way that leaves no trace beside it. */
    public static Session openUntouched(Path source) {
        if (!Files.isReadable(source)) {
            throw new DatabaseFileException(source + " cannot be read.", "Check the path and its permissions.", null);
        }
        return SessionFactory.connect(readingUri(source), SessionFactory.readOnlyConfig(), source.toString());
    }

    /** Opens a file that is to take the place of a store, in one read transaction. Refuses one that is not fit for it. */
    public static Session openChecked(Path source) {
        requireFile(source);
        try {
            return checked(openUntouched(source), source);
        } catch (DatabaseFileException e) {
            throw SourceFiles.explained(source, e);
        }
    }

    private static Session checked(Session session, Path source) {
        try {
            session.update("BEGIN");
            FormatVersion.check(session, source.toString());
            PartialSnapshots.requireWhole(session, source);
            if (session.number("PRAGMA page_count") == 0) {
                throw new DatabaseFileException(
                        source + " is empty, not a SQLite database.", "Name a database file instead.", null);
            }
            SourceFiles.requireLastPageWhole(session, source);
            String verdict = session.text("PRAGMA quick_check(1)");
            if (!"ok".equals(verdict)) {
                throw new DatabaseFileException(
                        source + " is damaged: " + verdict + ".", "Load another copy. Nothing was loaded.", null);
            }
            return session;
        } catch (RuntimeException e) {
            session.close();
            throw e;
        }
    }

    private static void stage(Path source, Path draft) {
        try (Session session = openChecked(source)) {
            Backups.copyPages(session, draft);
        }
        // A restored snapshot is a live database again.
        try (Session copy = Backups.openDraft(draft)) {
            copy.execute("DROP TABLE IF EXISTS _modelstore_failure");
        }
    }

    /** A reader would leave WAL files beside a closed WAL database, or fail in a read-only folder. */
    private static String readingUri(Path source) {
        Path real = SymbolicLinks.realPath(source);
        boolean closedWal = !Files.exists(DatabaseFiles.log(real)) && DatabaseFiles.usesWal(real);
        if (closedWal) {
            return SessionFactory.uri(real) + "?immutable=1";
        }
        return SessionFactory.uri(real);
    }

    private static void restore(Session live, Path draft, Path source) {
        requireSameEncoding(live, draft, source);
        matchPageSize(live, draft);
        // Waits for other processes, and fails with the usual error if they keep the lock.
        live.update("BEGIN IMMEDIATE");
        long before = live.number("PRAGMA schema_version");
        live.update("ROLLBACK");
        AtomicInteger pagesLeft = new AtomicInteger(-1);
        try {
            SqliteSession.driverConnection(live)
                    .getDatabase()
                    .restore("main", SessionFactory.uri(draft), (left, all) -> pagesLeft.set(left), 100, 3, -1);
        } catch (SQLException e) {
            throw live.failed(e);
        } finally {
            live.schemaChanged();
        }
        // The driver returns the source's result code, not the target's. A finished restore moves the schema version.
        if (pagesLeft.get() != 0 || live.number("PRAGMA schema_version") == before) {
            throw new DatabaseFileException(
                    source + " could not be copied into the store, which is unchanged.",
                    "Check that there is room for it and that no other process is writing, then try again.",
                    null);
        }
    }

    /** SQLite cannot change the page size of a WAL or in-memory database. */
    private static void matchPageSize(Session live, Path draft) {
        long pageSize = live.number("PRAGMA page_size");
        Path resized = DurableFiles.createDraft(draft);
        try {
            try (Session copy = Backups.openDraft(draft)) {
                if (copy.number("PRAGMA page_size") == pageSize) {
                    return;
                }
                copy.execute("PRAGMA page_size = " + pageSize);
                // Unlike a plain VACUUM, this keeps the row ids by which search indexes know their rows.
                copy.execute("VACUUM INTO ?", SessionFactory.uri(resized));
            }
            DurableFiles.replace(resized, draft);
        } finally {
            DurableFiles.discard(resized);
        }
    }

    /** SQLite cannot change the encoding of an open database. */
    private static void requireSameEncoding(Session live, Path draft, Path source) {
        String encoding = live.text("PRAGMA encoding");
        try (Session copy = Backups.openDraft(draft)) {
            String found = copy.text("PRAGMA encoding");
            if (!Objects.equals(found, encoding)) {
                throw new DatabaseFileException(
                        source + " holds " + found + " text, and the store holds " + encoding + ".",
                        "Open that file as the store's own path instead. Nothing was loaded.",
                        null);
            }
        }
    }
}
