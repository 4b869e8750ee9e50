package io.modelstore.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of the script. Tests run before the real jar is built, so they pack one from their class path. */
@Tag("slow")
@EnabledOnOs(OS.LINUX)
class LauncherTest {

    private static final String ANSWER = "[{\"word\": \"Möhre\"}]\n";

    @TempDir
    Path folder;

    private Path jar;
    private Path archives;
    private final Map<String, String> environment = new HashMap<>();

    private void install(String name) throws IOException {
        Path home = Files.createDirectory(folder.resolve(name));
        jar = Files.createDirectory(home.resolve("target")).resolve("modelstore-cli.jar");
        archives = jar.resolveSibling("class-data");
        Files.copy(Path.of("modelstore"), home.resolve("modelstore"), StandardCopyOption.COPY_ATTRIBUTES);
        Files.createSymbolicLink(folder.resolve("link"), home.resolve("modelstore"));
        Files.writeString(folder.resolve("words.csv"), "word\nMöhre\n");
        environment.put("JAVA_HOME", System.getProperty("java.home"));
        packJar();
    }

    @AfterEach
    void awaitArchive() {
        await().atMost(Duration.ofMinutes(3))
                .until(() -> ProcessHandle.allProcesses()
                        .noneMatch(process ->
                                process.info().commandLine().orElse("").contains(folder.toString())));
    }

    @Test
    void makesAnArchiveAndUsesItOnlyWhileItFits() throws Exception {
        // From a path with a space, Java 17 takes only its own classes out of an archive.
        install("home");
        assertThat(query()).isEqualTo(ANSWER);
        assertThat(query()).isEqualTo(ANSWER);
        awaitArchive();
        assertThat(archives()).singleElement().asString().endsWith(".jsa");
        assertThat(sourceOfMain()).contains("shared objects file");

        // As that of another Java, which this one must pass over in silence.
        Path archive = archives().get(0);
        Files.delete(archive);
        Files.writeString(archive, "no archive".repeat(1000));
        assertThat(sourceOfMain()).contains("modelstore-cli.jar");

        packJar();
        assertThat(query()).isEqualTo(ANSWER);
        awaitArchive();
        assertThat(archives()).hasSize(1);
        assertThat(sourceOfMain()).contains("shared objects file");
    }

    /** A file stands in the folder's way, since permissions would not stop root. */
    @Test
    void worksWhereNoArchiveCanBeWritten() throws Exception {
        install("a home");
        Files.createFile(archives);

        assertThat(query()).isEqualTo(ANSWER);
    }

    @Test
    void makesNoArchiveOfAJarFromTheFuture() throws Exception {
        install("a home");
        Files.setLastModifiedTime(jar, FileTime.from(Instant.now().plusSeconds(3600)));

        assertThat(query()).isEqualTo(ANSWER);
        awaitArchive();
        assertThat(archives()).noneMatch(file -> file.toString().endsWith(".jsa"));
    }

    @Test
    void passesOnTheStatusAndLeavesNoFiles() throws Exception {
        install("a home");
        Path temporary = Files.createDirectory(folder.resolve("temporary"));
        environment.put("MODELSTORE_NO_ARCHIVE", "1");
        environment.put("JAVA_OPTS", "-Xmx64m -Djava.io.tmpdir=" + temporary);

        assertThat(run(1, "memory", "words.csv", "select nope from t"))
                .startsWith("Error: ")
                .hasLineCount(1);
        assertThat(archives).doesNotExist();
        assertThat(temporary).isEmptyDirectory();
    }

    private List<Path> archives() throws IOException {
        try (Stream<Path> files = Files.list(archives)) {
            return files.toList();
        }
    }

    private String sourceOfMain() throws Exception {
        environment.put("JAVA_OPTS", "-Xlog:class+load:file=loaded.txt");
        assertThat(query()).isEqualTo(ANSWER);
        environment.remove("JAVA_OPTS");
        return Files.readAllLines(folder.resolve("loaded.txt")).stream()
                .filter(line -> line.contains(" " + Main.class.getName() + " source"))
                .collect(joining());
    }

    private String query() throws Exception {
        return run(0, "memory", "words.csv", "select * from t");
    }

    /** Gives both output streams. */
    private String run(int status, String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(folder.resolve("link").toString()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.contains("JAVA") || name.startsWith("MODELSTORE"));
        builder.environment().putAll(environment);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isEqualTo(status);
        return output;
    }

    /** Java archives classes only from jars, so those in folders are packed. */
    private void packJar() throws IOException {
        List<Path> classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath())
                .toList();
        Manifest manifest = new Manifest();
        Attributes attributes = manifest.getMainAttributes();
        attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
        attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
        attributes.putValue("Enable-Native-Access", "ALL-UNNAMED");
        List<String> libraries = new ArrayList<>();
        for (Path library : classPath) {
            // The command has no logging, but the tests' own libraries bring it along.
            if (Files.isRegularFile(library) && !library.toString().contains("logback")) {
                Path link = jar.resolveSibling(libraries.size() + ".jar");
                Files.deleteIfExists(link);
                libraries.add(
                        Files.createSymbolicLink(link, library).getFileName().toString());
            }
        }
        attributes.put(Attributes.Name.CLASS_PATH, String.join(" ", libraries));
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
            for (Path classes : classPath) {
                packClasses(classes, out);
            }
        }
    }

    private static void packClasses(Path classes, JarOutputStream out) throws IOException {
        if (!Files.isDirectory(classes.resolve("io"))) {
            return;
        }
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                if (!file.endsWith("package-info.class")) {
                    out.putNextEntry(new JarEntry(classes.relativize(file).toString()));
                    Files.copy(file, out);
                }
            }
        }
    }
}
