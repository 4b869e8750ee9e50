package io.modelstore.failsafe;

import java.nio.file.Path;
import java.time.Instant;

/**
 * A snapshot file and the failure that caused it. Each is also published as an application event when it is taken.
 *
 * @param file the file
 * @param time when it was taken
 * @param method the method that failed
 * @param exception the exception's class name
 * @param message the exception's message, or nothing
 * @param stackTrace the exception's stack trace, with its causes
 * @param committedOnly whether the failing transaction's own rows are missing, because the database was too large or
 *     had already rolled them back
 * @param partial whether it holds only the rows that the failing call used, as on PostgreSQL, and so cannot be restored
 */
public record Snapshot(
        Path file,
        Instant time,
        String method,
        String exception,
        String message,
        String stackTrace,
        boolean committedOnly,
        boolean partial) {

    /** A snapshot of a whole database. */
    public Snapshot(
            Path file,
            Instant time,
            String method,
            String exception,
            String message,
            String stackTrace,
            boolean committedOnly) {
        this(file, time, method, exception, message, stackTrace, committedOnly, /* partial= */ false);
    }
}
