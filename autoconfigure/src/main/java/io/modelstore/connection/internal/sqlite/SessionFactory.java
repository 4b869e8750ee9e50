package io.modelstore.connection.internal.sqlite;

import static java.util.Objects.requireNonNullElse;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.function.Collations;
import io.modelstore.connection.internal.sqlite.function.DecimalFunctions;
import io.modelstore.connection.internal.sqlite.function.SortKeyFunctions;
import io.modelstore.connection.internal.sqlite.function.TextFunctions;
import io.modelstore.connection.internal.sqlite.function.TimeCounts;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.Suggestions;
import io.modelstore.internal.io.DurableFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteException;
import org.sqlite.SQLiteOpenMode;

/** Opens and sets up the connections to one database. */
public final class SessionFactory {

    /** These describe the file, so only the writer sets them, and before the file gets its first page. */
    private static final List<String> FILE_PRAGMAS =
            List.of("page_size", "auto_vacuum", "encoding", "journal_mode", "user_version", "application_id");

    private final @Nullable Path file;
    private final ConnectionSettings settings;

    SessionFactory(@Nullable Path file, ConnectionSettings settings) {
        this.file = file;
        this.settings = settings;
    }

    String describe() {
        return Objects.toString(file, "The in-memory database");
    }

    SqliteSession openWriter() {
        if (file != null) {
            prepareLocation(file);
        }
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(file != null && settings.readOnly());
        return open(config, session -> {
            FormatVersion.check(session, describe());
            if (!settings.readOnly()) {
                setFilePragmas(session);
            }
        });
    }

    SqliteSession openReader() {
        return open(readOnlyConfig(), session -> {});
    }

    public static SQLiteConfig readOnlyConfig() {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        return config;
    }

    private SqliteSession open(SQLiteConfig config, Consumer<Session> firstSteps) {
        config.setBusyTimeout((int) settings.busyTimeout().toMillis());
        SqliteSession session = connect(file == null ? ":memory:" : uri(file), config, describe());
        try {
            firstSteps.accept(session);
            setConnectionPragmas(session);
            session.learnEncoding();
            Collations.register(session.connection());
            SortKeyFunctions.register(session.connection());
            TextFunctions.register(session.connection());
            TimeForm.register(session.connection());
            TimeCounts.register(session.connection());
            DecimalFunctions.register(session.connection());
            settings.extensions().forEach(library -> loadExtension(session, library));
            return session;
        } catch (SQLException e) {
            session.close();
            throw session.errors().translate(e);
        } catch (RuntimeException e) {
            session.close();
            throw e;
        }
    }

    /** A URI escapes the {@code ?}, {@code #} and {@code %} that the driver would take for syntax in a plain path. */
    public static String uri(Path file) {
        return file.toAbsolutePath().toUri().toASCIIString();
    }

    /** Opens a connection with none of the store's setup. */
    public static SqliteSession connect(String uri, SQLiteConfig config, String database) {
        config.setGetGeneratedKeys(false);
        // One thread has a connection at a time, and the driver locks around each call anyway.
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        // The driver allows 1 MB, which a dump of one large value exceeds.
        config.setPragma(SQLiteConfig.Pragma.LIMIT_SQL_LENGTH, "1000000000");
        try {
            SQLiteConnection connection = (SQLiteConnection) config.createConnection("jdbc:sqlite:" + uri);
            // We issue BEGIN and COMMIT. Clearing only the flag stops the driver from probing after each statement.
            connection.getConnectionConfig().setAutoCommit(false);
            return new SqliteSession(connection, database);
        } catch (SQLiteException e) {
            throw new SqlErrors(database).translate(e);
        } catch (SQLException | LinkageError e) {
            throw new DatabaseFileException(
                    "SQLite's native library could not be loaded.",
                    "The driver unpacks it into the temporary folder. Set the system property org.sqlite.tmpdir to a"
                            + " writable folder that allows programs to run.",
                    e);
        }
    }

    private void prepareLocation(Path location) {
        if (Files.isDirectory(location)) {
            throw new DatabaseFileException(location + " is a folder.", "Name a file inside it instead.", null);
        }
        if (settings.readOnly()) {
            if (!Files.exists(location)) {
                throw new DatabaseFileException(
                        location + " does not exist.", "Check the path: a read-only database is never created.", null);
            }
            return;
        }
        DurableFiles.createParent(location);
    }

    private void setFilePragmas(Session session) {
        for (String name : FILE_PRAGMAS) {
            String value = settings.pragmas().get(name);
            if (name.equals("journal_mode")) {
                setJournalMode(session, requireNonNullElse(value, "wal"));
            } else if (value != null) {
                setPragma(session, name, value);
            }
        }
    }

    // SQLite does not wait for the lock that this needs, and two processes may well start together.
    private void setJournalMode(Session session, String mode) {
        long deadline = System.nanoTime() + settings.busyTimeout().toNanos();
        while (true) {
            try {
                setPragma(session, "journal_mode", mode);
                return;
            } catch (CannotAcquireLockException e) {
                if (System.nanoTime() - deadline > 0) {
                    throw e;
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
            }
        }
    }

    private void setConnectionPragmas(Session session) {
        Map<String, String> pragmas = new LinkedHashMap<>();
        pragmas.put("foreign_keys", "on");
        pragmas.put("synchronous", settings.synchronous().name());
        pragmas.put("cache_size", "-16384");
        pragmas.put("journal_size_limit", String.valueOf(64 << 20));
        pragmas.putAll(settings.pragmas());
        pragmas.keySet().removeAll(FILE_PRAGMAS);
        pragmas.forEach((name, value) -> setPragma(session, name, value));
    }

    private void setPragma(Session session, String name, String value) {
        if (settings.pragmas().containsKey(name)) {
            List<String> known = session.list("PRAGMA pragma_list", row -> row.getString(1));
            if (!known.contains(name)) {
                throw new InvalidDataAccessApiUsageException(
                        "SQLite has no pragma '" + name + "' and would ignore it. " + Suggestions.forName(name, known));
            }
        }
        session.execute("PRAGMA " + name + " = " + SqlText.literal(value));
    }

    /** Loads an extension. Loading is switched off again afterwards, so SQL cannot load one of its own. */
    static void loadExtension(Session session, String library) {
        try {
            SqliteSession.driverConnection(session).getDatabase().enable_load_extension(true);
            try {
                session.execute("SELECT load_extension(?)", library);
            } finally {
                SqliteSession.driverConnection(session).getDatabase().enable_load_extension(false);
            }
        } catch (SQLException | DataAccessException e) {
            throw new DatabaseFileException(
                    "The SQLite extension " + library + " could not be loaded: "
                            + SqlErrors.reason(NestedExceptionUtils.getMostSpecificCause(e)) + ".",
                    "Install it for this platform, or correct its path.",
                    e);
        }
    }
}
