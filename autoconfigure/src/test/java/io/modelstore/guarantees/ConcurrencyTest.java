package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.data.domain.Sort;
import org.springframework.transaction.support.TransactionTemplate;

@SqliteOnly
class ConcurrencyTest extends StoreFixture {

    record Note(long id, String text) {}

    static Database open(String where) {
        return where.equals("memory") ? Database.inMemory() : Database.open(Path.of(where));
    }

    String where(boolean inMemory) {
        return inMemory ? "memory" : folder.resolve("other.db").toString();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noUpdateIsLostAndNoReaderSeesHalfAGraph(boolean inMemory) throws Exception {
        try (Database bank = open(where(inMemory))) {
            Bank.rush(bank, Executors.newFixedThreadPool(32), Prerequisites.size(25, 500));
        }
    }

    static class OnVirtualThreads {
        public static void main(String[] arguments) throws Exception {
            for (String where : List.of("memory", arguments[0])) {
                try (Database bank = open(where)) {
                    Bank.rush(
                            bank,
                            (ExecutorService) Executors.class
                                    .getMethod("newVirtualThreadPerTaskExecutor")
                                    .invoke(null),
                            Integer.parseInt(arguments[1]));
                }
            }
            System.out.println("Java " + Runtime.version().feature());
        }
    }

    @Test
    void theSameHoldsOnVirtualThreads() throws IOException {
        Optional<Path> jdk;
        try (Stream<Path> siblings =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            jdk = siblings.filter(home -> home.getFileName().toString().matches(".*\\b25\\b.*"))
                    .findFirst();
        }
        Prerequisites.require(jdk.isPresent(), "No Java 25 is installed beside this JDK");
        ProcessBuilder child =
                ChildJvm.builder("256m", OnVirtualThreads.class, where(false), Prerequisites.size(25, 500));
        child.command().set(0, jdk.orElseThrow().resolve("bin/java").toString());

        assertThat(Prerequisites.finish(child)).endsWith("Java 25");
    }

    static class OtherProcess {
        public static void main(String[] arguments) {
            try (Database bank = Database.open(
                    Path.of(arguments[0]), ConnectionSettings.defaults().busyTimeout(Duration.parse(arguments[1])))) {
                Bank.transfer(new SqliteModelStore(bank), Integer.parseInt(arguments[2]));
            } catch (CannotAcquireLockException e) {
                System.out.println("locked out");
            }
        }
    }

    @Test
    void twoProcessesWriteOneFile() throws Exception {
        int each = Prerequisites.size(200, 5000);
        Bank.open(store);
        assertThat(store.inTransaction(() -> ChildJvm.run("128m", OtherProcess.class, file(), "PT0.1S", 1)))
                .endsWith("locked out");

        List<Process> both = List.of(
                ChildJvm.builder("128m", OtherProcess.class, file(), "PT60S", each)
                        .start(),
                ChildJvm.builder("128m", OtherProcess.class, file(), "PT60S", each)
                        .start());
        while (both.stream().anyMatch(Process::isAlive)) {
            Bank.audit(store);
            Thread.sleep(20);
        }

        for (Process writer : both) {
            assertThat(Prerequisites.finish(writer)).doesNotContain("locked out");
        }
        assertThat(Bank.audit(store)).isEqualTo(2 * each);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void abandonedStreamsHoldNothing(boolean inMemory) {
        try (Database other = open(where(inMemory))) {
            ModelTable<Note> notes = new SqliteModelStore(other).table(Note.class);
            notes.saveEach(
                    LongStream.range(0, 2000).mapToObj(id -> new Note(id, "n")).iterator());
            List<Iterator<Note>> abandoned =
                    Stream.generate(() -> notes.stream().iterator()).limit(100).toList();
            abandoned.forEach(Iterator::next);

            assertThat(CompletableFuture.supplyAsync(() -> notes.save(new Note(1999, "changed")))
                            .join()
                            .id)
                    .isEqualTo(1999);
            assertThat(other.query("pragma wal_checkpoint(truncate)").get(0)).containsEntry("busy", 0L);
            abandoned.get(0).forEachRemaining(note -> notes.save(new Note(note.id, "visited")));
            assertThat(notes.where("text = 'visited'").count()).isEqualTo(1999);
        }
    }

    static class ManyModels {
        public static void main(String[] arguments) {
            try (Database database = Database.open(Path.of(arguments[0]))) {
                ModelTable<Note> notes = new SqliteModelStore(database).table(Note.class);
                long saved = notes.saveEach(LongStream.range(0, Long.parseLong(arguments[1]))
                        .mapToObj(id -> new Note(id, id + " ".repeat(100)))
                        .iterator());
                System.out.println(saved + " " + notes.stream().count() + " "
                        + notes.where("id >= 0").orderBy(Sort.by("id").descending()).stream()
                                .count());
            }
        }
    }

    @Test
    void streamingNeedsLittleMemory() {
        int models = Prerequisites.size(400_000, 2_000_000);

        assertThat(ChildJvm.run(Prerequisites.size(32, 128) + "m", ManyModels.class, where(false), models))
                .endsWith(models + " " + models + " " + models);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptOrAnErrorLeavesTheStoreUsable(boolean inMemory) {
        try (Database other = open(where(inMemory))) {
            ModelStore shared = new SqliteModelStore(other);
            assertThatThrownBy(() -> shared.inTransaction(() -> {
                        shared.save(new Note(1, "undone"));
                        throw new OutOfMemoryError("on purpose");
                    }))
                    .isInstanceOf(OutOfMemoryError.class);
            Throwable whileWaiting = shared.inTransaction(() -> CompletableFuture.supplyAsync(
                            () -> {
                                Thread.currentThread().interrupt();
                                Throwable failure = catchThrowable(() -> shared.save(new Note(2, "undone")));
                                return Thread.interrupted() ? failure : null;
                            },
                            task -> new Thread(task).start())
                    .join());

            Thread.currentThread().interrupt();
            shared.save(new Note(3, "last work"));
            shared.saveTo(folder.resolve("copy.db"));

            assertThat(Thread.interrupted()).isTrue();
            assertThat(whileWaiting)
                    .isInstanceOf(CannotAcquireLockException.class)
                    .hasMessageContaining("interrupted");
            assertThat(shared.findAll(Note.class)).containsExactly(new Note(3, "last work"));
        }
    }

    @Test
    void theLogStaysBoundedUnderReadsThatAlwaysOverlap() throws Exception {
        store.save(new Note(0, ""));
        AtomicBoolean done = new AtomicBoolean();
        ExecutorService readers = Executors.newFixedThreadPool(4);
        List<Future<Integer>> reads = IntStream.range(0, 4)
                .mapToObj(i -> readers.submit(() -> readUntil(done, Duration.ofMillis(21 + 7 * i))))
                .toList();
        long largest = 0;

        try {
            for (int i = 0; i < Prerequisites.size(600, 8000); i++) {
                store.save(new Note(0, String.valueOf((char) ('a' + i % 26)).repeat(250_000)));
                largest = Math.max(largest, Files.size(folder.resolve("test.db-wal")));
            }
        } finally {
            done.set(true);
            readers.shutdown();
        }

        for (Future<Integer> reader : reads) {
            assertThat(reader.get(1, TimeUnit.MINUTES))
                    .as("reads of one reader")
                    .isPositive();
        }
        assertThat(largest).isLessThan(80L << 20);
    }

    /** Holds one read transaction after another open, and returns their number. */
    private int readUntil(AtomicBoolean done, Duration each) {
        TransactionTemplate reading = new TransactionTemplate(database.transactionManager());
        reading.setReadOnly(true);
        int reads = 0;
        while (!done.get()) {
            reading.executeWithoutResult(status -> {
                assertThat(store.table(Note.class).count()).isOne();
                LockSupport.parkNanos(each.toNanos());
            });
            reads++;
        }
        return reads;
    }

    @Test
    void closeLeavesNoHandleAndNoThread() throws IOException {
        Prerequisites.require(Files.isDirectory(Path.of("/proc/self/fd")), "Open files can be listed on Linux only");
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        store.save(new Note(1, "n"));
        store.table(Note.class).stream().iterator().next();
        store.saveTo(folder.resolve("copy.db"));
        store.loadFrom(folder.resolve("copy.db"));
        assertThat(openFiles()).isNotEmpty();

        close();

        assertThat(openFiles()).isEmpty();
        assertThat(before).containsAll(Thread.getAllStackTraces().keySet());
    }

    List<Path> openFiles() throws IOException {
        List<Path> open = new ArrayList<>();
        for (File handle : new File("/proc/self/fd").listFiles()) {
            open.add(handle.getCanonicalFile().toPath());
        }
        Path real = folder.toRealPath();
        return open.stream().filter(file -> file.startsWith(real)).toList();
    }
}
