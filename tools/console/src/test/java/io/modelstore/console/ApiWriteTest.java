package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiWriteTest extends ApiFixture {

    private String dump() {
        StringBuilder text = new StringBuilder();
        database.dump(text);
        return text.toString();
    }

    @Test
    void rowsAreAddedChangedAndDeleted() {
        HttpResponse<String> added = call("POST", "artist/rows", "[{\"name\": \"<b>Duo\"}, {\"id\": 9}]");
        HttpResponse<String> changed = call("PATCH", "artist/rows/9", "{\"NAME\": \"Nonet\"}");
        HttpResponse<String> deleted = call("DELETE", "artist/rows/3", "");

        assertThat(json(201, added).toString())
                .isEqualTo("{\"rows\":[{\"id\":3,\"name\":\"<b>Duo\"},{\"id\":9,\"name\":null}]}");
        assertThat(json(200, changed).toString()).isEqualTo("{\"id\":9,\"name\":\"Nonet\"}");
        assertThat(deleted.statusCode()).isEqualTo(204);
        assertThat(database.query("select * from artist where id > 2"))
                .containsExactly(Map.of("id", 9L, "name", "Nonet"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            POST   | artist/rows       | [{"id": 5}, {"id": 1}]                     | 409 | Row 2
            POST   | album/rows        | [{"artist": 1}, {"artist": 77}]            | 409 | FOREIGN KEY
            POST   | artist/rows       | [{"id": 5}, {"age": 1}]                    | 400 | no column 'age'
            POST   | artist/rows       | [{"id": 5}, {"id": "five"}]                | 400 | holds numbers
            POST   | artist/rows       | [{"name": "a", "name": "b"}]               | 400 | Duplicate
            POST   | artist/rows       | [{"name": "a", "NAME": "b"}]               | 400 | given twice
            POST   | artist/rows       | [{"name": {"a": 1, "a": 2}}]               | 400 | Duplicate
            POST   | artist/rows       | [{"id": 5}, 6]                             | 400 | Row 2 is no JSON object
            POST   | artist/rows       | [{"id": 5}, null]                          | 400 | Row 2 is no JSON object
            POST   | artist/rows       | {"id": 5}                                  | 400 | no array
            POST   | artist/rows       | ``                                         | 400 | no array
            POST   | artist/rows       | [{"id": 5}                                 | 400 | not valid JSON
            POST   | artist/rows       | [{"id": 5}] []                             | 400 | goes on
            POST   | artist/rows       | [{"id": 9223372036854775809}]              | 400 | digits
            POST   | artist/rows       | [{"id": 1e99999999999}]                    | 400 | ``
            POST   | artist/rows       | [{"name": "\\ud800"}]                      | 400 | ``
            POST   | album/rows        | [{"artist": 1.00000000000000000001}]       | 400 | digits
            POST   | artist/rows       | [{"name": {"$base64": true}}]              | 400 | Base64
            POST   | artist/rows       | [{"name": {"$base64": true, "encoded": "!"}}] | 400 | Base64
            POST   | artist/rows?pk=id | [{"id": 5}]                                | 400 | no parameter 'pk'
            POST   | titles/rows       | [{"title": "a"}]                           | 403 | is a view
            POST   | none/rows         | [{"id": 5}]                                | 404 | no table
            PATCH  | artist/rows/1     | [{"name": "a"}]                            | 400 | no JSON object
            PATCH  | artist/rows/1     | {"name": "a", "age": 1}                    | 400 | no column 'age'
            PATCH  | album/rows/1      | {"id": 2}                                  | 409 | UNIQUE
            PATCH  | artist/rows/7     | {"name": "a"}                              | 404 | no such row
            DELETE | artist/rows/7     | ``                                         | 404 | no such row
            DELETE | artist/rows/1     | ``                                         | 409 | ``
            DELETE | artist/rows/      | ``                                         | 404 | The API has
            DELETE | artist/rows       | ``                                         | 405 | GET, HEAD, POST
            PUT    | artist/rows/1     | {"name": "a"}                              | 405 | PATCH
            """)
    void aRefusedWriteChangesNothing(String method, String address, String body, int status, String detail) {
        String before = dump();

        assertProblem(status, detail, call(method, address, body));

        assertThat(dump()).isEqualTo(before);
    }

    @Test
    void aConstraintThatIsCheckedAtTheCommitIsAConflictToo() {
        database.execute("create table fan (artist references artist deferrable initially deferred)");

        assertProblem(409, "FOREIGN KEY", call("POST", "fan/rows", "[{\"artist\": 1}, {\"artist\": 77}]"));

        assertThat(database.query("select * from fan")).isEmpty();
    }

    @Test
    void tooMuchIsRefusedWhole() {
        assertProblem(413, "100,000 rows", call("POST", "artist/rows", "[" + "{},".repeat(100_000) + "{}]"));
        assertProblem(413, "16 MB", call("POST", "artist/rows", "[{}]" + " ".repeat(18 << 20)));

        assertThat(database.query("select * from artist")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POST   | album/rows   | [{}]
            PATCH  | album/rows/1 | {"title": "a"}
            DELETE | album/rows/1 | ''
            """)
    void aWriteNeedsAWritableConsoleItsTokenAndItsOrigin(String method, String address, String body) {
        String before = dump();
        String origin = "http://" + console.url().getAuthority();

        try (ModelStoreConsole reading = ModelStoreConsole.start(database, snapshots, 0)) {
            assertProblem(403, "--writable", call(method, reading.url() + "api/tables/" + address, body));
        }
        for (String other : List.of("https://shop.example", "http://127.0.0.1:1", "null")) {
            assertProblem(403, "another origin", call(method, address, body, "Origin", other));
        }
        assertThat(call(method, origin + "/api/tables/" + address, body).statusCode())
                .isEqualTo(403);
        assertThat(dump()).isEqualTo(before);

        assertThat(call(method, address, body, "Origin", origin).statusCode()).isBetween(200, 204);
    }

    @Test
    void valuesComeBackWithAllTheirDigitsAndBytes() {
        database.execute("create table sample (id integer primary key, real real, exact text, bytes blob)");
        String row = """
                {"id": 9223372036854775807, "real": 0.30000000000000004, "exact": %s, \
                "bytes": {"$base64": true, "encoded": "AP8="}}""";
        String digits = "12345678901234567890.12345678901234567890";

        json(201, call("POST", "sample/rows", "[" + row.formatted(digits) + "]"));

        assertThat(call("sample/rows/9223372036854775807").body()).isEqualTo(row.formatted('"' + digits + '"') + "\n");
        assertThat(database.query("select bytes = x'00ff' as same from sample")).containsExactly(Map.of("same", 1L));
    }

    @Test
    void aRowThatWasReadCanBeSentBackWhole() {
        database.executeScript("""
                create table sample (a real, b real, c real, anything, twice as (b * 2));
                insert into sample values (9e999, 1e20, -9e999, 5e-324);
                """);
        HttpResponse<String> read = call("sample/rows/1");

        HttpResponse<String> sent = call("PATCH", "sample/rows/1", read.body());

        assertThat(sent.body()).isEqualTo(read.body()).contains("\"rowid\": 1");
        assertThat(header("ETag", sent)).isEqualTo(header("ETag", read));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a text    | a    | "a": "x/y, z+1%é"                           | x%2Fy%2C%20z%2B1%25%C3%A9
            a text    | a    | "a": "007"                                  | 007
            a text    | a    | "a": ""                                     | text:
            a text    | a    | "a": ".."                                   | text:..
            a text    | a    | "a": "hex:00"                               | hex%3A00
            a real    | a    | "a": 1.5e300                                | 1.5E300
            a         | a    | "a": 7                                      | 7
            a blob    | a    | "a": {"$base64": true, "encoded": "AP8="}   | hex:00ff
            a, b text | b, a | "a": -1, "b": "x,y"                         | x%2Cy,-1
            """)
    void aRowIsFoundByAnyKindOfKey(String columns, String key, String values, String spelt) {
        database.execute("create table keyed (" + columns + ", note text, primary key (" + key + "))");

        String address = header("Location", call("POST", "keyed/rows", "[{" + values + "}]"));

        assertThat(address).isEqualTo(console.url() + "api/tables/keyed/rows/" + spelt);
        json(200, call("PATCH", address, "{\"note\": \"found\"}"));
        assertThat(json(200, call(address)).get("note").asString()).isEqualTo("found");
        assertThat(call("DELETE", address, "").statusCode()).isEqualTo(204);
        assertThat(database.query("select * from keyed")).isEmpty();
    }

    @Test
    void partOfAKeyNamesNoRow() {
        database.executeScript("create table pair (a, b, primary key (a, b)); insert into pair values (1, 2)");

        assertProblem(400, "[a, b]", call("DELETE", "pair/rows/1", ""));

        assertThat(database.query("select * from pair")).hasSize(1);
    }

    @Test
    void aRowThatChangedMeanwhileIsLeftAlone() {
        String old = header("ETag", call("album/rows/1"));
        String current = header("ETag", call("PATCH", "album/rows/1", "{\"title\": \"First\"}", "If-Match", old));

        assertProblem(412, "has changed", call("PATCH", "album/rows/1", "{\"title\": \"Second\"}", "If-Match", old));
        assertProblem(412, "has changed", call("DELETE", "album/rows/1", "", "If-Match", old));
        assertProblem(400, "double quotes", call("DELETE", "album/rows/1", "", "If-Match", "abc"));

        assertThat(call("album/rows/1").body()).contains("First");
        json(200, call("PATCH", "album/rows/1", "{}", "If-Match", "*"));
        assertThat(call("DELETE", "album/rows/1", "", "If-Match", old + ", " + current)
                        .statusCode())
                .isEqualTo(204);
    }
}
