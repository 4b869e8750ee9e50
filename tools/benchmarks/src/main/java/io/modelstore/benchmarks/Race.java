package io.modelstore.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.ListStatistics;

/** The times of one JMH benchmark whose entrants took {@link Turns}, round after round. */
final class Race {

    /** How long to run. Each fork warms up in turns five times as long as those it measures. */
    record Length(int forks, int warmUpRounds, int rounds, int turnMillis) {
        static final Length FULL = new Length(2, 5, 12, 200);
        static final Length QUICK = new Length(1, 1, 3, 60);
    }

    /** A geometric mean, with its 95% confidence interval. */
    record Estimate(double mean, double low, double high) {
        Estimate times(double factor) {
            return new Estimate(mean * factor, low * factor, high * factor);
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%.2f (%.2f to %.2f)", mean, low, high);
        }
    }

    private final List<String> entrants;
    private final List<Double> micros = new ArrayList<>();

    Race(String benchmark, List<String> entrants, Length length) throws RunnerException {
        this(Storage.SQLITE, benchmark, entrants, length);
    }

    Race(String server, String benchmark, List<String> entrants, Length length) throws RunnerException {
        this.entrants = entrants;
        System.err.println("Running " + benchmark + " on " + String.join(", ", entrants));
        for (BenchmarkResult fork :
                new Runner(options(server, benchmark, length)).runSingle().getBenchmarkResults()) {
            for (IterationResult turn : fork.getIterationResults()) {
                micros.add(turn.getSecondaryResults()
                        .getOrDefault("timed", turn.getPrimaryResult())
                        .getScore());
            }
        }
    }

    private Options options(String server, String benchmark, Length length) {
        return new OptionsBuilder()
                .include("\\." + benchmark + "$")
                .param("entrants", String.join(" ", entrants))
                .param("server", server)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(length.forks)
                .warmupIterations(length.warmUpRounds * entrants.size())
                .warmupTime(TimeValue.milliseconds(5L * length.turnMillis))
                .measurementIterations(length.rounds * entrants.size())
                .measurementTime(TimeValue.milliseconds(length.turnMillis))
                .jvmArgs(
                        "-Xms3g",
                        "-Xmx3g",
                        "-XX:+UseParallelGC",
                        "-XX:+AlwaysPreTouch",
                        "--enable-native-access=ALL-UNNAMED")
                // JMH's own summary would average over the entrants.
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true)
                .build();
    }

    boolean has(String entrant) {
        return entrants.contains(entrant);
    }

    /** Microseconds a call. */
    double time(String entrant) {
        return overRounds(round -> time(entrant, round)).mean;
    }

    /** The first entrant's time divided by the second's in the same round. */
    Estimate ratio(String dividend, String divisor) {
        return overRounds(round -> time(dividend, round) / time(divisor, round));
    }

    private double time(String entrant, int round) {
        return micros.get(round * entrants.size() + entrants.indexOf(entrant));
    }

    private Estimate overRounds(IntToDoubleFunction value) {
        ListStatistics logarithms = new ListStatistics(IntStream.range(0, micros.size() / entrants.size())
                .mapToDouble(value)
                .map(Math::log)
                .toArray());
        double[] interval = logarithms.getConfidenceIntervalAt(0.95);
        return new Estimate(Math.exp(logarithms.getMean()), Math.exp(interval[0]), Math.exp(interval[1]));
    }
}
