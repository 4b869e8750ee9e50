package io.modelstore.failsafe;

import io.modelstore.failsafe.internal.Guard;
import io.modelstore.internal.io.DurableFiles;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Takes snapshots within the bounds that keep a storm of failures from filling the disk. It never throws. */
final class SnapshotTaker implements Guard.SnapshotWriter {

    private static final Log LOG = LogFactory.getLog(Snapshots.class);

    private final SnapshotSource source;
    private final SnapshotSettings settings;
    private final SnapshotFiles files;
    private final Deque<Instant> recent = new ArrayDeque<>();
    private final AtomicLong skipped = new AtomicLong();
    private boolean warned;

    SnapshotTaker(SnapshotSource source, SnapshotSettings settings, SnapshotFiles files) {
        this.source = source;
        this.settings = settings;
        this.files = files;
    }

    long skipped() {
        return skipped.get();
    }

    @Override
    public void take(String method, Throwable failure, Guard.Moment moment) {
        if (!admit()) {
            skipped.incrementAndGet();
            source.transactions().metrics().snapshot("skipped");
            return;
        }
        Snapshot snapshot;
        try {
            snapshot = write(method, failure, moment);
        } catch (RuntimeException | Error e) {
            source.transactions().metrics().snapshot("failed");
            LOG.error("Could not take a snapshot after " + method + " failed", e);
            failure.addSuppressed(e);
            return;
        }
        source.transactions().metrics().snapshot("taken");
        try {
            settings.listener.accept(snapshot);
        } catch (RuntimeException | Error e) {
            LOG.error("A listener failed on " + snapshot.file(), e);
        }
    }

    private Snapshot write(String method, Throwable failure, Guard.Moment moment) {
        Path temporaryFile = files.newTemporaryFile();
        try {
            SnapshotSource.Contents contents = source.copyTo(temporaryFile, moment);
            Snapshot snapshot;
            synchronized (files) {
                snapshot = files.publish(temporaryFile, settings.clock.instant(), method, failure, contents);
                files.prune(settings.keep);
            }
            LOG.warn(method + " threw " + snapshot.exception() + ". The database at that moment is in "
                    + snapshot.file() + contents.remark());
            return snapshot;
        } finally {
            DurableFiles.discard(temporaryFile);
        }
    }

    private synchronized boolean admit() {
        Instant now = settings.clock.instant();
        // Also those from the future, should the clock have been set back.
        recent.removeIf(time -> !time.isAfter(now.minusSeconds(60)) || time.isAfter(now));
        boolean room = recent.size() < settings.maxPerMinute;
        if (room) {
            recent.add(now);
        } else if (!warned) {
            LOG.warn("More than " + settings.maxPerMinute
                    + " failures in a minute: further snapshots are skipped for now");
        }
        warned = !room;
        return room;
    }
}
