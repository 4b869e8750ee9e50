package io.modelstore.transfer;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SqliteOnly
class JsonLimitsTest {

    @Test
    void keysWithoutEndAreRefusedInLittleMemory(@TempDir Path folder) throws IOException {
        String members =
                IntStream.range(0, 400_000).mapToObj(i -> "\"m" + i + "\": 1").collect(joining(","));
        Files.write(folder.resolve("new"), lines(3_000_000));
        Files.write(folder.resolve("some"), lines(3_000));
        Files.writeString(
                folder.resolve("deep"), ("{\"" + "k".repeat(5000) + "\": ").repeat(400) + 1 + "}".repeat(400));
        Files.writeString(folder.resolve("wide"), "{\"" + "k".repeat(1000) + "\": {" + members + "}}");

        assertThat(ChildJvm.run("256m", JsonLimitsTest.class, folder))
                .containsSubsequence(
                        "50000 different keys", "2000 columns", "a flattened key may have", "a row may have 2000 keys");
    }

    private static Iterable<String> lines(int count) {
        return () ->
                IntStream.range(0, count).mapToObj(i -> "{\"k" + i + "\": 1}").iterator();
    }

    public static void main(String[] arguments) {
        for (String name : List.of("new", "some", "deep", "wide")) {
            try (Database database = Database.inMemory()) {
                Importer.from(Path.of(arguments[0], name)).flatten().into(database.table("t"));
            } catch (ImportException e) {
                System.out.println(e.getMessage());
            }
        }
    }
}
