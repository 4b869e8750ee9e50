package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.SqliteSession;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.ProgressHandler;
import tools.jackson.databind.JsonNode;

class ApiReadTest extends ApiFixture {

    private List<JsonNode> pages(String first) {
        List<JsonNode> pages = new ArrayList<>(List.of(json(200, call(first))));
        JsonNode next = pages.get(0).get("next");
        while (!next.isNull()) {
            assertThat(next.asString()).startsWith(console.url().toString());
            pages.add(json(200, call(next.asString())));
            next = pages.get(pages.size() - 1).get("next");
        }
        return pages;
    }

    private List<Long> ids(String first) {
        return pages(first).stream()
                .flatMap(page -> page.get("rows").valueStream())
                .map(row -> row.get("id").asLong())
                .toList();
    }

    @Test
    void eachTableIsListedWithAnAddressThatWorks() {
        database.executeScript("""
                create table "a/b c+d%é?#" (n); create table ".." (n); create table "text:x" (n);
                create table gone (n); create view broken as select n from gone; drop table gone;
                """);

        JsonNode tables = json(200, get("api/tables")).get("tables");

        assertThat(tables.valueStream().map(table -> table.get("name").asString()))
                .contains("album", "titles", "<i>odd\" & name", "a/b c+d%é?#", "..", "text:x", "broken");
        for (JsonNode table : tables) {
            json(table.has("error") ? 400 : 200, call(table.get("url").asString()));
            assertThat(table.get("writable").asBoolean())
                    .isEqualTo(table.get("type").asString().equals("table"));
        }
        assertThat(get("api/tables").body())
                .contains("\"key\": [\"id\"], \"columns\": [{\"name\": \"id\", \"type\": \"INTEGER\"");
    }

    @Test
    void aPageHasAHundredRowsUnlessAsked() {
        assertThat(pages("album/rows"))
                .extracting(page -> page.get("rows").size())
                .containsExactly(100, 20);
        assertThat(pages("titles/rows?size=60"))
                .extracting(page -> page.get("rows").size())
                .containsExactly(60, 60);
        assertThat(call("artist/rows").body()).isEqualTo("""
                {"rows": [{"id": 1, "name": "Åse Trio"}, {"id": 2, "name": "=Quartet"}], "next": null}
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            size=7&sort=artist&down=1                       | order by artist desc, id
            size=7&sort=title                               | order by title
            size=2&search=album+11                          | where title like '%11%'
            size=7&column=artist&is=EQUAL&value=2           | where artist = 2
            size=7&column=artist&is=EQUAL&value=%3DQuartet  | where artist = 2
            size=7&column=id&is=ABOVE&value=9&column=ID&is=UP_TO&value=30 | where id between 10 and 30
            """)
    void nextKeepsTheFiltersSortAndSearch(String parameters, String clause) {
        List<Object> expected = database.query("select id from album " + clause).stream()
                .map(row -> row.get("id"))
                .toList();

        assertThat(ids("album/rows?" + parameters)).hasSizeGreaterThan(7).isEqualTo(expected);
    }

    @Test
    void aDeletedRowShiftsNoLaterPage() {
        String next = json(200, call("album/rows")).get("next").asString();
        database.execute("delete from album where id in (1, 100)");

        assertThat(ids(next)).hasSize(20).startsWith(101L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "big/rows?",
                "big/rows?sort=kind&",
                "big/rows?sort=kind&down=1&",
                "big/rows?column=kind&is=EQUAL&value=1&",
                "pairs/rows?",
                "keyless/rows?"
            })
    void aPageTakesTheSameStepsAtAnyDepth(String address) {
        database.executeScript("""
                create table big (id integer primary key, kind integer);
                create index big_kind on big (kind);
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 8000)
                insert into big select i, i % 2 from n;
                create table pairs (kind integer, id integer, primary key (kind, id)) without rowid;
                insert into pairs select kind, id from big;
                create table keyless as select * from big;
                """);
        String second = json(200, call(address + "size=100")).get("next").asString();
        String deep = json(200, call(address + "size=3800")).get("next").asString();

        long stepsOfSecond = stepsOf(second);

        assertThat(stepsOfSecond).isBetween(300L, 4_000L);
        assertThat(stepsOf(deep.replace("size=3800", "size=100"))).isLessThanOrEqualTo(stepsOfSecond * 11 / 10);
    }

    @Test
    void aViewHasNoKeyAndSoSkipsItsEarlierRows() {
        database.execute("create view pairs as select a.id from album a, album b");
        String second = json(200, call("pairs/rows?size=100")).get("next").asString();
        String deep = json(200, call("pairs/rows?size=3800")).get("next").asString();

        assertThat(stepsOf(deep.replace("size=3800", "size=100"))).isGreaterThan(2 * stepsOf(second));
    }

    /** The console's time limit takes the one progress handler, so the counter is put back before each statement. */
    private long stepsOf(String address) {
        Connection connection = database.unwrap(Connections.class).read(SqliteSession::driverConnection);
        AtomicLong steps = new AtomicLong();
        ProgressHandler counter = new ProgressHandler() {
            @Override
            protected int progress() {
                steps.incrementAndGet();
                return 0;
            }
        };
        database.trace(sql -> {
            try {
                ProgressHandler.setHandler(connection, 1, counter);
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        });
        assertThat(json(200, call(address)).get("rows")).hasSize(100);
        database.trace(null);
        return steps.get();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            album/rows?limit=5                         | 400 | no parameter 'limit'
            album/rows?down                            | 400 | down=1
            album/rows?name=artist                     | 400 | no parameter 'name'
            album/rows?size=5&size=6                   | 400 | given twice
            album/rows?size=0                          | 400 | from 1 to 10000
            album/rows?size=10001                      | 400 | from 1 to 10000
            album/rows?size=99999999999999999999       | 400 | from 1 to 10000
            album/rows?sort=year                       | 400 | no column 'year'
            album/rows?sort=id&down=0                  | 400 | down=1
            album/rows?column=year&is=EQUAL&value=1    | 400 | no column 'year'
            album/rows?column=&is=EQUAL&value=1        | 400 | no column ''
            album/rows?column=id&value=1               | 400 | Give all three
            album/rows?column=id&is=LIKE&value=1       | 400 | no comparison 'LIKE'
            album/rows?cursor=abc                      | 400 | cursor
            album/rows/1?size=1                        | 400 | no parameter 'size'
            titles/rows/1                              | 400 | is a view
            album/rows/hex:0g                          | 400 | spells no bytes
            album/rows/121                             | 404 | no such row
            album/rows/one                             | 404 | no such row
            album/rows?snapshot=none.db                | 404 | no such snapshot
            none/rows                                  | 404 | no table or view 'none'
            none/rows/1                                | 404 | no table or view 'none'
            album                                      | 404 | The API has
            album/rows/1/2                             | 404 | The API has
            """)
    void whatIsNotUnderstoodIsRefused(String address, int status, String detail) {
        assertProblem(status, detail, call(address));
    }

    @Test
    void aPageOfLargeValuesAsksForASmallerSize() {
        database.execute("update album set notes = zeroblob(12000000) where id <= 3");

        assertProblem(400, "smaller 'size'", call("album/rows"));
    }

    @Test
    void lettersMayComeUnencodedAndNextNamesTheHostThatWasAsked() throws IOException {
        database.execute("update album set title = 'Café' where id > 118");
        try (Socket socket = new Socket(console.url().getHost(), console.url().getPort())) {
            String request = "GET " + console.url().getPath()
                    + "api/tables/album/rows?size=1&search=café HTTP/1.0\r\nHost: localhost:9000\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .contains("\"id\": 119", "\"next\": \"http://localhost:9000/");
        }
    }

    @Test
    void aSnapshotIsReadButNotWritten() {
        assertThatIllegalStateException()
                .isThrownBy(() -> snapshots.guard("sale", () -> {
                    throw new IllegalStateException("sold out");
                }));
        database.execute("delete from album");
        String snapshot = "?snapshot=" + snapshots.list().get(0).file().getFileName();

        assertThat(ids("album/rows" + snapshot)).hasSize(120);
        assertThat(call("album/rows/7" + snapshot).body()).contains("Album 7");
        assertThat(get("api/tables" + snapshot).body())
                .contains("rows" + snapshot)
                .doesNotContain("\"writable\": true");
        assertProblem(403, "snapshot", call("POST", "artist/rows" + snapshot, "[{}]"));
        assertProblem(403, "snapshot", call("DELETE", "artist/rows/1" + snapshot, ""));
        assertThat(ids("artist/rows")).containsExactly(1L, 2L);

        try (ModelStoreConsole alone = ModelStoreConsole.start(snapshots, 0)) {
            assertProblem(404, "only snapshots", call(alone.url() + "api/tables"));
            json(200, call(alone.url() + "api/tables/album/rows" + snapshot));
        }
    }
}
