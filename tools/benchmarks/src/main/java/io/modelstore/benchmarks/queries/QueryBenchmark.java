package io.modelstore.benchmarks.queries;

import io.modelstore.benchmarks.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.springframework.util.FileSystemUtils;

/**
 * Times each {@link Call} by hand and through a repository on 200,000 rows, and through a repository on 20,000. The
 * three take turns, and a figure is the median over the rounds. It does without JMH, whose forks would fill the tables
 * again for each call.
 */
public final class QueryBenchmark {

    /** How long one entrant's turns take. A slow call gets fewer rounds, so that it ends in about the same time. */
    private record Length(int warmUpMillis, int rounds, int turnMillis) {
        static final Length FULL = new Length(1200, 15, 60);
        static final Length QUICK = new Length(200, 5, 25);
    }

    /** Microseconds a call. */
    private record Round(double handWritten, double ours, double oursOnFewRows) {}

    /** An entrant with the arguments that fit its data. */
    private record Lane(Entrant entrant, List<Arguments> arguments) {

        /** Repeats the call for so long, at least once, and returns the microseconds a call. */
        double time(Call call, int millis) throws SQLException {
            long end = System.nanoTime() + millis * 1_000_000L;
            long nanos = 0;
            int calls = 0;
            do {
                Arguments next = arguments.get(calls++ % arguments.size());
                long start = System.nanoTime();
                entrant.run(call, next);
                nanos += System.nanoTime() - start;
                if (call == Call.APPEND_REF) {
                    entrant.removeAppendedRef();
                }
            } while (System.nanoTime() < end);
            return nanos / 1000.0 / calls;
        }
    }

    private static final Shop LARGE = new Shop(200_000);
    private static final Shop SMALL = new Shop(20_000);

    private QueryBenchmark() {}

    /** Prints the table. The options are {@code quick}, and a pattern such as {@code top_.*} for single calls. */
    public static void print(List<String> options) throws IOException, SQLException {
        Length length = options.contains("quick") ? Length.QUICK : Length.FULL;
        List<Call> calls = matching(options.stream()
                .filter(option -> !option.equals("quick"))
                .findFirst()
                .orElse(".*"));
        Path folder = Files.createTempDirectory("modelstore-benchmark");
        try (Entrant handWritten = new JdbcEntrant(folder.resolve("jdbc.db"), LARGE);
                Entrant ours = new RepositoryEntrant(folder.resolve("large.db"), LARGE);
                Entrant oursOnFewRows = new RepositoryEntrant(folder.resolve("small.db"), SMALL)) {
            List<Lane> lanes = List.of(
                    new Lane(handWritten, LARGE.arguments()),
                    new Lane(ours, LARGE.arguments()),
                    new Lane(oursOnFewRows, SMALL.arguments()));
            // The calls share most of their code, which the JIT compiles anew whenever another kind of call first runs.
            for (Call call : calls) {
                requireSameResult(call, LARGE.arguments().get(0), handWritten, ours);
                round(call, lanes, length.warmUpMillis / 3);
            }
            Report.header("Call", "Ours ÷ hand-written", "200,000 ÷ 20,000 rows", "Hand-written, µs", "ModelStore, µs");
            for (Call call : calls) {
                printRow(call, race(call, lanes, length));
            }
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    static List<Call> matching(String pattern) {
        Pattern names = Pattern.compile(pattern, Pattern.CASE_INSENSITIVE);
        List<Call> calls = Arrays.stream(Call.values())
                .filter(call -> names.matcher(call.name()).matches())
                .toList();
        if (calls.isEmpty()) {
            throw new IllegalArgumentException(
                    "Give quick, or a pattern that matches some of " + Arrays.toString(Call.values()));
        }
        return calls;
    }

    /** Makes the call on both, and throws unless they find or write the same. */
    static void requireSameResult(Call call, Arguments arguments, Entrant first, Entrant second) throws SQLException {
        List<?> expected = resultOf(call, arguments, first);
        List<?> found = resultOf(call, arguments, second);
        boolean sameModels = found.size() == expected.size() && new HashSet<>(found).containsAll(expected);
        if (expected.isEmpty() || !sameModels || (call.ordered() && !found.equals(expected))) {
            throw new IllegalStateException(call + " does not give the same result by hand and through ModelStore");
        }
    }

    private static List<?> resultOf(Call call, Arguments arguments, Entrant entrant) throws SQLException {
        List<?> found = entrant.run(call, arguments);
        if (call == Call.CHANGE_FIELD) {
            return List.of(entrant.readEditedAlbum());
        }
        if (call == Call.APPEND_REF) {
            List<?> wishList = List.of(entrant.readWishList());
            entrant.removeAppendedRef();
            return wishList;
        }
        return found;
    }

    private static List<Round> race(Call call, List<Lane> lanes, Length length) throws SQLException {
        round(call, lanes, length.warmUpMillis);
        long end = System.nanoTime() + 1_000_000L * length.rounds * length.turnMillis * lanes.size();
        List<Round> rounds = new ArrayList<>();
        do {
            rounds.add(round(call, lanes, length.turnMillis));
        } while (System.nanoTime() < end);
        return rounds;
    }

    private static Round round(Call call, List<Lane> lanes, int millis) throws SQLException {
        return new Round(
                lanes.get(0).time(call, millis),
                lanes.get(1).time(call, millis),
                lanes.get(2).time(call, millis));
    }

    private static void printRow(Call call, List<Round> rounds) {
        Report.line(
                "| %s | %,.2f | %.2f | %,.1f | %,.1f |",
                call.title(),
                median(rounds, round -> round.ours / round.handWritten),
                median(rounds, round -> round.ours / round.oursOnFewRows),
                median(rounds, Round::handWritten),
                median(rounds, Round::ours));
    }

    private static double median(List<Round> rounds, ToDoubleFunction<Round> figure) {
        double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
