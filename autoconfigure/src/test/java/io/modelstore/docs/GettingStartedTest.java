package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.Prerequisites;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows docs/getting-started.md as a reader would: writes each file, and runs the application at each output. */
class GettingStartedTest {

    static final Path PAGE = Prerequisites.projectRoot().resolve("docs/getting-started.md");

    /** A fenced block, with the file name that stands above it, if any. */
    private static final Pattern BLOCK = Pattern.compile("(?ms)(?:^`([^`\n]+)`\n\n)?^```(\\w+)\n(.*?)^```");

    private static final Pattern LOG_LINE = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT.*");

    @TempDir
    Path project;

    @Test
    void bothVersionsPrintWhatThePageShows() throws IOException, InterruptedException {
        int runs = 0;
        for (MatchResult block : blocks()) {
            String content = block.group(3);
            if (block.group(2).equals("text")) {
                if (runs == 1) {
                    assertStopsWithoutTheAlias();
                }
                assertThat(run(compile()))
                        .containsExactlyElementsOf(content.lines().toList());
                runs++;
            } else {
                assertThat(block.group(1)).as("the file name above %s", content).isNotNull();
                write(project.resolve(block.group(1)), content);
            }
        }

        assertThat(runs).isEqualTo(2);
        assertThat(project.resolve("library.db")).exists();
        assertThat(project.resolve("src/main/resources/application.properties"))
                .content()
                .contains("\nmodelstore.strict=true\n");
    }

    /** Maven cannot build it here, before the starter is installed. {@code .ci/release-check} builds its twin. */
    @Test
    void thePomIsTheOneThatTheReleaseCheckBuilds() throws IOException {
        String checked = Files.readString(Prerequisites.projectRoot().resolve(".ci/consumer/pom.xml"))
                .replaceAll("<!--.*-->\n", "")
                .replace(">consumer<", ">library<");

        assertThat(blocks())
                .filteredOn(block -> "pom.xml".equals(block.group(1)))
                .extracting(block -> block.group(3))
                .containsExactly(checked);
    }

    /** The run that follows shows that the data is as it was. */
    private void assertStopsWithoutTheAlias() throws IOException, InterruptedException {
        Path book = project.resolve("src/main/java/library/Book.java");
        String source = Files.readString(book);
        write(book, source.replace("@JsonAlias(\"name\")", ""));
        Path log = project.resolve("stopped.log");

        int status = application(compile()).redirectOutput(log.toFile()).start().waitFor();

        assertThat(status).isNotZero();
        assertThat(log).content().contains("APPLICATION FAILED TO START", "@JsonAlias");
        write(book, source);
    }

    private static List<MatchResult> blocks() throws IOException {
        return BLOCK.matcher(Files.readString(PAGE)).results().toList();
    }

    private static void write(Path file, String content) throws IOException {
        Files.createDirectories(file.getParent());
        Files.writeString(file, content);
    }

    private Path compile() throws IOException {
        Path classes = Files.createTempDirectory(project, "classes");
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-parameters", "-d", classes.toString(), "-cp", libraries()));
        try (Stream<Path> files = Files.walk(project.resolve("src/main/java"))) {
            files.filter(Files::isRegularFile).map(Path::toString).forEach(arguments::add);
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertThat(status).as("%s", messages).isZero();
        return classes;
    }

    /** Returns what the application printed, apart from its log. */
    private List<String> run(Path classes) {
        return Prerequisites.finish(application(classes))
                .lines()
                .filter(line -> !LOG_LINE.matcher(line).matches())
                .toList();
    }

    private ProcessBuilder application(Path classes) {
        String resources = project.resolve("src/main/resources").toString();
        ProcessBuilder java = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                String.join(File.pathSeparator, classes.toString(), resources, libraries()),
                "library.LibraryApplication");
        return java.directory(project.toFile()).redirectErrorStream(true);
    }

    /** The class path without the tests' own classes and settings. */
    private static String libraries() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.endsWith("test-classes"))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
