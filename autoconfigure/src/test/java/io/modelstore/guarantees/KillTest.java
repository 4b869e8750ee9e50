package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.Owned;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.failsafe.SnapshotSettings;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A process is killed at a random moment of each kind of work. */
@SqliteOnly
class KillTest {

    enum Work {
        SAVE,
        MIGRATION,
        SAVE_TO,
        LOAD_FROM,
        SNAPSHOT
    }

    record Part(String id, String text) {}

    @Model(table = "Graph")
    record Graph(long id, int size, @Owned List<Part> parts) {
        static Graph of(long id) {
            return new Graph(
                    id,
                    20,
                    IntStream.range(0, 20)
                            .mapToObj(i -> new Part(id + "/" + i, "x".repeat(200)))
                            .toList());
        }
    }

    @Model(table = "Graph")
    record Migrated(long id, String size, @Owned List<Part> parts) {}

    static class Victim {
        public static void main(String[] arguments) {
            Path folder = Path.of(arguments[0]);
            Database database = Database.open(folder.resolve("live.db"));
            Snapshots snapshots = new Snapshots(
                    database, SnapshotSettings.defaults().maxPerMinute(9999).keep(2));
            ModelStore store = new SqliteModelStore(database);
            ModelStore newer = new SqliteModelStore(database);
            for (long id = store.table(Graph.class).count(); ; id++) {
                store.save(Graph.of(id));
                System.out.println("saved " + id);
                switch (Work.valueOf(arguments[1])) {
                    case SAVE -> {}
                    case MIGRATION -> newer.table(Migrated.class).count();
                    case SAVE_TO -> store.saveTo(folder.resolve("copy.db"));
                    case LOAD_FROM -> {
                        store.saveTo(folder.resolve("copy.db"));
                        IntStream.range(0, 3).forEach(i -> store.loadFrom(folder.resolve("copy.db")));
                    }
                    case SNAPSHOT ->
                        catchThrowable(() -> store.inTransaction(() -> snapshots.guard(
                                "work", () -> store.save(Graph.of(-1)).parts.get(99))));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyAcknowledgedSaveIsThereAndNoFileIsHalfWritten(Work work, @TempDir Path folder) throws Exception {
        Random random = new Random();
        for (int kill = 0; kill < Prerequisites.size(2, 40); kill++) {
            Path round = Files.createDirectories(folder.resolve("round" + kill / 4));
            Process victim = ChildJvm.builder("256m", Victim.class, round, work).start();
            Iterator<Long> acknowledged = victim.inputReader()
                    .lines()
                    .filter(line -> line.matches("saved \\d+"))
                    .map(line -> Long.valueOf(line.substring(6)))
                    .iterator();
            acknowledged.next();
            long last = acknowledged.next();
            LockSupport.parkNanos(random.nextInt(150_000_000));
            // The handle sends SIGKILL and, unlike the Process, leaves the pipe open to be read to its end.
            victim.toHandle().destroyForcibly();
            while (acknowledged.hasNext()) {
                last = acknowledged.next();
            }
            assertThat(victim.waitFor()).isEqualTo(137);

            for (String name : round.toFile().list((parent, file) -> file.endsWith(".db"))) {
                long whole = wholeGraphsIn(round.resolve(name));
                assertThat(whole).as(name).isGreaterThan(name.equals("live.db") ? last : 0);
                if (name.contains("before-migration")) {
                    Files.delete(round.resolve(name));
                }
            }
        }
    }

    /** Checks a file, and returns the number of its graphs. It is read without the classes, which would migrate it. */
    static long wholeGraphsIn(Path file) {
        try (Database database =
                Database.open(file, ConnectionSettings.defaults().readOnly(!file.endsWith("live.db")))) {
            assertThat(database.query("pragma integrity_check")).containsExactly(Map.of("integrity_check", "ok"));
            assertThat(database.query("pragma foreign_key_check")).isEmpty();
            assertThat(database.table("Graph")
                            .rows()
                            .where("size + 0 is not 20 or 20 <> (select count(*) from Graph_parts where holder = id)")
                            .list())
                    .isEmpty();
            assertThat(database.query("select distinct typeof(size) from Graph"))
                    .hasSize(1);
            assertThat(database.table("Part").count())
                    .isEqualTo(20 * database.table("Graph").count());
            assertThat(database.table("_modelstore_failure").exists())
                    .isEqualTo(file.getFileName().toString().contains("snapshot"));
            return database.table("Graph").rows().where("id >= 0").count();
        }
    }
}
