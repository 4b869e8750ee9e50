package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MissingLibraryTest {

    private static final List<String> PACKED = List.of("a.csv.gz", "a.csv.zip", "a.csv.xz", "a.csv.bz2", "a.csv.zst");

    @Test
    void onlyAFileThatNeedsALibraryAsksForIt(@TempDir Path folder) throws IOException {
        PACKED.forEach(name -> Exporter.to(folder.resolve(name)).rows(Stream.of(Map.of("a", 1))));
        Files.write(folder.resolve("western.csv"), EncodingTest.file("windows-1252", "Größe"));
        Files.write(folder.resolve("russian.csv"), EncodingTest.file("windows-1251", EncodingTest.RUSSIAN));
        ProcessBuilder child = ChildJvm.builder("64m", MissingLibraryTest.class, folder);
        int classPath = child.command().indexOf("-cp") + 1;
        child.command().set(classPath, withoutOptionalLibraries(child.command().get(classPath)));

        assertThat(Prerequisites.finish(child))
                .contains("a.csv.gz: {a=1}", "note=Gr")
                .containsPattern("a.csv.zip: .*org.apache.commons:commons-compress")
                .containsPattern("a.csv.bz2: .*org.apache.commons:commons-compress")
                .containsPattern("a.csv.xz: .*org.tukaani:xz")
                .containsPattern("a.csv.zst: .*com.github.luben:zstd-jni")
                .containsPattern("russian.csv: .*--encoding.*juniversalchardet");
    }

    private static String withoutOptionalLibraries(String classPath) {
        return Arrays.stream(classPath.split(File.pathSeparator))
                .filter(path -> !path.matches(".*(commons-compress|xz|zstd-jni|juniversalchardet)-[\\d.-]+jar"))
                .collect(Collectors.joining(File.pathSeparator));
    }

    public static void main(String[] arguments) {
        for (String name : Stream.concat(PACKED.stream(), Stream.of("western.csv", "russian.csv"))
                .toList()) {
            try {
                Importer.from(Path.of(arguments[0], name)).forEach(row -> System.out.println(name + ": " + row));
            } catch (ImportException e) {
                System.out.println(name + ": " + e.getMessage());
            }
        }
    }
}
