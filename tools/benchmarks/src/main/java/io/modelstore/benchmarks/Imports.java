package io.modelstore.benchmarks;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Times the modelstore command as a whole process: its start, and its imports beside those of other programs. */
final class Imports {

    private static final List<String> MEASURES =
            List.of("start", "sqlite3", "sqlite-utils", "large", "xlsx", "parquet");
    private static final int ROWS = 500_000;
    private static final int ROWS_FOR_SLOW_READERS = 100_000;
    private static final int RUNS = 3;
    private static final int STARTS = 9;
    private static final Path HOME = Path.of("tools", "cli");
    private static final Program SCRIPT = Program.of(HOME.resolve("modelstore").toString());
    private static final Program JAR = Program.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-jar",
            HOME.resolve("target/modelstore-cli.jar").toString());

    private final Path folder;

    private Imports(Path folder) {
        this.folder = folder;
    }

    /** Prints the rows of these names, or all if there are no names. */
    static void print(List<String> names) throws IOException, InterruptedException {
        if (!MEASURES.containsAll(names)) {
            throw new IllegalArgumentException("Give some of " + MEASURES + ", or nothing for all.");
        }
        awaitArchive();
        for (String name : names.isEmpty() ? MEASURES : names) {
            Path folder = Files.createTempDirectory("modelstore-import");
            try {
                new Imports(folder).measure(name);
            } finally {
                FileSystemUtils.deleteRecursively(folder);
            }
        }
    }

    /** The script's first run after a build makes its archive of classes in the background. */
    private static void awaitArchive() throws IOException, InterruptedException {
        SCRIPT.run("--version");
        for (int seconds = 0; seconds < 60; seconds++) {
            try (Stream<Path> files = Files.list(HOME.resolve("target/class-data"))) {
                if (files.noneMatch(Files::isDirectory)) {
                    return;
                }
            }
            Thread.sleep(1000);
        }
        throw new IllegalStateException("The script made no archive. Build the command again, with 'mvn clean'.");
    }

    private void measure(String name) throws IOException, InterruptedException {
        switch (name) {
            case "start" -> start();
            case "sqlite3" -> againstSqlite3();
            case "sqlite-utils" -> againstSqliteUtils();
            case "large" -> large();
            case "xlsx" -> format("Excel", "xlsx", ROWS_FOR_SLOW_READERS);
            default -> format("Parquet", "parquet", ROWS);
        }
    }

    private void start() throws IOException, InterruptedException {
        JAR.run("create-table", path("ours.db"), "rows", "id", "integer");
        List<Program> programs = List.of(SCRIPT, JAR, Program.of("sqlite-utils"));
        double[][] seconds = new double[programs.size()][STARTS];
        for (int run = 0; run < STARTS; run++) {
            for (int i = 0; i < programs.size(); i++) {
                seconds[i][run] = programs.get(i)
                        .run(path("ours.db"), "select count(*) from rows")
                        .processor();
            }
        }
        Report.line(
                "| Processor time of a trivial command | %s; with `java -jar` %s; sqlite-utils %s |",
                summary(seconds[0]), summary(seconds[1]), summary(seconds[2]));
    }

    private void againstSqlite3() throws IOException, InterruptedException {
        writeRows(ROWS);
        double[] script = new double[RUNS];
        double[] jar = new double[RUNS];
        double[] theirs = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            script[run] = insert(SCRIPT, "ours.db", "rows.csv");
            jar[run] = insert(JAR, "ours.db", "rows.csv");
            theirs[run] = Program.of("sqlite3")
                    .run(fresh("theirs.db"), ".import --csv '" + path("rows.csv") + "' rows")
                    .elapsed();
        }
        requireSameText();
        Report.line(
                "| CSV import of %,d rows, ours ÷ `sqlite3 .import` | %.1f: %s against %s; with `java -jar` %.1f |",
                ROWS, median(script) / median(theirs), summary(script), summary(theirs), median(jar) / median(theirs));
    }

    /** The shell stores every cell as text. */
    private void requireSameText() {
        try (Database ours = read("ours.db")) {
            ours.attach("theirs", folder.resolve("theirs.db"));
            List<?> same = ours.query("SELECT count(*) AS n FROM main.rows a JOIN theirs.rows b ON a.rowid = b.rowid"
                    + " WHERE (a.id, a.name, a.email, a.city, a.age, a.score, a.active, a.joined)"
                    + " = (b.id, b.name, b.email, b.city, b.age, b.score, b.active, b.joined)");
            if (!same.equals(List.of(Map.of("n", (long) ROWS)))) {
                throw new IllegalStateException("The imports differ; the rows that agree are " + same);
            }
        }
    }

    private void againstSqliteUtils() throws IOException, InterruptedException {
        writeRows(ROWS_FOR_SLOW_READERS);
        double[] ours = new double[RUNS];
        double[] theirs = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            ours[run] = insert(SCRIPT, "ours.db", "rows.csv");
            theirs[run] = Program.of("sqlite-utils")
                    .run("insert", fresh("theirs.db"), "rows", path("rows.csv"), "--csv", "--detect-types", "--silent")
                    .elapsed();
        }
        requireSameRows();
        Report.line(
                "| CSV import of %,d rows, sqlite-utils ÷ ours | %.1f: %s against %s |",
                ROWS_FOR_SLOW_READERS, median(theirs) / median(ours), summary(theirs), summary(ours));
    }

    private void large() throws IOException, InterruptedException {
        writeRows(10 * ROWS);
        double seconds = insert(SCRIPT.withJavaOptions("-Xmx256m"), "ours.db", "rows.csv");
        try (Database large = read("ours.db")) {
            Report.line(
                    "| CSV import of %,d rows in a 256 MB heap | %.1f s |",
                    large.table("rows").count(), seconds);
        }
    }

    /** Imports what the command itself has exported. */
    private void format(String title, String format, int rows) throws IOException, InterruptedException {
        writeRows(rows);
        insert(SCRIPT, "theirs.db", "rows.csv");
        Program command = SCRIPT.withJavaOptions("-Xmx256m");
        String file = "rows." + format;
        double export = command.runInto(folder.resolve(file), "rows", path("theirs.db"), "rows", "--" + format)
                .elapsed();
        double[] seconds = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            seconds[run] = insert(command, "ours.db", file);
        }
        requireSameRows();
        Report.line(
                "| %s import of %,d rows in a 256 MB heap | %s; their export %.1f s |",
                title, rows, summary(seconds), export);
    }

    private void requireSameRows() {
        try (Database left = read("ours.db");
                Database right = read("theirs.db")) {
            left.diff(right, found -> {
                throw new IllegalStateException("The imports differ: " + found);
            });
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

    private double insert(Program program, String database, String file) throws IOException, InterruptedException {
        return program.run("insert", fresh(database), "rows", path(file), "--silent")
                .elapsed();
    }

    private String path(String name) {
        return folder.resolve(name).toString();
    }

    private String fresh(String name) throws IOException {
        Files.deleteIfExists(folder.resolve(name));
        return path(name);
    }

    private static double median(double[] seconds) {
        return Arrays.stream(seconds).sorted().toArray()[seconds.length / 2];
    }

    private static String summary(double[] seconds) {
        double[] sorted = Arrays.stream(seconds).sorted().toArray();
        return String.format(
                Locale.ROOT, "%.2f s (%.2f to %.2f)", median(sorted), sorted[0], sorted[sorted.length - 1]);
    }
}
