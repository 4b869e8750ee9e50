package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.database.Database;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Imports each of the shared awkward files, whose expected.json gives the right rows, notices or refusal. */
class AwkwardFilesTest {

    private static final Path FILES =
            Path.of(System.getProperty("modelstore.test.root", "."), "../shared/data/awkward-files");
    private static final String ISO_TIME =
            "\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d+)?)?(Z|[+-]\\d\\d(:?\\d\\d)?)?)?";

    @TestFactory
    Stream<DynamicTest> eachGivesItsRowsOrIsRefused(@TempDir Path scratch) throws IOException {
        Assumptions.assumeTrue(
                Files.exists(FILES) || Boolean.getBoolean("modelstore.test.strict"), "../shared/data is missing");
        JsonNode entries = JsonMapper.shared().readTree(Files.readString(FILES.resolve("expected.json")));
        assertThat(entries.size()).isPositive();
        return entries.valueStream()
                .map(entry -> DynamicTest.dynamicTest(
                        entry.path("kind").asString(), () -> check(entry, Files.createTempDirectory(scratch, ""))));
    }

    private static void check(JsonNode entry, Path folder) throws IOException {
        String file = entry.path("file").asString();
        Path database = folder.resolve("t.db");
        Files.copy(FILES.resolve(file), folder.resolve(file));
        if (entry.has("before")) {
            try (Database prepared = Database.open(database)) {
                prepared.executeScript(entry.path("before").asString());
            }
        }
        Optional<List<Map<String, Object>>> before = rowsIn(database);

        String flags = String.join(" ", words(entry.path("flags")));
        Shell.Outcome outcome = new Shell(folder).attempt("insert @t.db t `@" + file + "` " + flags, "", false);

        String message = outcome.err().replace(folder.toString(), "").replace(file, "(file)");
        if (outcome.status() == 0) {
            assertThat(entry.has("rows")).as(file + " is refused").isTrue();
            assertRows(file, entry.path("rows"), rowsIn(database).orElseThrow());
            words(entry.path("notice"))
                    .forEach(word -> assertThat(message).as(file).containsIgnoringCase(word));
            return;
        }
        JsonNode refusal = entry.has("refusal") ? entry.path("refusal") : entry.path("or_refusal");
        assertThat(refusal.isArray()).as(file + " may be refused: " + message).isTrue();
        words(refusal).forEach(word -> assertThat(message).as(file).containsIgnoringCase(word));
        assertThat(rowsIn(database)).as(file).isEqualTo(before);
    }

    private static List<String> words(JsonNode array) {
        return array.valueStream().map(JsonNode::asString).toList();
    }

    private static Optional<List<Map<String, Object>>> rowsIn(Path file) {
        try (Database database = Database.open(file)) {
            if (!database.table("t").exists()) {
                return Optional.empty();
            }
            return Optional.of(database.query("select * from t"));
        }
    }

    private static void assertRows(String file, JsonNode expected, List<Map<String, Object>> rows) {
        assertThat(rows).as(file).hasSize(expected.size());
        for (int i = 0; i < rows.size(); i++) {
            JsonNode wanted = expected.get(i);
            String place = file + ", row " + (i + 1);
            assertThat(rows.get(i).keySet()).as(place).containsExactlyElementsOf(wanted.propertyNames());
            rows.get(i).forEach((name, value) -> assertValue(place + ", " + name, wanted.get(name), value));
        }
    }

    private static void assertValue(String place, JsonNode wanted, Object value) {
        if (wanted.isObject()) {
            assertThat(String.valueOf(value).replace(' ', 'T'))
                    .as(place)
                    .matches(ISO_TIME)
                    .startsWith(wanted.path("prefix").asString().replace(' ', 'T'));
        } else if (wanted.isNull()) {
            assertThat(value).as(place).isNull();
        } else if (wanted.isIntegralNumber()) {
            assertThat(value).as(place).isEqualTo(wanted.asLong());
        } else if (wanted.isNumber()) {
            assertThat(value).as(place).isEqualTo(wanted.asDouble());
        } else {
            assertThat(value).as(place).isEqualTo(wanted.asString());
        }
    }
}
