package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/** Runs command lines in a folder. In them, {@code @name} is a file there and backticks hold a word together. */
record Shell(Path folder) {

    private static final Pattern WORD = Pattern.compile("`([^`]*)`|(\\S+)");

    record Outcome(int status, String out, String err) {}

    List<String> words(String line) {
        return WORD.matcher(line)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
                .map(word -> word.startsWith("@") ? folder + File.separator + word.substring(1) : word)
                .toList();
    }

    Outcome attempt(String line, String input, boolean terminal) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(new Terminal(in, out, err, terminal), words(line).toArray(String[]::new));
        return new Outcome(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    String run(String line) {
        return pipe("", line);
    }

    String pipe(String input, String line) {
        Outcome outcome = attempt(line, input, false);
        assertThat(outcome.status).as(outcome.err).isZero();
        return outcome.out.replace("\r\n", "\n").strip();
    }

    /** The error of a line that must fail. */
    String refusal(String line) {
        Outcome outcome = attempt(line, "", false);
        assertThat(outcome.status).as(outcome.err).isOne();
        return outcome.err;
    }

    void write(String name, String content) throws IOException {
        Files.writeString(folder.resolve(name), content);
    }

    static void requireProgram(String name) {
        boolean installed = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(each -> Files.isExecutable(Path.of(each, name)));
        assertThat(installed || !Boolean.getBoolean("modelstore.test.strict"))
                .as(name + " is installed")
                .isTrue();
        Assumptions.assumeTrue(installed, name + " is not installed");
    }
}
