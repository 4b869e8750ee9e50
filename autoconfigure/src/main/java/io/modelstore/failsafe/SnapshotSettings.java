package io.modelstore.failsafe;

import io.modelstore.store.StoreSettings;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Where snapshots go and how many there may be. Immutable: start from {@link #defaults()}; each method returns a changed copy. */
public final class SnapshotSettings {

    @Nullable
    Path directory;

    String suffix = "_snapshot.db";
    int keep = 20;
    int maxPerMinute = 10;
    Clock clock = Clock.systemUTC();
    Consumer<Snapshot> listener = snapshot -> {};
    Supplier<StoreSettings> store = StoreSettings::defaults;

    private SnapshotSettings() {}

    /** Beside the database, at most 10 a minute, of which the newest 20 are kept. */
    public static SnapshotSettings defaults() {
        return new SnapshotSettings();
    }

    /** Sets the folder. */
    public SnapshotSettings directory(Path folder) {
        return with(copy -> copy.directory = folder);
    }

    /** Sets what follows the database's name in the name of a snapshot. */
    public SnapshotSettings suffix(String ending) {
        if (!ending.matches("[^./\\\\][^/\\\\]*|\\.[^/\\\\]+\\.[^/\\\\]+")) {
            throw new InvalidDataAccessApiUsageException("The snapshot suffix '" + ending
                    + "' must be more than an extension, and name no folder. Use one like _snapshot.db.");
        }
        return with(copy -> copy.suffix = ending);
    }

    /** Sets how many snapshots are kept. The oldest go first. */
    public SnapshotSettings keep(int files) {
        return with(copy -> copy.keep = positive(files, "keep"));
    }

    /** Sets how many snapshots are taken in any minute. Further failures are only counted. */
    public SnapshotSettings maxPerMinute(int files) {
        return with(copy -> copy.maxPerMinute = positive(files, "max-per-minute"));
    }

    /** Sets the clock for the times and the rate limit. */
    public SnapshotSettings clock(Clock source) {
        return with(copy -> copy.clock = source);
    }

    /** Adds a listener that hears of each snapshot, on the thread that failed. */
    public SnapshotSettings listener(Consumer<Snapshot> taken) {
        return with(copy -> copy.listener = listener.andThen(taken));
    }

    /** Sets where the converters and customizers come from with which a snapshot is opened as a store. */
    public SnapshotSettings store(Supplier<StoreSettings> settings) {
        return with(copy -> copy.store = settings);
    }

    private static int positive(int value, String name) {
        if (value < 1) {
            throw new InvalidDataAccessApiUsageException(
                    name + " is " + value + ". Give at least 1, or switch snapshots off.");
        }
        return value;
    }

    private SnapshotSettings with(Consumer<SnapshotSettings> change) {
        SnapshotSettings copy = new SnapshotSettings();
        copy.directory = directory;
        copy.suffix = suffix;
        copy.keep = keep;
        copy.maxPerMinute = maxPerMinute;
        copy.clock = clock;
        copy.listener = listener;
        copy.store = store;
        change.accept(copy);
        return copy;
    }
}
