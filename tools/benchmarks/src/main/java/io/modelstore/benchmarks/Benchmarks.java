package io.modelstore.benchmarks;

import static io.modelstore.benchmarks.Contender.DATA_JDBC;
import static io.modelstore.benchmarks.Contender.JDBC;
import static io.modelstore.benchmarks.Contender.JDBI;
import static io.modelstore.benchmarks.Contender.JPA;
import static io.modelstore.benchmarks.Contender.MODELSTORE;
import static java.util.stream.Collectors.joining;

import io.modelstore.benchmarks.queries.QueryBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Runs everything and prints the tables. With {@code quick} the runs are short; {@code import} times the command
 * by the {@link Imports} named after it. With a pattern, such as {@code readGraphs}, only those operations run. {@code readers}
 * and {@code writers} run the rows with several threads, and may be followed by {@code quick}.
 * {@code queries} runs the {@link QueryBenchmark} instead, and {@code postgres} the {@link ServerBenchmark}.
 */
public final class Benchmarks {

    record Operation(String method, String title, int models, List<String> peers) {
        Operation without(String peer) {
            return new Operation(
                    method,
                    title,
                    models,
                    peers.stream().filter(name -> !name.equals(peer)).toList());
        }
    }

    private static final List<String> ALL_PEERS = List.of(JPA, DATA_JDBC, JDBI);
    private static final Map<String, String> TITLES =
            Map.of(JDBC, "Hand-written", MODELSTORE, "ModelStore", JPA, "JPA", DATA_JDBC, "Data JDBC", JDBI, "Jdbi");
    private static final List<Operation> OPERATIONS = List.of(
            new Operation("saveAll", "save 50,000 flat models", Data.MEMBERS, ALL_PEERS),
            new Operation("readAll", "read them all", Data.MEMBERS, ALL_PEERS),
            new Operation("findById", "find by id through a repository", 1, ALL_PEERS),
            new Operation("finder", "derived finder on an index, 20 rows", 1, ALL_PEERS),
            new Operation("saveOne", "save one model, one commit", 1, ALL_PEERS),
            new Operation("saveGraphs", "save 10,000 graphs", Data.CARS, List.of(JPA, DATA_JDBC)),
            new Operation("readGraphs", "read those graphs", Data.CARS, List.of(JPA, DATA_JDBC)),
            new Operation("readChinook", "read all Chinook invoices", 412, List.of(JPA)));

    private Benchmarks() {}

    public static void main(String[] arguments)
            throws RunnerException, IOException, InterruptedException, SQLException {
        String choice = arguments.length > 0 ? arguments[0] : "full";
        switch (choice) {
            case "full" -> runAll(Race.Length.FULL, 5);
            case "quick" -> runAll(Race.Length.QUICK, 1);
            case "import" -> Imports.print(List.of(arguments).subList(1, arguments.length));
            case "queries" -> QueryBenchmark.print(List.of(arguments).subList(1, arguments.length));
            case "postgres" -> ServerBenchmark.print(List.of(arguments).subList(1, arguments.length));
            case "readers" -> Readers.print(lengthIn(arguments));
            case "writers" -> Writers.print(lengthIn(arguments));
            default -> printRatios(racePeers(choice, Race.Length.FULL));
        }
    }

    private static Race.Length lengthIn(String[] arguments) {
        return List.of(arguments).contains("quick") ? Race.Length.QUICK : Race.Length.FULL;
    }

    private static void runAll(Race.Length length, int startUps)
            throws RunnerException, IOException, InterruptedException, SQLException {
        Map<Operation, Race> peers = racePeers(".*", length);
        Race.Length oneFork = new Race.Length(1, (length.warmUpRounds() + 1) / 2, length.rounds(), length.turnMillis());
        Map<Operation, Race> growth = new LinkedHashMap<>();
        for (Operation operation : matching("(save|read)(All|Graphs)")) {
            growth.put(operation, new Race(operation.method, List.of(MODELSTORE, Operations.TENFOLD), oneFork));
        }

        printRatios(peers);
        Report.header("Measure", "Result");
        growth.forEach((operation, race) -> Report.line(
                "| Time a model at ten times the size: %s | %s |",
                operation.title, race.ratio(Operations.TENFOLD, MODELSTORE).times(0.1)));
        Readers.print(length);
        Writers.print(length);
        Footprint.print(startUps);
    }

    static List<Operation> matching(String pattern) {
        return OPERATIONS.stream()
                .filter(operation -> operation.method.matches(pattern))
                .toList();
    }

    private static Map<Operation, Race> racePeers(String pattern, Race.Length length) throws RunnerException {
        if (matching(pattern).isEmpty()) {
            throw new IllegalArgumentException(
                    "Give quick, import, readers, writers, queries, postgres, or a pattern that matches some of "
                            + OPERATIONS.stream().map(Operation::method).toList());
        }
        Map<Operation, Race> races = new LinkedHashMap<>();
        for (Operation operation : matching(pattern)) {
            if (hasItsData(operation)) {
                races.put(operation, new Race(operation.method, withOursAndBaseline(operation.peers), length));
            }
        }
        return races;
    }

    static boolean hasItsData(Operation operation) {
        if (operation.method.equals("readChinook") && !Files.exists(Chinook.FILE)) {
            System.err.println("Chinook is left out, since " + Chinook.FILE + " is missing.");
            return false;
        }
        return true;
    }

    static List<String> withOursAndBaseline(List<String> peers) {
        return Stream.concat(Stream.of(JDBC, MODELSTORE), peers.stream()).toList();
    }

    private static void printRatios(Map<Operation, Race> races) {
        printRatios(races, ALL_PEERS);
    }

    static void printRatios(Map<Operation, Race> races, List<String> peers) {
        List<String> titles = new ArrayList<>(List.of("Operation", "Ours ÷ hand-written", "Fastest peer ÷ ours"));
        withOursAndBaseline(peers).stream().map(TITLES::get).forEach(titles::add);
        Report.header(titles.toArray(String[]::new));
        races.forEach((operation, race) -> {
            String fastest = operation.peers.stream()
                    .min(Comparator.comparingDouble(race::time))
                    .orElseThrow();
            String times = withOursAndBaseline(peers).stream()
                    .map(name -> race.has(name)
                            ? String.format(Locale.ROOT, "%.1f", race.time(name) / operation.models)
                            : "")
                    .collect(joining(" | "));
            Report.line(
                    "| %s | %s | %s | %s |",
                    operation.title, race.ratio(MODELSTORE, JDBC), race.ratio(fastest, MODELSTORE), times);
        });
    }
}
