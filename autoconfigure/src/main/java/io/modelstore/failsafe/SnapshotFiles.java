package io.modelstore.failsafe;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.backup.Backups;
import io.modelstore.connection.internal.sqlite.backup.PartialSnapshots;
import io.modelstore.connection.internal.sqlite.backup.Restores;
import io.modelstore.internal.io.DurableFiles;
import io.modelstore.internal.value.Values;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.util.StringUtils;

/** Names, writes, finds and prunes the snapshot files of one database. */
final class SnapshotFiles {

    private static final Log LOG = LogFactory.getLog(Snapshots.class);

    private final Path directory;
    private final String stem;
    private final String extension;
    private final Pattern names;

    SnapshotFiles(@Nullable Path database, SnapshotSettings settings) {
        Path home = Objects.requireNonNullElse(database, Path.of("modelstore")).toAbsolutePath();
        int dot = extensionStart(settings.suffix);
        this.directory =
                Objects.requireNonNullElse(settings.directory, home.getParent()).toAbsolutePath();
        this.stem =
                StringUtils.stripFilenameExtension(home.getFileName().toString()) + settings.suffix.substring(0, dot);
        this.extension = settings.suffix.substring(dot);
        this.names = Pattern.compile(Pattern.quote(stem) + "(?:\\((\\d{1,9})\\))?" + Pattern.quote(extension));
    }

    private static int extensionStart(String suffix) {
        int dot = suffix.lastIndexOf('.');
        return dot < 0 ? suffix.length() : dot;
    }

    Path newTemporaryFile() {
        return DurableFiles.createDraft(file(0));
    }

    /** Records the failure in a filled temporary file, and gives it a number above all present ones. */
    Snapshot publish(
            Path temporaryFile, Instant time, String method, Throwable failure, SnapshotSource.Contents contents) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        String message = Objects.toString(failure.getMessage(), "");
        String exception = failure.getClass().getName();
        Path file = DurableFiles.publishNew(temporaryFile, nextNumber(), number -> {
            // Its own name tells a snapshot from a copy of one, which is the user's and never pruned.
            try (Session snapshot = Backups.openDraft(temporaryFile)) {
                snapshot.execute("BEGIN");
                snapshot.execute("DROP TABLE IF EXISTS _modelstore_failure");
                snapshot.execute(
                        "CREATE TABLE _modelstore_failure (time TEXT, method TEXT, exception TEXT, message TEXT, stack_trace TEXT, committed_only INTEGER, file TEXT)");
                snapshot.update(
                        "INSERT INTO _modelstore_failure VALUES (?, ?, ?, ?, ?, ?, ?)",
                        Values.encode(time),
                        method,
                        exception,
                        message,
                        trace.toString(),
                        Values.encode(contents.committedOnly()),
                        file(number).getFileName().toString());
                snapshot.execute("COMMIT");
            }
            return file(number);
        });
        return new Snapshot(
                file, time, method, exception, message, trace.toString(), contents.committedOnly(), contents.partial());
    }

    private int nextNumber() {
        NavigableMap<Integer, Path> present = numbered();
        return present.isEmpty() ? 0 : present.lastKey() + 1;
    }

    /** Oldest first. */
    List<Snapshot> list() {
        return numbered().values().stream().flatMap(file -> read(file).stream()).toList();
    }

    void prune(int keep) {
        if (numbered().size() > keep) {
            List<Snapshot> ours = list();
            ours.subList(0, Math.max(0, ours.size() - keep)).forEach(old -> DurableFiles.discard(old.file()));
        }
    }

    private Path file(int number) {
        if (number == 0) {
            return directory.resolve(stem + extension);
        }
        return directory.resolve(stem + "(" + number + ")" + extension);
    }

    private NavigableMap<Integer, Path> numbered() {
        NavigableMap<Integer, Path> found = new TreeMap<>();
        for (String name : Objects.requireNonNullElse(directory.toFile().list(), new String[0])) {
            Matcher match = names.matcher(name);
            if (match.matches()) {
                String number = Objects.requireNonNullElse(match.group(1), "0");
                found.put(Integer.parseInt(number), directory.resolve(name));
            }
        }
        return found;
    }

    private static Optional<Snapshot> read(Path file) {
        try (Session session = Restores.openUntouched(file)) {
            boolean partial = PartialSnapshots.isPartial(session);
            return session
                    .list(
                            "SELECT time, method, exception, message, stack_trace, committed_only FROM _modelstore_failure WHERE file = ?",
                            row -> new Snapshot(
                                    file,
                                    Instant.parse(row.getString(1)),
                                    row.getString(2),
                                    row.getString(3),
                                    row.getString(4),
                                    row.getString(5),
                                    row.getBoolean(6),
                                    partial),
                            file.getFileName().toString())
                    .stream()
                    .findFirst();
        } catch (DataAccessException | DateTimeException e) {
            LOG.debug(file + " is named like a snapshot, but is none of ours", e);
            return Optional.empty();
        }
    }
}
