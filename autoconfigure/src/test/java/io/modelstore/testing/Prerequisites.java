package io.modelstore.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What some tests need from outside the checkout. Where it is missing they are skipped, except in CI. */
public final class Prerequisites {

    private Prerequisites() {}

    public static Path projectRoot() {
        return Path.of(System.getProperty("modelstore.test.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** A file under {@code ../shared/data}. */
    public static Path data(String name) {
        Path file = projectRoot().resolveSibling("shared").resolve("data").resolve(name);
        require(Files.exists(file), "../shared/data/" + name + " is missing");
        return file;
    }

    /** A writable copy of such a file. */
    public static Path copyOfData(String name, Path folder) {
        try {
            Path source = data(name);
            return Files.write(folder.resolve(source.getFileName().toString()), Files.readAllBytes(source));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Runs a program from the PATH, asserts that it succeeds, and returns what it printed. */
    public static String run(String program, String... arguments) {
        require(
                Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program))),
                program + " is not installed");
        return finish(new ProcessBuilder(
                Stream.concat(Stream.of(program), Stream.of(arguments)).toList()));
    }

    public static String finish(ProcessBuilder builder) {
        try {
            return finish(builder.redirectErrorStream(true).start());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the process, asserts that it succeeded, and returns what it printed. */
    public static String finish(Process process) {
        try {
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output.strip();
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The size for a quick run, or with {@code -Dmodelstore.test.full} the one that the docs state. */
    public static int size(int quick, int full) {
        return Boolean.getBoolean("modelstore.test.full") ? full : quick;
    }

    public static void require(boolean available, String reason) {
        if (Boolean.getBoolean("modelstore.test.strict")) {
            assertThat(available).as(reason).isTrue();
        }
        Assumptions.assumeTrue(available, reason);
    }
}
