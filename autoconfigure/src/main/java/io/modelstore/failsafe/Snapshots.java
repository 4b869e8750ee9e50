package io.modelstore.failsafe;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Backups;
import io.modelstore.connection.internal.Connections;
import io.modelstore.connection.internal.DurableFiles;
import io.modelstore.connection.internal.Session;
import io.modelstore.database.Database;
import io.modelstore.internal.value.Scalars;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Takes and finds the failure snapshots of one database. */
public final class Snapshots {

    private static final Log LOG = LogFactory.getLog(Snapshots.class);

    private final Connections connections;
    private final Path directory;
    private final String name;
    private final String suffix;
    private volatile @Nullable Path latest;

    /** Snapshots go to the directory, as the name followed by the suffix. */
    public Snapshots(Database database, Path directory, String name, String suffix) {
        this.connections = database.unwrap(Connections.class);
        this.directory = directory;
        this.name = name;
        this.suffix = suffix;
    }

    /** The snapshot that was taken last. */
    public Optional<Path> latest() {
        return Optional.ofNullable(latest);
    }

    /** Takes a snapshot for a failure. If that fails too, the reason is logged and attached as suppressed. */
    public void take(String method, Throwable failure) {
        try {
            Path draft = DurableFiles.createDraft(file(0), true);
            try {
                if (!Backups.copy(connections, draft)) {
                    Backups.copyCommitted(connections, draft);
                }
                record(draft, method, failure);
                latest = DurableFiles.publishNew(draft, 0, this::file);
            } finally {
                DurableFiles.discard(draft);
            }
            connections.activity().snapshot("taken");
            LOG.warn(method + " threw " + failure.getClass().getName() + ". The database at that moment is in "
                    + latest);
        } catch (RuntimeException e) {
            LOG.error("Could not take a snapshot after " + method + " threw", e);
            failure.addSuppressed(e);
        }
    }

    private Path file(int number) {
        int dot = suffix.contains(".") ? suffix.lastIndexOf('.') : suffix.length();
        return directory.resolve(
                name + suffix.substring(0, dot) + (number == 0 ? "" : "(" + number + ")") + suffix.substring(dot));
    }

    private static void record(Path draft, String method, Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        try (Session snapshot = Backups.openDraft(draft)) {
            snapshot.execute("DROP TABLE IF EXISTS _modelstore_failure");
            snapshot.execute(
                    "CREATE TABLE _modelstore_failure (time TEXT, method TEXT, exception TEXT, message TEXT, stack_trace TEXT)");
            snapshot.update(
                    "INSERT INTO _modelstore_failure VALUES (?, ?, ?, ?, ?)",
                    requireNonNull(Scalars.of(Instant.class)).encode(Instant.now()),
                    method,
                    failure.getClass().getName(),
                    failure.getMessage(),
                    trace.toString());
        }
    }
}
