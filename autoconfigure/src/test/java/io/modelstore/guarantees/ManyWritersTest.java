package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A process is killed while its threads share commits. */
@SqliteOnly
class ManyWritersTest {

    record Entry(Long id, String text) {}

    static class Victim {
        public static void main(String[] arguments) {
            ModelStore store = new SqliteModelStore(Database.open(Path.of(arguments[0])));
            for (int i = 0; i < 16; i++) {
                new Thread(() -> saveForever(store)).start();
            }
        }

        private static void saveForever(ModelStore store) {
            for (long count = 0; ; count++) {
                String text = Thread.currentThread().getName() + "/" + count;
                System.out.println(store.save(new Entry(null, text)));
            }
        }
    }

    @Test
    void everyAcknowledgedSaveIsThere(@TempDir Path folder) throws Exception {
        Random random = new Random();
        for (int kill = 0; kill < Prerequisites.size(2, 40); kill++) {
            Path file = folder.resolve(kill + ".db");
            Process victim = ChildJvm.builder("256m", Victim.class, file).start();
            Iterator<String> lines = victim.inputReader()
                    .lines()
                    .filter(line -> line.matches("Entry\\[.*]"))
                    .iterator();
            Set<String> acknowledged = new HashSet<>();
            for (int left = 500 + random.nextInt(1000); left > 0; left--) {
                acknowledged.add(lines.next());
            }
            // The handle sends SIGKILL and, unlike the Process, leaves the pipe open to be read to its end.
            victim.toHandle().destroyForcibly();
            lines.forEachRemaining(acknowledged::add);
            assertThat(victim.waitFor()).isEqualTo(137);

            try (Database database = Database.open(file)) {
                new SqliteModelStore(database)
                        .findAll(Entry.class)
                        .forEach(entry -> acknowledged.remove(entry.toString()));
                assertThat(acknowledged).as("acknowledged, but missing").isEmpty();
                assertThat(database.query("pragma integrity_check")).containsExactly(Map.of("integrity_check", "ok"));
            }
        }
    }
}
