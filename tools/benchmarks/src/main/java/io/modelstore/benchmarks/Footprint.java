package io.modelstore.benchmarks;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.ModelTable;
import io.modelstore.benchmarks.startup.JpaApplication;
import io.modelstore.benchmarks.startup.ModelStoreApplication;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** What JMH cannot measure: the start-up of whole applications, the jars they add, and the heap that a stream holds. */
final class Footprint {

    /** What spring-boot-starter brings by itself. */
    private static final String BOOT =
            "(spring-(boot|boot-autoconfigure|boot-starter|boot-starter-logging|aop|beans|context|core|expression)|logback-\\w+|log4j-[\\w-]+"
                    + "|slf4j-api|jul-to-slf4j|jakarta.annotation-api|snakeyaml|micrometer-(observation|commons)|commons-logging|jspecify)-\\d.*";

    private static final String SHARED = "(sqlite-jdbc|spring-(jdbc|tx|data-commons))-\\d.*";
    private static final String ONLY_OURS = "(modelstore-|jackson-|fastcsv-).*";
    private static final String OTHER_PEERS =
            "(jmh-|jopt-|commons-math|jdbi|geantyref|spring-data-(jdbc|relational)|jsqlparser|postgresql-|checker-qual).*";

    private Footprint() {}

    static void print(int runs) throws IOException, InterruptedException, SQLException {
        Path jar = Path.of(System.getProperty("java.class.path"));
        List<File> libraries =
                List.of(requireNonNull(jar.resolveSibling("lib").toFile().listFiles()));
        List<File> ours = libraries.stream()
                .filter(file -> file.getName().matches(BOOT + "|" + SHARED + "|" + ONLY_OURS))
                .toList();
        List<File> jpa = libraries.stream()
                .filter(file -> !file.getName().matches(ONLY_OURS + "|" + OTHER_PEERS))
                .toList();
        long[] ourTimes = new long[runs];
        long[] jpaTimes = new long[runs];
        for (int run = 0; run < runs; run++) {
            ourTimes[run] = start(ModelStoreApplication.class, jar, ours);
            jpaTimes[run] = start(JpaApplication.class, jar, jpa);
        }
        Arrays.sort(ourTimes);
        Arrays.sort(jpaTimes);
        Report.line(
                "| Start-up with ten repositories, against JPA | %.2f (%d ms, %d to %d; JPA %d ms, %d to %d) |",
                (double) ourTimes[runs / 2] / jpaTimes[runs / 2],
                ourTimes[runs / 2],
                ourTimes[0],
                ourTimes[runs - 1],
                jpaTimes[runs / 2],
                jpaTimes[0],
                jpaTimes[runs - 1]);
        Report.line(
                "| Jars added to a Boot application | %.1f MB (JPA with the same driver: %.1f MB) |",
                addedMegabytes(ours), addedMegabytes(jpa));
        Report.line(
                "| Heap held halfway through a stream of 50,000 and of 500,000 | %.2f MB and %.2f MB |",
                streamMegabytes(Data.MEMBERS), streamMegabytes(10 * Data.MEMBERS));
    }

    /** From launching the JVM to the first answer of a repository, on a new database. */
    private static long start(Class<?> application, Path jar, List<File> libraries)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("modelstore-startup");
        // The classes folder, since the jar's manifest would put every library on the class path.
        String classPath = Stream.concat(Stream.of(jar.resolveSibling("classes").toFile()), libraries.stream())
                .map(File::getPath)
                .collect(joining(File.pathSeparator));
        long begin = System.nanoTime();
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        classPath,
                        application.getName(),
                        folder.resolve("app.db").toString())
                .redirectErrorStream(true)
                .start();
        boolean ready = process.inputReader().lines().anyMatch("ready 0"::equals);
        long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - begin);
        process.destroyForcibly().waitFor();
        FileSystemUtils.deleteRecursively(folder);
        if (!ready) {
            throw new IllegalStateException(application.getSimpleName() + " did not start");
        }
        return millis;
    }

    private static double addedMegabytes(List<File> libraries) {
        return libraries.stream()
                        .filter(file -> !file.getName().matches(BOOT))
                        .mapToLong(File::length)
                        .sum()
                / 1e6;
    }

    private static double streamMegabytes(int count) throws IOException, SQLException {
        try (Workspace workspace = new Workspace(Contender.MODELSTORE, List.of())) {
            ModelTable<Data.Member> table = ((ModelStoreContender) workspace.contender).store.table(Data.Member.class);
            table.saveEach(LongStream.rangeClosed(1, count)
                    .mapToObj(id -> Data.member(id, count))
                    .iterator());
            long before = liveHeap();
            return table.stream()
                            .filter(member -> member.id() == count / 2)
                            .mapToLong(member -> liveHeap() - before)
                            .sum()
                    / 1e6;
        }
    }

    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
