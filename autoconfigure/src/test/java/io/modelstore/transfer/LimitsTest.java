package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@SqliteOnly
class LimitsTest {

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            quoteCharacter = '`',
            value = {
                "a,b/1,\"~some text/~Line 2, column 2: the row has more than",
                "a,b/~x,~a row may have 2000 cells",
                "{\"a\": ~[~nested 500 deep",
                "{\"a\": \"~xxxxxxxx~16000000 characters",
                "{\"a\": [~{},~500000 values"
            })
    void aHugeBrokenFileIsRefusedInLittleMemory(String start, String repeated, String message, @TempDir Path folder)
            throws IOException {
        Path file = folder.resolve("huge.gz");
        try (Writer out =
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(file)), StandardCharsets.UTF_8)) {
            out.write(start.replace('/', '\n'));
            String megabyte = repeated.replace('/', '\n').repeat((1 << 20) / repeated.length());
            for (int i = 0; i < Prerequisites.size(40, 400); i++) {
                out.write(megabyte);
            }
        }

        assertThat(ChildJvm.run("256m", LimitsTest.class, file)).contains(message);
    }

    public static void main(String[] arguments) {
        try (Database database = Database.inMemory()) {
            Importer.from(Path.of(arguments[0])).into(database.table("t"));
        } catch (ImportException e) {
            System.out.println(e.getMessage());
        }
    }
}
