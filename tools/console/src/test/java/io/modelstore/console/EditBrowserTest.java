package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Adds, edits and deletes a row in Chromium, by keyboard. */
class EditBrowserTest extends BrowserFixture {

    private static final String UNTOUCHED =
            "select quote(lyrics) || hex(odd) || quote(cover) || quote(blank) || quote(missing) as x from song";

    @Override
    ModelStoreConsole startConsole() {
        database.executeScript("""
                create table studio (id integer primary key, name text);
                insert into studio select album.id * 2 + artist.id, name || ' ' || title from album, artist;
                create table song (id integer primary key, title text not null, artist references artist,
                    studio references studio on delete cascade, lyrics text, odd text, cover blob, blank text, missing text);
                """);
        return ModelStoreConsole.startWritable(database, snapshots, 0);
    }

    @Test
    void addsEditsAndDeletesARow() {
        visit("table?name=song");
        enter(By.linkText("Add a row"));
        tabTo(By.name("v1"));
        press("First", Keys.TAB, "=");
        tabTo(By.name("search1"));
        awaitNextPage(() -> press("trio 118", Keys.ENTER));
        tabTo(By.name("pick1"));
        press(Keys.ARROW_DOWN);
        checkLooks("add-row");
        enter(By.id("save"));
        assertThat(database.query("select title, artist, studio from song"))
                .containsExactly(Map.of("title", "First", "artist", 2L, "studio", 237L));

        database.execute(
                "update song set lyrics = ?, odd = ?, cover = x'00ff', blank = ''", "\na\r\nb\rc\n", "\0\u0085 &amp;");
        List<Map<String, Object>> before = database.query(UNTOUCHED);
        enter(By.linkText("Edit the row"));
        tabTo(By.name("v1"));
        press(Keys.END, " song");
        enter(By.id("save"));
        assertThat(text(".upright")).contains("First song");
        assertThat(database.query(UNTOUCHED)).isEqualTo(before);

        visit("row?name=studio&column=id&is=EQUAL&value=237");
        enter(By.linkText("Delete the row"));
        assertThat(text("#effects")).isEqualTo("song, 1 row: deleted with it");
        checkLooks("delete-row");
        enter(By.id("delete"));
        assertThat(database.table("song").count()).isZero();
    }
}
