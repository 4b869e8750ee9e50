package io.modelstore.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Runs everything and prints the tables. With {@code quick} the runs are short; {@code import} times the command against sqlite-utils. With a pattern, such as
 * {@code readGraphs}, only those operations run, on ModelStore and the baseline.
 */
public final class Benchmarks {

    private Benchmarks() {}

    public static void main(String[] arguments)
            throws RunnerException, IOException, InterruptedException, SQLException {
        boolean quick = arguments.length > 0 && arguments[0].equals("quick");
        Report report = new Report();
        if (List.of(arguments).contains("import")) {
            Imports.print();
            return;
        }
        if (arguments.length > 0 && !quick) {
            report.add(new Runner(options(arguments[0], false)
                            .param("contender", Contender.JDBC, Contender.MODELSTORE)
                            .build())
                    .run());
            report.printRatios();
            return;
        }
        report.add(new Runner(options("Operations|Readers", quick).build()).run());
        report.add(new Runner(options("(save|read)(All|Graphs)", quick)
                        .param("contender", Contender.MODELSTORE)
                        .param("scale", "10")
                        .build())
                .run());
        report.printRatios();
        report.printGrowthAndReaders();
        Footprint.print(quick ? 1 : 5);
    }

    private static ChainedOptionsBuilder options(String pattern, boolean quick) {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(pattern)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(1)
                .warmupIterations(quick ? 1 : 5)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(quick ? 3 : 8)
                .measurementTime(TimeValue.milliseconds(quick ? 200 : 500))
                .jvmArgs(
                        "-Xms3g",
                        "-Xmx3g",
                        "-XX:+UseParallelGC",
                        quick ? "-XX:-AlwaysPreTouch" : "-XX:+AlwaysPreTouch",
                        "--enable-native-access=ALL-UNNAMED")
                .shouldFailOnError(true);
        if (!Files.exists(Chinook.FILE)) {
            System.out.println("Chinook is left out, since " + Chinook.FILE + " is missing.");
            options.exclude("Chinook");
        }
        return options;
    }
}
