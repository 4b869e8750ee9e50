package io.modelstore.benchmarks;

import io.modelstore.benchmarks.Benchmarks.Operation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;

/**
 * {@code postgres JDBC_URL [quick] [pattern]}: the {@link Operations} on a PostgreSQL server, and then the {@link
 * Clients}. A pattern picks among the operations' names and {@code clients}.
 */
final class ServerBenchmark {

    private static final String CLIENTS = "clients";

    /** All runs in this JVM, since a new one takes longer to start and fill the contenders than to measure them. */
    private static final int NO_FORK = 0;

    private static final Race.Length QUICK = new Race.Length(NO_FORK, 1, 3, 60);
    /** Short calls need seconds until the JIT compiler is done with them. */
    private static final Race.Length SHORT_CALLS = new Race.Length(NO_FORK, 4, 16, 120);
    /** One such call runs its loop 10,000 times or more, and the check of the results has made one already. */
    private static final Race.Length BULK_READS = new Race.Length(NO_FORK, 3, 16, 120);

    private static final Race.Length BULK_SAVES = new Race.Length(NO_FORK, 2, 8, 120);
    /** The turns of 1, 4 and 16 clients warm up the same code. */
    private static final Race.Length MANY_CLIENTS = new Race.Length(NO_FORK, 1, 5, 180);

    private ServerBenchmark() {}

    static void print(List<String> arguments) throws RunnerException {
        List<String> rest = new ArrayList<>(arguments);
        boolean quick = rest.remove("quick");
        if (rest.isEmpty() || rest.size() > 2 || !rest.get(0).startsWith("jdbc:postgresql:")) {
            throw new IllegalArgumentException(
                    "Give postgres jdbc:postgresql://HOST/DATABASE?user=NAME [quick] [pattern]");
        }
        String server = rest.get(0);
        String pattern = rest.size() == 2 ? rest.get(1) : ".*";
        List<Operation> operations = Benchmarks.matching(pattern);
        if (operations.isEmpty() && !CLIENTS.matches(pattern)) {
            throw new IllegalArgumentException("Give a pattern that matches clients or some of "
                    + Benchmarks.matching(".*").stream().map(Operation::method).toList());
        }

        Map<Operation, Race> races = new LinkedHashMap<>();
        for (Operation withAllPeers : operations) {
            Operation operation = withAllPeers.without(Contender.JDBI);
            if (Benchmarks.hasItsData(operation)) {
                List<String> entrants = new ArrayList<>(Benchmarks.withOursAndBaseline(operation.peers()));
                if (operation.method().equals("saveGraphs")) {
                    entrants.add(Contender.SERVER_ALONE);
                }
                Race.Length length = quick ? QUICK : lengthOf(operation);
                races.put(operation, new Race(server, operation.method(), entrants, length));
            }
        }
        if (!races.isEmpty()) {
            Benchmarks.printRatios(races, List.of(Contender.JPA, Contender.DATA_JDBC));
            races.values().forEach(ServerBenchmark::printLeastTime);
        }
        if (CLIENTS.matches(pattern)) {
            Clients.print(server, quick ? QUICK : MANY_CLIENTS);
        }
    }

    private static void printLeastTime(Race race) {
        if (race.has(Contender.SERVER_ALONE)) {
            Report.line(
                    "%nSaving graphs, divided by the server alone: ours %s, JPA %s",
                    race.ratio(Contender.MODELSTORE, Contender.SERVER_ALONE),
                    race.ratio(Contender.JPA, Contender.SERVER_ALONE));
        }
    }

    private static Race.Length lengthOf(Operation operation) {
        return switch (operation.method()) {
            case "saveAll", "saveGraphs" -> BULK_SAVES;
            case "readAll", "readGraphs" -> BULK_READS;
            default -> SHORT_CALLS;
        };
    }
}
