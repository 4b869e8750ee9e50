package io.modelstore.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A program that is timed as a whole process. */
record Program(List<String> words, String javaOptions) {

    /** In seconds. */
    record Cost(double elapsed, double processor) {}

    private static final Pattern TIME = Pattern.compile("(\\d+)m([\\d.]+)s");

    static Program of(String... words) {
        return new Program(List.of(words), "");
    }

    Program withJavaOptions(String options) {
        return new Program(words, options);
    }

    Cost run(String... arguments) throws IOException, InterruptedException {
        return runInto(Path.of("/dev/null"), arguments);
    }

    Cost runInto(Path output, String... arguments) throws IOException, InterruptedException {
        // Java cannot ask for the processor time of a process that has ended, but the shell can.
        List<String> command = new ArrayList<>(List.of("sh", "-c", "\"$@\" >\"$0\" && times", output.toString()));
        command.addAll(words);
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("JAVA_OPTS", javaOptions);
        long begin = System.nanoTime();
        Process process = builder.start();
        String times = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(words + " failed with " + List.of(arguments));
        }
        return new Cost((System.nanoTime() - begin) / 1e9, sumOf(times));
    }

    private static double sumOf(String times) {
        double seconds = 0;
        for (Matcher time = TIME.matcher(times.replace(',', '.')); time.find(); ) {
            seconds += 60 * Integer.parseInt(time.group(1)) + Double.parseDouble(time.group(2));
        }
        return seconds;
    }
}
