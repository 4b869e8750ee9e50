package io.modelstore.internal.io;

import static java.util.Objects.requireNonNull;

import io.modelstore.DatabaseFileException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Writes files so that a crash never leaves half of one under its final name. */
public final class DurableFiles {

    private static final Log LOG = LogFactory.getLog(DurableFiles.class);
    private static final String DRAFT_PREFIX = ".modelstore-";
    private static final String DRAFT_SUFFIX = ".tmp";
    public static final List<String> SIDECARS = List.of("-wal", "-shm", "-journal");

    private DurableFiles() {}

    /** Creates the folder that is to hold a file, also behind a dangling link, and returns it. */
    public static Path createParent(Path file) {
        Path folder =
                SymbolicLinks.realPath(requireNonNull(file.toAbsolutePath().getParent()));
        try {
            if (Files.isDirectory(folder)) {
                return folder;
            }
            return Files.createDirectories(folder);
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    /** Creates an empty hidden file beside the target that only its owner can read, to be filled and published. */
    public static Path createDraft(Path target) {
        try {
            return Files.createTempFile(sweptParent(target), DRAFT_PREFIX, DRAFT_SUFFIX);
        } catch (IOException e) {
            throw unwritable(target, e);
        }
    }

    /** Creates a draft for {@link #replace}. With no file to take permissions from, it has those of any new file. */
    public static Path createReplacement(Path target) {
        if (Files.exists(target)) {
            return createDraft(target);
        }
        try {
            return Files.createFile(sweptParent(target).resolve(DRAFT_PREFIX + UUID.randomUUID() + DRAFT_SUFFIX));
        } catch (IOException e) {
            throw unwritable(target, e);
        }
    }

    private static Path sweptParent(Path target) {
        Path folder = createParent(target);
        if (isOnDisk(folder)) {
            sweep(folder);
        }
        return folder;
    }

    /** An export may go into a zip file or the like, which has no {@link File}s and does its own syncing. */
    private static boolean isOnDisk(Path file) {
        return file.getFileSystem().equals(FileSystems.getDefault());
    }

    /** Removes the drafts of processes that were killed. None takes a day to write. */
    private static void sweep(Path folder) {
        long dayAgo = System.currentTimeMillis() - TimeUnit.DAYS.toMillis(1);
        File[] drafts = folder.toFile()
                .listFiles((parent, name) -> name.startsWith(DRAFT_PREFIX) && name.endsWith(DRAFT_SUFFIX));
        if (drafts == null) {
            return;
        }
        Arrays.stream(drafts).filter(draft -> draft.lastModified() < dayAgo).forEach(draft -> discard(draft.toPath()));
    }

    /** Puts a draft in the target's place in one step. A replaced file's permissions carry over. */
    public static void replace(Path draft, Path target) {
        try {
            sync(draft);
            if (Files.exists(target)
                    && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            syncFolder(target);
        } catch (IOException e) {
            throw unwritable(target, e);
        }
    }

    /**
     * Gives a draft the first free one of the names for {@code first}, {@code first + 1} and so on, and returns it.
     * No file is ever overwritten.
     */
    public static Path publishNew(Path draft, int first, IntFunction<Path> names) {
        try {
            sync(draft);
            for (int number = first; ; number++) {
                Path target = names.apply(number);
                if (claim(draft, target)) {
                    syncFolder(target);
                    return target;
                }
            }
        } catch (IOException e) {
            throw unwritable(names.apply(first), e);
        }
    }

    // A hard link fails atomically if the name is taken; a move checks first and then replaces.
    private static boolean claim(Path draft, Path target) throws IOException {
        if (hasJournal(target)) {
            return false;
        }
        try {
            try {
                Files.createLink(target, draft);
            } catch (FileAlreadyExistsException e) {
                return false;
            } catch (UnsupportedOperationException | FileSystemException noHardLinks) {
                Files.move(draft, target);
            }
            Files.deleteIfExists(draft);
            return true;
        } catch (FileAlreadyExistsException e) {
            return false;
        }
    }

    /** Removes a draft and whatever SQLite left beside it, as far as that is possible. */
    public static void discard(Path draft) {
        try {
            Files.deleteIfExists(draft);
            deleteSidecars(draft);
        } catch (IOException e) {
            LOG.warn("Could not delete the temporary file " + draft, e);
        }
    }

    /** Whether a log or journal lies beside a database, which SQLite would replay into any file of that name. */
    public static boolean hasJournal(Path database) {
        return Files.exists(sidecar(database, "-wal")) || Files.exists(sidecar(database, "-journal"));
    }

    public static void deleteSidecars(Path database) throws IOException {
        for (String suffix : SIDECARS) {
            Files.deleteIfExists(sidecar(database, suffix));
        }
    }

    public static Path sidecar(Path database, String suffix) {
        return database.resolveSibling(database.getFileName() + suffix);
    }

    // Not a FileChannel, which an interrupted thread cannot use.
    private static void sync(Path file) throws IOException {
        if (!isOnDisk(file)) {
            return;
        }
        try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
            open.getFD().sync();
        }
    }

    private static void syncFolder(Path file) {
        if (!isOnDisk(file)) {
            return;
        }
        try (FileChannel folder = FileChannel.open(createParent(file))) {
            folder.force(true);
        } catch (IOException e) {
            LOG.debug("This platform cannot sync the folder of " + file, e);
        }
    }

    public static DatabaseFileException unwritable(Path file, IOException cause) {
        return new DatabaseFileException(
                file + " cannot be written: " + cause + ".",
                "Choose a path in a folder that is writable and has room.",
                cause);
    }
}
