package io.modelstore.benchmarks;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;

/** Prints results as the tables of docs/performance.md. */
final class Report {

    private record Operation(String method, String title, int models) {}

    private static final List<Operation> OPERATIONS = List.of(
            new Operation("saveAll", "save 50,000 flat models", Data.MEMBERS),
            new Operation("readAll", "read them all", Data.MEMBERS),
            new Operation("findById", "find by id through a repository", 1),
            new Operation("finder", "derived finder on an index, 20 rows", 1),
            new Operation("saveOne", "save one model, one commit", 1),
            new Operation("saveGraphs", "save 10,000 graphs", Data.CARS),
            new Operation("readGraphs", "read those graphs", Data.CARS),
            new Operation("readChinook", "read all Chinook invoices", 412));
    private static final List<String> PEERS = List.of(Contender.JPA, Contender.DATA_JDBC, Contender.JDBI);

    private final Map<String, Result<?>> results = new HashMap<>();

    void add(Collection<RunResult> runs) {
        for (RunResult run : runs) {
            Result<?> result = run.getSecondaryResults().getOrDefault("reader", run.getPrimaryResult());
            String contender = Objects.requireNonNullElse(run.getParams().getParam("contender"), Contender.MODELSTORE);
            String scale = Objects.requireNonNullElse(run.getParams().getParam("scale"), "1");
            results.put(run.getPrimaryResult().getLabel() + " " + contender + " " + scale, result);
        }
    }

    void printRatios() {
        line(
                "%n| Operation | Ours ÷ hand-written | Fastest peer ÷ ours | Hand-written | ModelStore | JPA | Data JDBC | Jdbi |");
        line("|---|---|---|---|---|---|---|---|");
        for (Operation operation : OPERATIONS) {
            double ours = time(operation.method, Contender.MODELSTORE, 1);
            double peer = PEERS.stream()
                    .mapToDouble(name -> time(operation.method, name, 1))
                    .filter(Double::isFinite)
                    .min()
                    .orElse(Double.NaN);
            String cells = Stream.concat(Stream.of(Contender.JDBC, Contender.MODELSTORE), PEERS.stream())
                    .map(name -> results.get(operation.method + " " + name + " 1"))
                    .map(result -> result == null
                            ? ""
                            : String.format(
                                    Locale.ROOT,
                                    "%.2f ± %.2f",
                                    result.getScore() / operation.models,
                                    result.getScoreError() / operation.models))
                    .collect(joining(" | "));
            if (Double.isFinite(ours)) {
                line(
                        "| %s | %.2f | %.2f | %s |",
                        operation.title, ours / time(operation.method, Contender.JDBC, 1), peer / ours, cells);
            }
        }
    }

    void printGrowthAndReaders() {
        line("%n| Measure | Result |%n|---|---|");
        OPERATIONS.stream()
                .filter(operation -> Double.isFinite(time(operation.method, Contender.MODELSTORE, 10)))
                .forEach(operation -> line(
                        "| Time a model at ten times the size: %s | %.2f |",
                        operation.title,
                        time(operation.method, Contender.MODELSTORE, 10)
                                / 10
                                / time(operation.method, Contender.MODELSTORE, 1)));
        double alone = time("oneReader", Contender.MODELSTORE, 1);
        line(
                "| Reads a second, two threads against one | %.2f |",
                2 * alone / time("twoReaders", Contender.MODELSTORE, 1));
        line(
                "| Reads a second beside a busy writer, against alone | %.2f |",
                alone / time("besideWriter", Contender.MODELSTORE, 1));
    }

    private double time(String method, String contender, int scale) {
        Result<?> result = results.get(method + " " + contender + " " + scale);
        return result == null ? Double.NaN : result.getScore();
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
