package io.modelstore.failsafe;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.internal.Guard;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.SqliteModelStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The failure snapshots of one database: takes them outside of Spring's proxies, and lists, opens, compares and restores them. */
public final class Snapshots {

    private final SnapshotSource source;
    private final SnapshotSettings settings;
    private final SnapshotFiles files;
    private final SnapshotTaker taker;
    private final Guard guard;

    /** Snapshots with the default settings. */
    public Snapshots(Database database) {
        this(database, SnapshotSettings.defaults());
    }

    /** Snapshots with these settings. */
    public Snapshots(Database database, SnapshotSettings settings) {
        this(new SqliteSnapshots(database), settings);
    }

    /** Partial snapshots of a store on PostgreSQL, with the default settings. */
    public Snapshots(PostgresModelStore store) {
        this(store, SnapshotSettings.defaults());
    }

    /** Partial snapshots of a store on PostgreSQL. From now on, its transactions note which rows they use. */
    public Snapshots(PostgresModelStore store, SnapshotSettings settings) {
        this(new PostgresSnapshots(store), settings);
    }

    private Snapshots(SnapshotSource source, SnapshotSettings settings) {
        this.source = source;
        this.settings = settings;
        this.files = new SnapshotFiles(source.home(), settings);
        this.taker = new SnapshotTaker(source, settings, files);
        this.guard = new Guard(source, taker);
    }

    /**
     * Work that may throw.
     *
     * @param <R> its result
     * @param <E> what it may throw
     */
    @FunctionalInterface
    public interface Work<R extends @Nullable Object, E extends Throwable> {

        /** Does the work. */
        R run() throws E;
    }

    /** Runs work as {@link FailSafe} would. Call it inside a transaction to have that one's rows in the snapshot. */
    public <R extends @Nullable Object, E extends Throwable> R guard(String name, Work<R, E> work) throws E {
        Guard.Rule rule = new Guard.Rule(name, failure -> true);
        Guard.Call<R, E> call = work::run;
        return guard.outside(rule, () -> guard.inside(rule, call));
    }

    /** The snapshots that are on disk, oldest first. */
    public List<Snapshot> list() {
        return files.list();
    }

    /** The newest snapshot. */
    public Optional<Snapshot> latest() {
        return list().stream().reduce((older, newer) -> newer);
    }

    /** The number of failures that got no snapshot, because there were too many in a minute. */
    public long skipped() {
        return taker.skipped();
    }

    /** Opens a snapshot read-only. Close it after use. */
    public OpenSnapshot open(Snapshot snapshot) {
        Database copy =
                Database.open(snapshot.file(), ConnectionSettings.defaults().readOnly(true));
        try {
            return new OpenSnapshot(copy, new SqliteModelStore(copy, settings.store.get()));
        } catch (RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    /**
     * The rows in which a snapshot, on the left, differs from the live database; see {@link Database#diff}. For a
     * partial one, only the rows that the failing call used are compared.
     */
    public List<RowDifference> differences(Snapshot snapshot) {
        try (Database copy =
                Database.open(snapshot.file(), ConnectionSettings.defaults().readOnly(true))) {
            List<RowDifference> found = new ArrayList<>();
            source.compare(copy, found::add);
            return found;
        }
    }

    /** Replaces the whole live database with a snapshot, or changes nothing. A partial one is refused. */
    public void restore(Snapshot snapshot) {
        source.restore(snapshot.file());
    }

    /** Gives ModelStore's other packages the machinery behind the annotation. Not part of the API. */
    public <T> T unwrap(Class<T> internalType) {
        return internalType.cast(guard);
    }
}
