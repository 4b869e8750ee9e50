package io.modelstore.database;

import static io.modelstore.testing.Rows.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.Prerequisites;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Files pass between this toolkit and the sqlite-utils command. */
@SqliteOnly
class SqliteUtilsInteropTest extends StoreFixture {

    String sqliteUtils(String command, String... arguments) {
        return Prerequisites.run(
                "sqlite-utils",
                Stream.concat(Stream.of(command, file().toString()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itReadsAndSearchesOurFiles(boolean fts4) {
        Table notes = database.table("notes").with(new WriteOptions().primaryKey("id"));
        notes.insertAll(
                List.of(row("id", 1, "body", "green tea", "tags", List.of("a")), row("id", 2, "body", "black coffee")));
        notes.searchIndex().enable(fts4 ? new SearchOptions().fts4() : new SearchOptions(), "body");
        notes.enableCounts();
        notes.transform(new Transform().order("body"));

        assertThat(sqliteUtils("search", "notes", "tea", "-c", "id", "-c", "tags", "--json-cols"))
                .isEqualTo("[{\"id\": 1, \"tags\": [\"a\"]}]");
        sqliteUtils("query", "insert into notes (body) values ('white tea')");
        assertThat(notes.search("tea").count()).isEqualTo(2);
        assertThat(database.cachedCounts()).containsEntry("notes", 3L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--fts4", "--fts5"})
    void weReadAndSearchItsFiles(String version) throws IOException {
        Path json = Files.writeString(
                folder.resolve("in.json"), "[{\"id\": 1, \"body\": \"green tea\"}, {\"id\": 2, \"body\": \"coffee\"}]");
        sqliteUtils("insert", "notes", json.toString(), "--pk", "id");
        sqliteUtils("enable-fts", "notes", "body", version, "--create-triggers");
        Table notes = database.table("notes");

        assertThat(notes.search("tea").list()).containsExactly(row("id", 1L, "body", "green tea"));
        notes.transform(new Transform().rename("body", "text"));
        notes.update(2, row("text", "more tea"));
        assertThat(notes.search("tea").count()).isEqualTo(2);
    }

    @Test
    void hashIdsAndJsonTextAreTheSame() throws IOException {
        String rows = """
                [{"name": "Zoë 😀\\n\\u007f\\"", "n": 1, "x": 1.5, "nested": {"b": [true, null, "é"], "a": 1e22}},
                 {"name": null, "n": -12345678901234, "x": 0.00001234, "nested": [1e16, 100.0, 2e-3, 1e23]}]""";
        Path json = Files.writeString(folder.resolve("in.json"), rows);
        sqliteUtils(
                "insert",
                "theirs",
                json.toString(),
                "--import",
                "sqlite_utils.utils",
                "--convert",
                "dict(row, id=sqlite_utils.utils.hash_record(dict(row, raw=bytes.fromhex('6974277300ff'))))");
        List<Map<String, Object>> parsed = JsonMapper.shared().readValue(rows, new TypeReference<>() {});
        parsed.forEach(found -> found.put("raw", new byte[] {'i', 't', '\'', 's', 0, -1}));

        database.table("ours").with(new WriteOptions().hashId("id")).insertAll(parsed);

        assertThat(column("select id || nested from ours"))
                .hasSize(2)
                .isEqualTo(column("select id || nested from theirs"));
    }
}
