package io.modelstore.benchmarks;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.springframework.util.FileSystemUtils;

/** Imports one CSV file with the modelstore command and with sqlite-utils, each as a whole process. */
final class Imports {

    private static final int ROWS = 500_000;
    private static final int RUNS = 3;
    private static final Path COMMAND = Path.of("tools", "cli", "target", "modelstore-cli.jar");

    private final Path folder;

    private Imports(Path folder) {
        this.folder = folder;
    }

    static void print() throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("modelstore-import");
        try {
            new Imports(folder).compare();
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private void compare() throws IOException, InterruptedException {
        List<String> ours = List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-jar",
                COMMAND.toString());
        double[] ourSeconds = new double[RUNS];
        double[] theirSeconds = new double[RUNS];
        writeRows(ROWS);
        for (int run = 0; run < RUNS; run++) {
            ourSeconds[run] = insert(ours, "ours.db");
            theirSeconds[run] = insert(List.of("sqlite-utils"), "theirs.db");
        }
        try (Database left = read("ours.db");
                Database right = read("theirs.db")) {
            left.diff(right, found -> {
                throw new IllegalStateException("The imports differ: " + found);
            });
        }
        Arrays.sort(ourSeconds);
        Arrays.sort(theirSeconds);
        Report.line(
                "| CSV import of 500,000 rows, sqlite-utils ÷ ours | %.1f (%.2f s, %.2f to %.2f; sqlite-utils %.1f s, %.1f to %.1f) |",
                theirSeconds[RUNS / 2] / ourSeconds[RUNS / 2],
                ourSeconds[RUNS / 2],
                ourSeconds[0],
                ourSeconds[RUNS - 1],
                theirSeconds[RUNS / 2],
                theirSeconds[0],
                theirSeconds[RUNS - 1]);
        writeRows(10 * ROWS);
        double seconds = insert(ours, "ours.db");
        try (Database large = read("ours.db")) {
            Report.line(
                    "| CSV import of %,d rows in a 256 MB heap | %.1f s |",
                    large.table("rows").count(), seconds);
        }
    }

    private Database read(String name) {
        return Database.open(folder.resolve(name), ConnectionSettings.defaults().readOnly(true));
    }

    private void writeRows(int count) throws IOException {
        Random random = new Random(1);
        try (Writer out = Files.newBufferedWriter(folder.resolve("rows.csv"))) {
            out.write("id,name,email,city,age,score,active,joined\n");
            for (int id = 1; id <= count; id++) {
                out.write(id + ",\"Müller, No. " + id + "\",member" + id + "@example.org,City " + random.nextInt(2500)
                        + ","
                        + random.nextInt(100) + "," + random.nextInt(100_000) / 100.0 + "," + random.nextInt(2) + ","
                        + LocalDate.ofEpochDay(random.nextInt(20_000)) + "\n");
            }
        }
    }

    private double insert(List<String> program, String name) throws IOException, InterruptedException {
        Path database = folder.resolve(name);
        Files.deleteIfExists(database);
        List<String> command = new ArrayList<>(program);
        command.addAll(List.of(
                "insert",
                database.toString(),
                "rows",
                folder.resolve("rows.csv").toString(),
                "--csv",
                "--detect-types",
                "--silent"));
        long begin = System.nanoTime();
        if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
            throw new IllegalStateException(command + " failed");
        }
        return (System.nanoTime() - begin) / 1e9;
    }
}
