package io.modelstore.connection.internal.sqlite;

import static java.util.Objects.requireNonNullElse;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.ErrorTranslator;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.dao.QueryTimeoutException;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** Turns SQLite's result codes into Spring's exceptions. The driver gives no SQLSTATE for Spring to go by. */
public final class SqlErrors implements ErrorTranslator {

    private static final Pattern DRIVER_WRAPPING = Pattern.compile("(?s)\\[SQLITE_\\w+] [^(]*\\((.*)\\)");
    private static final Pattern MISSING_NAME = Pattern.compile("no such (table|column): (.*)");

    private final String database;

    /** The database is named in words that can start a message. */
    public SqlErrors(String database) {
        this.database = database;
    }

    @Override
    public DataAccessException translate(SQLException failure) {
        if (!(failure instanceof SQLiteException sqlite)) {
            return new InvalidDataAccessResourceUsageException(failure.getMessage(), failure);
        }
        SQLiteErrorCode code = sqlite.getResultCode();
        String reason = reason(failure);
        if (code == SQLiteErrorCode.SQLITE_CONSTRAINT_PRIMARYKEY
                || code == SQLiteErrorCode.SQLITE_CONSTRAINT_UNIQUE
                || code == SQLiteErrorCode.SQLITE_CONSTRAINT_ROWID) {
            return new DuplicateKeyException(
                    reason + ". Another row has this value: use a different one, or update that row.", failure);
        }
        if (code == SQLiteErrorCode.SQLITE_CONSTRAINT_FOREIGNKEY) {
            return new DataIntegrityViolationException(
                    reason + ". A reference would point to a missing row: save the target first, or remove the"
                            + " references to a row before deleting it.",
                    failure);
        }
        return byPrimaryCode(SQLiteErrorCode.getErrorCode(code.code & 0xFF), reason, failure);
    }

    private DataAccessException byPrimaryCode(SQLiteErrorCode code, String reason, SQLException failure) {
        return switch (code) {
            case SQLITE_CONSTRAINT, SQLITE_MISMATCH ->
                new DataIntegrityViolationException(reason + ". Give a value that the table allows.", failure);
            case SQLITE_TOOBIG ->
                new DataIntegrityViolationException(
                        reason + ". A row holds at most 1,000,000,000 bytes: split it.", failure);
            case SQLITE_BUSY, SQLITE_LOCKED, SQLITE_PROTOCOL ->
                new CannotAcquireLockException(
                        database + " is locked by another connection (" + reason
                                + "). Try again, or raise modelstore.busy-timeout.",
                        failure);
            case SQLITE_INTERRUPT -> new QueryTimeoutException("The statement was stopped before it ended.", failure);
            case SQLITE_FULL ->
                new DatabaseFileException(
                        database + " cannot grow: " + reason + ".",
                        "Free some disk space or raise max_page_count, then try again.",
                        failure);
            case SQLITE_NOTADB ->
                new DatabaseFileException(
                        database + " is not a SQLite database.", "Name a database file instead.", failure);
            case SQLITE_CORRUPT ->
                new DatabaseFileException(
                        database + " is damaged: " + reason + ".",
                        "Restore a backup, or salvage its rows with the .recover command of sqlite3.",
                        failure);
            case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM, SQLITE_IOERR ->
                new DatabaseFileException(
                        database + " cannot be opened or written: " + reason + ".",
                        "Check that the file and its folder exist, are writable and have room.",
                        failure);
            case SQLITE_NOMEM -> new DataAccessResourceFailureException("SQLite ran out of memory.", failure);
            default ->
                new InvalidDataAccessResourceUsageException(
                        "SQLite refused the statement: " + withRemedy(reason), failure);
        };
    }

    private static String withRemedy(String reason) {
        if (reason.startsWith("no such column")) {
            return reason + ". Check the name, and put text in single quotes.";
        }
        return reason;
    }

    @Override
    public Optional<MissingName> missingName(DataAccessException failure) {
        Matcher missing = MISSING_NAME.matcher(reasonFor(failure));
        if (!missing.find()) {
            return Optional.empty();
        }
        MissingName.Kind kind = MissingName.Kind.valueOf(missing.group(1).toUpperCase(Locale.ROOT));
        return Optional.of(new MissingName(kind, missing.group(2)));
    }

    @Override
    public String reasonFor(DataAccessException failure) {
        return reason(requireNonNullElse(failure.getCause(), failure));
    }

    /** SQLite's own words, without the driver's wrapping. */
    public static String reason(Throwable failure) {
        String message = String.valueOf(failure.getMessage());
        Matcher wrapped = DRIVER_WRAPPING.matcher(message);
        return wrapped.matches() ? wrapped.group(1) : message;
    }
}
