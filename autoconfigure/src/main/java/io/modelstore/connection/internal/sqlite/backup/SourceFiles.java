package io.modelstore.connection.internal.sqlite.backup;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.DatabaseFiles;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.internal.io.SymbolicLinks;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.sqlite.SQLiteErrorCode;

/** The faults of a file to be loaded that SQLite overlooks, or words poorly. */
final class SourceFiles {

    private static final List<Integer> NEEDS_TO_WRITE =
            List.of(SQLiteErrorCode.SQLITE_READONLY.code, SQLiteErrorCode.SQLITE_CANTOPEN.code);

    private SourceFiles() {}

    /** SQLite reads zeros for what a page lacks, so values would change and its own check would pass. */
    static void requireLastPageWhole(Session session, Path source) {
        Path real = SymbolicLinks.realPath(source);
        long expected = session.number("PRAGMA page_count") * session.number("PRAGMA page_size");
        long missing = expected - real.toFile().length();
        // The last pages may still be in the log.
        if (missing > 0 && DatabaseFiles.log(real).toFile().length() == 0) {
            throw new DatabaseFileException(
                    source + " is damaged: its last " + missing + " bytes are cut off.",
                    "Load another copy. Nothing was loaded.",
                    null);
        }
    }

    /** After a crash, SQLite may have to write before it can read. Gives the failure itself in any other case. */
    static DatabaseFileException explained(Path source, DatabaseFileException failure) {
        if (!(failure.getMostSpecificCause() instanceof SQLException cause)
                || !NEEDS_TO_WRITE.contains(cause.getErrorCode())) {
            return failure;
        }
        Path real = SymbolicLinks.realPath(source);
        for (Path beside : List.of(DurableFiles.sidecar(real, "-journal"), DatabaseFiles.log(real))) {
            if (Files.exists(beside)) {
                return new DatabaseFileException(
                        source + " was not closed, and cannot be read until " + beside.getFileName() + " is applied.",
                        "Open it once with write access, with that file beside it, and try again. Nothing was loaded.",
                        cause);
            }
        }
        return failure;
    }
}
