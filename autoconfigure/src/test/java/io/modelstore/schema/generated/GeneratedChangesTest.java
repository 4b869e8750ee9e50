package io.modelstore.schema.generated;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.schema.generated.Scenario.Change;
import io.modelstore.schema.generated.Scenario.Outcome;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.util.ClassUtils;

/**
 * Classes are made up, compiled and changed at random. Each change carries every value over or leaves the file as it
 * was, on SQLite even if the process is killed. {@code -Dmodelstore.test.seeds} sets the number of seeds, and
 * {@code -Dmodelstore.test.first-seed} the first.
 */
class GeneratedChangesTest extends StoreFixture {

    private static final int SEEDS = Integer.getInteger("modelstore.test.seeds", Prerequisites.size(25, 1000));
    private static final long FIRST_SEED = Long.getLong("modelstore.test.first-seed", 0);
    private static final int VERSIONS = 3;
    private static final int MOST_KILLS = Math.min(SEEDS / 2, 100);

    @Test
    void everyChangeCarriesTheValuesOverOrLeavesTheFileAsItWas() throws Exception {
        Map<String, Design> designs = new LinkedHashMap<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            for (int version = 0; version < VERSIONS; version++) {
                designs.put(className(seed, version), Designer.version(seed, version));
            }
        }
        Sources.compile(designs, folder);

        List<Scenario> scenarios = new ArrayList<>();
        List<String> failures = new ArrayList<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            try (URLClassLoader loader = loaderOf(folder)) {
                scenarios.add(run(seed, designs, loader));
            } catch (AssertionError | RuntimeException e) {
                failures.add(
                        "seed " + seed + " " + designs.get(className(seed, VERSIONS - 1)).history + ": " + e + "\n");
            }
        }
        Map<Outcome, Long> counts = scenarios.stream()
                .flatMap(scenario -> scenario.outcomes.stream())
                .collect(groupingBy(Function.identity(), TreeMap::new, counting()));
        System.out.println("Generated changes: " + counts);

        assertThat(failures).isEmpty();
        assertThat(counts.get(Outcome.CARRIED))
                .as("stopping is no way to pass")
                .isGreaterThan(4 * counts.getOrDefault(Outcome.STOPPED_IN_DOUBT, 0L));
        if (database != null) {
            assertSurviveAKill(scenarios.stream()
                    .flatMap(scenario -> scenario.changes.stream())
                    .toList());
        }
    }

    private Scenario run(long seed, Map<String, Design> designs, ClassLoader loader) throws IOException {
        List<Version> versions = IntStream.range(0, VERSIONS)
                .mapToObj(version -> className(seed, version))
                .map(name -> new Version(name, designs.get(name), loader))
                .toList();
        Scenario scenario = new Scenario(seed, versions, Files.createDirectory(folder.resolve("seed" + seed)));
        if (database != null) {
            scenario.run();
        } else {
            scenario.runOn(engine);
        }
        return scenario;
    }

    private static String className(long seed, int version) {
        return "Seed" + seed + "V" + version;
    }

    private static URLClassLoader loaderOf(Path classes) throws IOException {
        return new URLClassLoader(new URL[] {classes.toUri().toURL()}, GeneratedChangesTest.class.getClassLoader());
    }

    /** Makes changes again on their copies, in one process that is killed when each is somewhere among its writes. */
    private void assertSurviveAKill(List<Change> all) throws Exception {
        Random random = new Random(FIRST_SEED);
        List<Change> writing = new ArrayList<>(
                all.stream().filter(change -> writes(change) > 1).toList());
        Collections.shuffle(writing, random);
        List<Change> changes = writing.subList(0, Math.min(writing.size(), MOST_KILLS));
        List<Object> arguments = new ArrayList<>(List.of(folder));
        for (Change change : changes) {
            arguments.addAll(
                    List.of(change.copy(), change.version().className(), 2 + random.nextInt(writes(change) - 1)));
        }

        Process victim =
                ChildJvm.builder("512m", Victim.class, arguments.toArray()).start();
        List<String> output = victim.inputReader()
                .lines()
                .takeWhile(line -> !line.equals("ready"))
                .toList();
        victim.toHandle().destroyForcibly();

        assertThat(victim.waitFor()).as("%s", output).isEqualTo(137);
        assertThat(output).noneMatch(line -> line.startsWith("failed: "));
        assertThat(output).filteredOn("half-way"::equals).as("%s", output).hasSameSizeAs(changes);
        try (URLClassLoader loader = loaderOf(folder)) {
            for (Change change : changes) {
                try (Database database = Scenario.open(change.copy())) {
                    assertThat(Scenario.dump(database)).isIn(change.before(), change.after());
                    settle(database, change.version().className(), loader);
                    assertThat(Scenario.dump(database)).isEqualTo(change.after());
                }
            }
        }
    }

    private static int writes(Change change) {
        return (int) change.statements().stream()
                .filter(GeneratedChangesTest::isWrite)
                .count();
    }

    private static boolean isWrite(String sql) {
        return sql.matches("(?is)(alter|create|drop|insert|update|delete) .*");
    }

    private static void settle(Database database, String className, ClassLoader loader) {
        new SqliteModelStore(database)
                .table(ClassUtils.resolveClassName(className + "$Holder", loader))
                .count();
    }

    /** Takes the folder of the classes and then, for each change, its file, its version and the write to halt at. */
    static class Victim {

        public static void main(String[] arguments) throws Exception {
            ClassLoader loader = loaderOf(Path.of(arguments[0]));
            for (int i = 1; i < arguments.length; i += 3) {
                Database database = Scenario.open(Path.of(arguments[i]));
                String className = arguments[i + 1];
                CountDownLatch halted = haltAt(database, Integer.parseInt(arguments[i + 2]));
                new Thread(() -> {
                            try {
                                settle(database, className, loader);
                            } catch (RuntimeException | Error e) {
                                // Before the latch opens, so that the test reads it ahead of "ready".
                                System.out.println("failed: " + e);
                            } finally {
                                halted.countDown();
                            }
                        })
                        .start();
                halted.await();
            }
            System.out.println("ready");
        }

        private static CountDownLatch haltAt(Database database, int write) {
            CountDownLatch halted = new CountDownLatch(1);
            AtomicInteger writes = new AtomicInteger();
            database.trace(sql -> {
                if (isWrite(sql) && writes.incrementAndGet() == write) {
                    System.out.println("half-way");
                    halted.countDown();
                    new Semaphore(0).acquireUninterruptibly();
                }
            });
            return halted;
        }
    }
}
