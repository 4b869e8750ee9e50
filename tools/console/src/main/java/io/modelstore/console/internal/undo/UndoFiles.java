package io.modelstore.console.internal.undo;

import io.modelstore.internal.io.DurableFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The copies of one database, as {@code 1.db}, {@code 2.db} and so on, each with its description in a text file. They
 * have a folder of their own, so that failure snapshots never push them out.
 */
final class UndoFiles {

    private static final String ENDING = ".db";

    private final Path folder;
    private final boolean isTemporary;

    /** A database that has no file gets a temporary folder. */
    UndoFiles(@Nullable Path database) {
        this.isTemporary = database == null;
        if (database == null) {
            this.folder = Path.of(System.getProperty("java.io.tmpdir"), "modelstore-undo-" + UUID.randomUUID());
        } else {
            this.folder = database.resolveSibling(database.getFileName() + ".undo");
        }
    }

    /** Newest first. */
    List<Step> list() {
        return Arrays.stream(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
                .filter(name -> name.matches("[1-9]\\d{0,8}\\.db"))
                .map(name -> read(folder.resolve(name)))
                .sorted(Comparator.comparingInt(Step::number).reversed())
                .toList();
    }

    /** Has an empty file filled, and gives it a number above all present ones. Only its owner can read it. */
    Step add(String description, Consumer<Path> fill) {
        int next = list().stream().mapToInt(Step::number).max().orElse(0) + 1;
        Path draft = DurableFiles.createDraft(file(next));
        try {
            fill.accept(draft);
            Path file = DurableFiles.publishNew(draft, next, this::file);
            describe(file, description);
            return read(file);
        } finally {
            DurableFiles.discard(draft);
        }
    }

    void delete(Step step) {
        DurableFiles.discard(step.file());
        DurableFiles.discard(descriptionOf(step.file()));
    }

    /** The copies of a database in memory go with it. Those of a file stay. */
    void close() {
        if (isTemporary) {
            list().forEach(this::delete);
            DurableFiles.discard(folder);
        }
    }

    private Path file(int number) {
        return folder.resolve(number + ENDING);
    }

    private static void describe(Path file, String description) {
        try {
            Files.writeString(descriptionOf(file), description);
        } catch (IOException e) {
            DurableFiles.discard(file);
            throw DurableFiles.unwritable(descriptionOf(file), e);
        }
    }

    private static Step read(Path file) {
        String description;
        try {
            description = Files.readString(descriptionOf(file));
        } catch (IOException missing) {
            description = "A change whose description is missing";
        }
        Instant time = Instant.ofEpochMilli(file.toFile().lastModified());
        return new Step(Integer.parseInt(stemOf(file)), time, description, file);
    }

    private static Path descriptionOf(Path file) {
        return file.resolveSibling(stemOf(file) + ".txt");
    }

    private static String stemOf(Path file) {
        return String.valueOf(file.getFileName()).replace(ENDING, "");
    }
}
