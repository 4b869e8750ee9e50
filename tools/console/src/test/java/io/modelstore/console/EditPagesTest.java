package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.console.internal.http.Link;
import io.modelstore.store.SqliteModelStore;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The forms of a row, over HTTP. */
class EditPagesTest extends ChangeFixture {

    private static final String ALBUM = "?name=album&column=id&is=EQUAL&value=1";
    private static final String ARTIST = "?name=artist&column=id&is=EQUAL&value=1";

    @Test
    void tellsNullFromEmptyTextAndFromTheDefault() {
        database.execute("create table note (a text, b text, c text default 'usual', d int default 7, e as (d + 1))");
        submit("add-row?name=note", fields("v0", "", "v1", "", "null1", 1, "v2", "", "null2", 1, "v3", ""));
        String quoted = "select concat_ws(' ', quote(a), quote(b), quote(c), quote(d), quote(e)) from note";
        assertThat(column(quoted)).containsExactly("'' NULL 'usual' 7 8");

        send("edit-row?name=note&column=rowid&is=EQUAL&value=1", "v0", "", "null0", 1, "v1", "", "v3", "");
        assertThat(column(quoted)).containsExactly("NULL '' 'usual' NULL NULL");
    }

    @Test
    void aRefusedFormKeepsWhatWasTyped() {
        HttpResponse<String> bad = submit("add-row?name=album", fields("v0", "x", "v1", SCRIPT));

        assertThat(bad.statusCode()).isEqualTo(400);
        assertThat(textOf(bad)).contains("'id' holds numbers", SCRIPT);
        assertThat(bad.body()).doesNotContain("<script");
        assertThat(submit("add-row?name=album", fields("v0", 1)).statusCode()).isEqualTo(409);
        assertThat(column("select count(*) from album")).containsExactly(120L);
    }

    @Test
    void refusesARowThatHasChangedMeanwhile() {
        String seen = valueIn(get("edit-row" + ALBUM), "fingerprint");
        database.execute("update album set title = 'Theirs' where id = 1");
        HttpResponse<String> edit = submit("edit-row" + ALBUM, fields("fingerprint", seen, "v1", "Mine"));

        assertThat(edit.statusCode()).isEqualTo(409);
        assertThat(textOf(edit)).contains("has changed", "Mine", "Stored now: Theirs");
        assertThat(valueIn(edit, "fingerprint")).isEqualTo(seen);
        assertThat(submit("delete-row" + ALBUM, fields("fingerprint", seen)).statusCode())
                .isEqualTo(409);
        assertThat(submit("delete-row" + ALBUM, fields()).statusCode()).isEqualTo(409);
        assertThat(column("select title from album where id = 1")).containsExactly("Theirs");
    }

    @Test
    void editsARowWhoseKeyIsBytesInATableWithAnOddName() {
        Link row = new Link("edit-row", List.of())
                .plus("name", "<i>odd\" & name")
                .plus("column", "a b")
                .plus("is", "BYTES")
                .plus("value", "00ff");
        assertThat(get(row).body()).doesNotContain("<script", "<i>");
        send(row, "v0", "01 02", "v1", "two\r\nlines");

        assertThat(database.table("<i>odd\" & name").get(new byte[] {1, 2}).orElseThrow())
                .containsValue("two\nlines");
    }

    @Test
    void picksACompositeKeyOfALargeTableBySearching() {
        database.executeScript("""
                create table seat (hall text, number int, name text, primary key (hall, number)) without rowid;
                create table ticket (hall, seat, foreign key (hall, seat) references seat);
                insert into seat select 'a,' || artist.id, album.id, name || ' ' || title from album, artist;
                """);
        assertThat(textOf(get("add-row?name=ticket"))).doesNotContain("Album");
        HttpResponse<String> found = submit("add-row?name=ticket", fields("search0", "quartet 117"));

        assertThat(textOf(found)).contains("among 1…", "Album 117 (a,2, 117)");
        assertThat(column("select * from ticket")).isEmpty();
        submit("add-row?name=ticket", fields("search0", "x", "searched0", "x", "pick0", "a%2C2,117,"));
        assertThat(database.query("select * from ticket")).containsExactly(Map.of("hall", "a,2", "seat", 117L));
    }

    @Test
    void saysWhatADeleteDoesToOtherRows() {
        database.executeScript("""
                create table track (id integer primary key, album references album on delete cascade,
                    original references track on delete cascade);
                create table review (track references track on delete set null);
                insert into track values (1, 1, null), (2, 1, 1), (3, 2, 2), (4, 2, null);
                insert into review values (3), (4);
                """);
        assertThat(textOf(get("delete-row" + ALBUM)))
                .contains("track, 3 rows: deleted with it", "review, 1 row: kept, with the reference set to NULL");
        assertThat(textOf(get("delete-row" + ARTIST)))
                .contains("album, 100 rows: in the way")
                .doesNotContain("for good");
        assertThat(send("delete-row" + ARTIST).statusCode()).isEqualTo(409);

        send("delete-row" + ALBUM);
        assertThat(column("select id from track")).containsExactly(4L);
    }

    @Test
    void editsAModelAndTellsWhatItOwns() {
        ModelStore store = new SqliteModelStore(database);
        store.save(new ModelRowsTest.Cart(null, 0, List.of(new ModelRowsTest.Item(null, "Tea")), Set.of(), Map.of()));
        String first = "&column=id&is=EQUAL&value=1";
        send("edit-row?name=Item" + first, "v1", "Coffee");
        submit("add-row?name=Cart", fields());

        assertThat(store.findAll(ModelRowsTest.Cart.class))
                .extracting(ModelRowsTest.Cart::items)
                .containsExactly(List.of(new ModelRowsTest.Item(1L, "Coffee")), List.of());
        assertThat(textOf(get("edit-row?name=Cart" + first))).contains("the version", "counts the rows of Cart_items");
        assertThat(textOf(get("delete-row?name=Cart" + first)))
                .contains("Item, 1 row: owned")
                .doesNotContain("in the way");
    }

    @Test
    void offersNothingForAViewOrASnapshot() {
        assertThat(textOf(get("table?name=album"))).contains("Add a row");
        assertThat(textOf(get("table?name=titles"))).doesNotContain("Add a row");
        assertThat(submit("add-row?name=titles", fields()).statusCode()).isEqualTo(403);
        assertThat(submit("add-row?name=album&snapshot=any", fields()).statusCode())
                .isEqualTo(403);
    }

    @Test
    void takesNoWriteFromAnotherOriginOrInAConsoleThatReads() throws Exception {
        String form = "v1=Changed&fingerprint=" + valueIn(get("edit-row" + ALBUM), "fingerprint");
        try (ModelStoreConsole reader = ModelStoreConsole.start(database, snapshots, 0)) {
            for (String page : List.of("add-row?name=album", "edit-row" + ALBUM, "delete-row" + ALBUM)) {
                assertThat(statusOfPost(console.url().resolve(page), "http://elsewhere.example", form))
                        .isEqualTo(403);
                assertThat(statusOfPost(
                                reader.url().resolve(page),
                                "http://" + reader.url().getAuthority(),
                                form))
                        .isEqualTo(405);
            }
        }
        assertThat(column("select count(*) from album where title <> 'Changed'"))
                .containsExactly(120L);
        assertThat(column("select count(*) from album")).containsExactly(120L);
    }

    private static int statusOfPost(URI address, String origin, String form) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(address)
                .header("Origin", origin)
                .POST(HttpRequest.BodyPublishers.ofString(form))
                .build();
        return HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }

    private HttpResponse<String> send(Object page, Object... namesAndValues) {
        return submit(page, fields(namesAndValues).plus("fingerprint", valueIn(get(page), "fingerprint")));
    }
}
