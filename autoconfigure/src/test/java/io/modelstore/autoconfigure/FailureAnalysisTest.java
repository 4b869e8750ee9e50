package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import io.modelstore.testing.shop.ShopApplication;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
@SqliteOnly
class FailureAnalysisTest extends StoreFixture {

    void assertAnalyzed(Path path, CapturedOutput output, String description, String action) {
        catchThrowable(() -> SpringApplication.run(ShopApplication.class, "--modelstore.path=" + path));

        assertThat(output.getAll())
                .containsSubsequence("APPLICATION FAILED TO START", "Description:", description, "Action:", action);
    }

    @Test
    void anUnwritablePath(CapturedOutput output) throws IOException {
        assertAnalyzed(
                Files.createFile(folder.resolve("plain")).resolve("app.db"), output, "cannot be written", "writable");
    }

    @Test
    void aFileThatIsNoDatabase(CapturedOutput output) throws IOException {
        assertAnalyzed(
                Files.writeString(folder.resolve("notes.txt"), "text ".repeat(300)),
                output,
                "not a SQLite database",
                "Name a database file");
    }

    @Test
    void aNewerFormat(CapturedOutput output) {
        database.table("_modelstore_meta").insert(Map.of("key", "format", "value", "9"));

        assertAnalyzed(file(), output, "file format 9", "Upgrade ModelStore");
    }

    static class WithoutNativeLibrary {
        public static void main(String[] arguments) {
            System.setProperty("org.sqlite.tmpdir", arguments[0]);
            System.setProperty("java.library.path", "");
            try {
                SpringApplication.run(ShopApplication.class);
            } catch (RuntimeException expected) {
                System.exit(0);
            }
        }
    }

    @Test
    void aNativeLibraryThatCannotLoad() {
        assertThat(ChildJvm.run("256m", WithoutNativeLibrary.class, folder.resolve("missing/folder")))
                .containsSubsequence(
                        "Description:", "native library could not be loaded", "Action:", "org.sqlite.tmpdir");
    }
}
