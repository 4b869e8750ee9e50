package io.modelstore.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the benchmarks and prints ModelStore's time as a ratio to the baseline's. */
public final class Benchmarks {

    private Benchmarks() {}

    public static void main(String[] arguments) throws RunnerException {
        Collection<RunResult> runs = new Runner(new OptionsBuilder()
                        .include(Operations.class.getSimpleName())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.MICROSECONDS)
                        .forks(1)
                        .warmupIterations(3)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(5)
                        .measurementTime(TimeValue.seconds(1))
                        .jvmArgs("-Xms2g", "-Xmx2g", "-XX:+UseParallelGC")
                        .shouldFailOnError(true)
                        .build())
                .run();
        Map<String, Map<String, Result<?>>> scores = new LinkedHashMap<>();
        for (RunResult run : runs) {
            scores.computeIfAbsent(run.getPrimaryResult().getLabel(), label -> new HashMap<>())
                    .put(run.getParams().getParam("contender"), run.getPrimaryResult());
        }
        System.out.println("\n| Operation | Hand-written, µs | ModelStore, µs | Ratio |\n|---|---|---|---|");
        scores.forEach((operation, results) -> {
            Result<?> baseline = requireNonNull(results.get(Contender.JDBC));
            Result<?> ours = requireNonNull(results.get(Contender.MODELSTORE));
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f ± %.2f | %.2f ± %.2f | %.2f |%n",
                    operation,
                    baseline.getScore(),
                    baseline.getScoreError(),
                    ours.getScore(),
                    ours.getScoreError(),
                    ours.getScore() / baseline.getScore());
        });
    }
}
