package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.DatabaseFileException;
import io.modelstore.testing.SqliteOnly;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How an export takes the place of a file. */
@SqliteOnly
class ExportFileTest {

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"rw-------", "rw-rw----", "r--r-----"})
    @DisabledOnOs(OS.WINDOWS)
    void aReplacedFileKeepsItsPermissions(String permissions) throws IOException {
        Path file = Files.writeString(folder.resolve("rows.csv"), "former");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(permissions));

        export(file);

        assertThat(file).hasContent("a\n1");
        assertThat(permissionsOf(file)).isEqualTo(permissions);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aNewFileGetsTheUsualPermissions() throws IOException {
        export(folder.resolve("rows.csv"));

        assertThat(permissionsOf(folder.resolve("rows.csv")))
                .isEqualTo(permissionsOf(Files.createFile(folder.resolve("other"))));
    }

    @Test
    void aLaterExportSweepsADraftOnceItIsADayOld() throws IOException {
        Path old = draftOfAKilledExport();
        Path recent = draftOfAKilledExport();
        Path unrelated = Files.createFile(folder.resolve(".notes.tmp"));
        FileTime twoDaysAgo = FileTime.from(Instant.now().minus(Duration.ofDays(2)));
        Files.setLastModifiedTime(old, twoDaysAgo);
        Files.setLastModifiedTime(unrelated, twoDaysAgo);

        export(folder.resolve("rows.csv"));

        assertThat(files()).containsExactlyInAnyOrder(recent, unrelated, folder.resolve("rows.csv"));
    }

    @Test
    void aFolderIsNotReplaced() throws IOException {
        Path target = Files.createDirectory(folder.resolve("rows.csv"));

        assertThatThrownBy(() -> export(target)).isInstanceOf(DatabaseFileException.class);
        assertThat(target).isEmptyDirectory();
        assertThat(files()).containsExactly(target);
    }

    @Test
    void theFileMayBeInAnotherFileSystem() throws IOException {
        try (FileSystem zip = FileSystems.newFileSystem(folder.resolve("all.zip"), Map.of("create", "true"))) {
            export(zip.getPath("/out/rows.csv"));

            assertThat(Files.readAllLines(zip.getPath("/out/rows.csv"))).containsExactly("a", "1");
        }
    }

    private static void export(Path file) {
        Exporter.to(file).rows(Stream.of(Map.of("a", 1)));
    }

    /** Notes the file that an export is writing, and puts it back afterwards. */
    private Path draftOfAKilledExport() throws IOException {
        List<Path> before = files();
        List<Path> drafts = new ArrayList<>();
        Exporter.to(folder.resolve("rows.csv")).rows(Stream.of(1).map(value -> {
            drafts.addAll(files());
            return Map.of("a", value);
        }));
        drafts.removeAll(before);
        assertThat(drafts).hasSize(1);
        return Files.createFile(drafts.get(0));
    }

    private List<Path> files() {
        return Stream.of(folder.toFile().list()).map(folder::resolve).toList();
    }

    private static String permissionsOf(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }
}
