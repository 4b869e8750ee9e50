package io.modelstore.connection;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** How a database is opened. Immutable: start from {@link #defaults()}; each setter returns a changed copy. */
public final class ConnectionSettings {

    private static final Pattern PRAGMA_NAME = Pattern.compile("[a-z_]+");

    private Synchronous synchronous = Synchronous.FULL;
    private Duration busyTimeout = Duration.ofSeconds(5);
    private boolean readOnly;
    private int readers = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());
    private Map<String, String> pragmas = Map.of();
    private List<String> extensions = List.of();

    private ConnectionSettings() {}

    /** Full durability, a five-second wait for locks, and two readers a processor but at least eight. */
    public static ConnectionSettings defaults() {
        return new ConnectionSettings();
    }

    /** Sets how far a commit waits for the disk. */
    public ConnectionSettings synchronous(Synchronous value) {
        return with(copy -> copy.synchronous = value);
    }

    /** How far a commit waits for the disk. */
    public Synchronous synchronous() {
        return synchronous;
    }

    /** Sets the longest wait for the write lock or for a free reader. */
    public ConnectionSettings busyTimeout(Duration value) {
        require(
                !value.isNegative() && value.compareTo(Duration.ofDays(24)) <= 0,
                "The busy timeout must lie between zero and 24 days, but is " + value + ".");
        return with(copy -> copy.busyTimeout = value);
    }

    /** The longest wait for the write lock or for a free reader. */
    public Duration busyTimeout() {
        return busyTimeout;
    }

    /** Sets whether writes are refused. A read-only file must exist, and keeps its journal mode. */
    public ConnectionSettings readOnly(boolean value) {
        return with(copy -> copy.readOnly = value);
    }

    /** Whether writes are refused. */
    public boolean readOnly() {
        return readOnly;
    }

    /** Sets the most read connections. They are opened as needed. */
    public ConnectionSettings readers(int value) {
        require(value > 0, "The number of readers must be at least 1, but is " + value + ".");
        return with(copy -> copy.readers = value);
    }

    /** The most read connections. */
    public int readers() {
        return readers;
    }

    /** Adds a pragma that every connection runs. It wins over the store's own value for that pragma. */
    public ConnectionSettings pragma(String name, String value) {
        String pragma = name.toLowerCase(Locale.ROOT).replace('-', '_');
        require(PRAGMA_NAME.matcher(pragma).matches(), "'" + name + "' is not a pragma name such as cache_size.");
        Map<String, String> changed = new LinkedHashMap<>(pragmas);
        changed.put(pragma, value);
        return with(copy -> copy.pragmas = Collections.unmodifiableMap(changed));
    }

    /** The added pragmas, in order. */
    public Map<String, String> pragmas() {
        return pragmas;
    }

    /** Adds a native SQLite extension, by path or library name, that every connection loads. */
    public ConnectionSettings extension(String library) {
        return with(copy -> copy.extensions =
                Stream.concat(extensions.stream(), Stream.of(library)).toList());
    }

    /** The extensions, in order. */
    public List<String> extensions() {
        return extensions;
    }

    private ConnectionSettings with(Consumer<ConnectionSettings> change) {
        ConnectionSettings copy = new ConnectionSettings();
        copy.synchronous = synchronous;
        copy.busyTimeout = busyTimeout;
        copy.readOnly = readOnly;
        copy.readers = readers;
        copy.pragmas = pragmas;
        copy.extensions = extensions;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new InvalidDataAccessApiUsageException(message);
        }
    }
}
