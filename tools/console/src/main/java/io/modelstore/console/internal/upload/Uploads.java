package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Refusal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The uploads that are under way. Few are kept and not for long, so that forgotten files do not fill the disk. */
final class Uploads implements AutoCloseable {

    static final int KEPT = 5;

    private static final Duration IDLE_TIME = Duration.ofHours(1);

    /** The one that was used last comes last. */
    private final Map<String, Upload> byId = new LinkedHashMap<>(KEPT, 1, true);

    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(work -> {
        Thread thread = new Thread(work, "modelstore-uploads");
        thread.setDaemon(true);
        return thread;
    });
    private long count;

    /** Starts an upload's preview, and returns its id. */
    synchronized String add(Upload upload, String existingTable) {
        if (timer.isShutdown() || (byId.size() >= KEPT && !discardOne(Duration.ZERO))) {
            upload.discard();
            throw new Refusal(503, "The console is busy with " + KEPT + " other files. Wait for one, and try again.");
        }
        if (count == 0) {
            Future<?> unused = timer.scheduleWithFixedDelay(() -> discardOne(IDLE_TIME), 1, 1, TimeUnit.MINUTES);
        }
        String id = String.valueOf(++count);
        byId.put(id, upload);
        upload.start(existingTable);
        return id;
    }

    synchronized Optional<Upload> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    void discard(String id) {
        Upload upload;
        synchronized (this) {
            upload = byId.remove(id);
        }
        if (upload != null) {
            upload.discard();
        }
    }

    private synchronized boolean discardOne(Duration idleTime) {
        Optional<String> oldest = byId.entrySet().stream()
                .filter(each -> each.getValue().isIdleFor(idleTime))
                .map(Map.Entry::getKey)
                .findFirst();
        oldest.ifPresent(this::discard);
        return oldest.isPresent();
    }

    @Override
    public void close() {
        List<String> ids;
        synchronized (this) {
            timer.shutdown();
            ids = new ArrayList<>(byId.keySet());
        }
        ids.forEach(this::discard);
    }
}
