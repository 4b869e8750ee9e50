package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.PostgresServer;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessResourceFailureException;

/** A client or the PostgreSQL server goes away in the middle of saves. */
@Tag("slow")
@Timeout(300)
class ServerFaultTest {

    private static final int LINES = 5;
    private static final int FAULTS = 3;

    record Line(Long id, int number) {}

    record Bill(Long id, @Owned List<Line> lines) {}

    private final Set<Long> acknowledged = ConcurrentHashMap.newKeySet();
    private final Random random = new Random();

    private static long saveABill(ModelStore store, boolean inCallersTransaction) {
        Bill bill = new Bill(
                null, IntStream.range(0, LINES).mapToObj(i -> new Line(null, i)).toList());
        return inCallersTransaction
                ? store.inTransaction(() -> store.save(bill)).id()
                : store.save(bill).id();
    }

    private void assertAllAreThereAndWhole(ModelStore store) {
        List<Bill> bills = store.findAll(Bill.class);
        assertThat(bills).allMatch(bill -> bill.lines().size() == LINES);
        assertThat(bills).extracting(Bill::id).containsAll(acknowledged);
        assertThat(store.table(Line.class).count()).isEqualTo((long) LINES * bills.size());
    }

    /** A client that saves until it is killed. */
    public static void main(String[] arguments) {
        ModelStore store = new PostgresModelStore(PostgresServer.poolOn(arguments[0]));
        for (int i = 0; ; i++) {
            System.out.println("saved " + saveABill(store, i % 2 == 0) + ".");
        }
    }

    @Test
    void aKilledClientLeavesEachAcknowledgedGraphAndNoHalfOne() throws Exception {
        try (PostgresServer.Schema schema = PostgresServer.newSchema();
                HikariDataSource pool = schema.pool()) {
            for (int i = 0; i < FAULTS; i++) {
                saveUntilKilled(schema.url());
            }

            ModelStore store = new PostgresModelStore(pool);
            acknowledged.add(saveABill(store, false));
            assertThat(acknowledged).hasSizeGreaterThan(FAULTS);
            assertAllAreThereAndWhole(store);
        }
    }

    private void saveUntilKilled(String url) throws IOException, InterruptedException {
        Process client = ChildJvm.builder("128m", ServerFaultTest.class, url).start();
        int last = acknowledged.size() + 1 + random.nextInt(30);
        try {
            client.inputReader()
                    .lines()
                    .filter(line -> line.matches("saved \\d+\\."))
                    .forEach(line -> {
                        acknowledged.add(Long.valueOf(line.replaceAll("\\D", "")));
                        if (acknowledged.size() == last) {
                            // Unlike the process's own method, this leaves its output open.
                            client.toHandle().destroyForcibly();
                        }
                    });
        } finally {
            client.destroyForcibly().waitFor();
        }
    }

    /** Kills each process of the server that runs in this folder. It has no chance to write anything more. */
    private static void crash(Path data) throws IOException {
        Path pidFile = data.resolve("postmaster.pid");
        ProcessHandle server = ProcessHandle.of(
                        Long.parseLong(Files.readAllLines(pidFile).get(0)))
                .orElseThrow();
        List<ProcessHandle> processes =
                Stream.concat(Stream.of(server), server.descendants()).toList();
        processes.forEach(ProcessHandle::destroyForcibly);
        // One that has ended has no command, even if nobody has collected it yet.
        await().until(() ->
                processes.stream().allMatch(process -> process.info().command().isEmpty()));
        Files.delete(pidFile);
    }

    @ParameterizedTest(name = "crashes: {0}")
    @ValueSource(booleans = {false, true})
    void aStoreOutlivesRestartsOfItsServer(boolean crashes, @TempDir Path folder) throws Exception {
        EmbeddedPostgres.Builder builder = PostgresServer.embedded()
                .setDataDirectory(folder.resolve("data"))
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                // A crash would leave the lock file of a socket behind.
                .setServerConfig("unix_socket_directories", "''")
                .setServerConfig("synchronous_commit", "on");
        EmbeddedPostgres server = builder.start();
        builder.setPort(server.getPort());
        ExecutorService threads = Executors.newCachedThreadPool();
        AtomicBoolean stop = new AtomicBoolean();
        AtomicInteger failures = new AtomicInteger();
        try (HikariDataSource pool = PostgresServer.poolOn(server.getJdbcUrl("postgres", "postgres"))) {
            pool.getHikariConfigMXBean().setConnectionTimeout(250);
            ModelStore store = new PostgresModelStore(pool);
            saveABill(store, false);
            List<Future<?>> writers = List.of(
                    threads.submit(() -> saveAndRead(store, false, stop, failures)),
                    threads.submit(() -> saveAndRead(store, true, stop, failures)));
            for (int i = 0; i < FAULTS; i++) {
                awaitMoreSaves(writers);
                if (crashes) {
                    crash(folder.resolve("data"));
                }
                server.close();
                server = builder.start();
            }
            awaitMoreSaves(writers);
            stop.set(true);
            for (Future<?> writer : writers) {
                writer.get();
            }

            assertThat(failures).hasPositiveValue();
            assertAllAreThereAndWhole(store);
        } finally {
            stop.set(true);
            threads.shutdown();
            server.close();
        }
    }

    private void saveAndRead(
            ModelStore store, boolean inCallersTransaction, AtomicBoolean stop, AtomicInteger failures) {
        while (!stop.get()) {
            try {
                long id = saveABill(store, inCallersTransaction);
                assertThat(acknowledged.add(id)).as("id %d is new", id).isTrue();
                assertThat(store.findById(Bill.class, id).orElseThrow().lines()).hasSize(LINES);
            } catch (DataAccessResourceFailureException serverIsAway) {
                failures.incrementAndGet();
            }
        }
    }

    private void awaitMoreSaves(List<Future<?>> writers) throws InterruptedException {
        int wanted = acknowledged.size() + 5 + random.nextInt(30);
        while (acknowledged.size() < wanted && writers.stream().noneMatch(Future::isDone)) {
            Thread.sleep(1);
        }
    }
}
