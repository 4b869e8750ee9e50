package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelTable;
import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.OpenSnapshot;
import io.modelstore.failsafe.SnapshotSettings;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
@SqliteOnly
class SnapshotBoundsTest extends StoreFixture {

    record Blob(long id, byte[] bytes) {}

    static Throwable fail(Snapshots snapshots) {
        return catchThrowable(() -> snapshots.guard("work", () -> Integer.parseInt("no")));
    }

    @Test
    void aStormStaysWithinItsBoundsAndOnlyOurOwnFilesArePruned() throws IOException {
        AtomicLong seconds = new AtomicLong();
        Clock clock = ((InstantSource) () -> Instant.ofEpochSecond(seconds.get())).withZone(ZoneOffset.UTC);
        Snapshots snapshots =
                new Snapshots(database, SnapshotSettings.defaults().clock(clock));
        fail(snapshots);
        Path userCopy = Files.copy(folder.resolve("test_snapshot.db"), folder.resolve("test_snapshot(1).db"));
        Path userText = Files.writeString(folder.resolve("test_snapshot(2).db"), "notes");

        for (int i = 1; i < 1000; i++) {
            seconds.set(i / 4);
            fail(snapshots);
        }

        assertThat(snapshots.skipped()).as("250 seconds allow five times ten").isEqualTo(950);
        assertThat(snapshots.list())
                .hasSize(20)
                .last()
                .matches(snapshot -> snapshot.file().endsWith("test_snapshot(51).db"));
        assertThat(userCopy).exists();
        assertThat(userText).hasContent("notes");
    }

    @Test
    void concurrentFailuresGetFilesOfTheirOwn() {
        // Two, as two processes would have.
        List<Snapshots> takers = List.of(new Snapshots(database), new Snapshots(database));

        IntStream.range(0, 16)
                .mapToObj(i ->
                        CompletableFuture.supplyAsync(() -> fail(takers.get(i % 2)), task -> new Thread(task).start()))
                .toList()
                .forEach(failure -> assertThat(failure.join())
                        .isInstanceOf(NumberFormatException.class)
                        .hasNoSuppressedExceptions());

        assertThat(takers.get(0).list()).hasSize(16);
        assertThat(folder.toFile().list((parent, name) -> !name.startsWith("test.db")))
                .hasSize(16);
    }

    @Test
    void aFailedSnapshotIsLoggedAndAttached(CapturedOutput output) {
        Throwable failure =
                fail(new Snapshots(database, SnapshotSettings.defaults().directory(file().resolve("inside"))));

        assertThat(failure).isInstanceOf(NumberFormatException.class);
        assertThat(failure.getSuppressed()).singleElement().isInstanceOf(DatabaseFileException.class);
        assertThat(output).contains("Could not take a snapshot");
    }

    @Test
    void theDocumentedProgrammaticForm() {
        Runnable risky = () -> store.save(new Blob(1, null)).bytes.clone();

        Snapshots snapshots = new Snapshots(database);

        catchThrowable(() -> {
            store.inTransaction(() -> snapshots.guard("import", () -> {
                risky.run();
                return null;
            }));
        });

        assertThat(snapshots.differences(snapshots.latest().orElseThrow()))
                .extracting(RowDifference::table)
                .containsExactly("Blob");
    }

    static class Large {
        public static void main(String[] arguments) {
            try (Database database = arguments[2].equals("true")
                    ? Database.inMemory()
                    : Database.open(Path.of(arguments[0], "large.db"))) {
                ModelTable<Blob> blobs = new SqliteModelStore(database).table(Blob.class);
                blobs.saveEach(LongStream.range(0, Long.parseLong(arguments[1]))
                        .mapToObj(id -> new Blob(id, new byte[1 << 20]))
                        .iterator());
                Snapshots snapshots =
                        new Snapshots(database, SnapshotSettings.defaults().directory(Path.of(arguments[0])));
                catchThrowable(() -> snapshots.guard(
                        "outer",
                        () -> database.inTransaction(() ->
                                snapshots.guard("inner", () -> blobs.save(new Blob(-1, null)).bytes.length))));
                try (OpenSnapshot copy = snapshots.open(snapshots.latest().orElseThrow())) {
                    System.out.println(copy.store().table(Blob.class).count() + " "
                            + copy.database().query("select committed_only from _modelstore_failure"));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDatabaseLargerThanTheHeapIsCopiedAndSaysWhatItLacks(boolean inMemory) {
        int megabytes = Prerequisites.size(80, 1024);

        assertThat(ChildJvm.run(Prerequisites.size(64, 256) + "m", Large.class, folder, megabytes, inMemory))
                .contains("holds only committed rows")
                .endsWith(megabytes + " [{committed_only=1}]");
    }
}
