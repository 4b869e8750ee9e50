package io.modelstore.autoconfigure;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.modelstore.connection.internal.MetricsListener;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.DatabaseFiles;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Reports a database's activity to Micrometer. */
final class Meters implements MetricsListener {

    private final MeterRegistry registry;
    private final Timer lockWaits;
    private final Map<List<String>, Timer> operations = new ConcurrentHashMap<>();

    Meters(MeterRegistry registry) {
        this.registry = registry;
        this.lockWaits = Timer.builder("modelstore.lock.wait")
                .description("Waits for the write lock")
                .register(registry);
    }

    static void bind(Connections connections, MeterRegistry registry) {
        connections.reportTo(new Meters(registry));
        Path file = connections.realFile();
        if (file != null) {
            File log = DatabaseFiles.log(file).toFile();
            Gauge.builder("modelstore.file.size", () -> file.toFile().length() + log.length())
                    .description("The database file and its write-ahead log")
                    .baseUnit("bytes")
                    .register(registry);
        }
    }

    @Override
    public void operation(String kind, String table, long nanos, boolean failed) {
        String outcome = failed ? "failure" : "success";
        operations
                .computeIfAbsent(
                        List.of("operation", kind, "table", table, "outcome", outcome),
                        tags -> Timer.builder("modelstore.operations")
                                .description("Reads, saves and deletes of models")
                                .tags(tags.toArray(String[]::new))
                                .register(registry))
                .record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void lockWait(long nanos) {
        lockWaits.record(nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void snapshot(String outcome) {
        registry.counter("modelstore.snapshots", "outcome", outcome).increment();
    }
}
