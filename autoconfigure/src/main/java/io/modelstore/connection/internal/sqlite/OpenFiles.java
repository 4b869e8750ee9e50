package io.modelstore.connection.internal.sqlite;

import io.modelstore.DatabaseFileException;
import io.modelstore.internal.io.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The files that one database has open. Only SQLite may open them: on POSIX systems, closing any descriptor of a file
 * drops all of the process's locks on it, and another process could then write to it or delete its log.
 */
public final class OpenFiles {

    private static final Set<OpenFiles> IN_PROCESS = ConcurrentHashMap.newKeySet();

    private final Set<Path> files = ConcurrentHashMap.newKeySet();

    OpenFiles() {}

    /** Notes a database file, by its real path. */
    void add(Path database) {
        files.add(database);
        DurableFiles.SIDECARS.forEach(suffix -> files.add(DurableFiles.sidecar(database, suffix)));
        IN_PROCESS.add(this);
    }

    void clear() {
        IN_PROCESS.remove(this);
    }

    /** Whether a path leads to a file of any database that is open in this process. */
    public static boolean contains(Path file) {
        Stream<Path> open = IN_PROCESS.stream().flatMap(database -> database.files.stream());
        return open.anyMatch(each -> isSameFile(each, file));
    }

    /** To be called before a file that a user named is read or replaced by other means than SQLite. */
    public static void requireNotOpen(Path file) {
        if (contains(file)) {
            throw new DatabaseFileException(
                    file + " is part of an open database, which using it as a plain file could damage.",
                    "Name another file.",
                    null);
        }
    }

    public static boolean isSameFile(Path one, Path other) {
        try {
            return Files.exists(one) && Files.isSameFile(one, other);
        } catch (IOException e) {
            return false;
        }
    }
}
