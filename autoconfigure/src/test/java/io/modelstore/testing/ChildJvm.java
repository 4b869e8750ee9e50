package io.modelstore.testing;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs a main class of the tests in a JVM of its own. */
public final class ChildJvm {

    private ChildJvm() {}

    public static ProcessBuilder builder(String heap, Class<?> main, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + heap,
                "-XX:+UseSerialGC",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    /** Asserts that it succeeds, and returns what it printed. */
    public static String run(String heap, Class<?> main, Object... arguments) {
        return Prerequisites.finish(builder(heap, main, arguments));
    }
}
