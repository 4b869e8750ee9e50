package io.modelstore.internal.io;

import io.modelstore.DatabaseFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Follows symbolic links, also to a file that is not there yet. */
public final class SymbolicLinks {

    private static final int MOST_LINKS = 40;

    private SymbolicLinks() {}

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
}
