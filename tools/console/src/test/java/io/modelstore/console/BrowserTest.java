package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.support.ui.Select;

class BrowserTest extends BrowserFixture {

    @Test
    void tablesLeadToRowsAndKeysLeadBothWays() {
        assertThat(text("#tables")).contains("album 120 rows id, title, artist, notes");
        assertThat(text("#views")).contains("titles 120 rows");
        assertThat(browser.findElements(By.cssSelector("svg .arrow"))).hasSize(1);

        follow("album");
        assertThat(text("#rows .json")).isEqualTo("{\n  \"year\": 1.10\n}");
        follow("Åse Trio");
        assertThat(text("#referrers")).contains("album 100 rows by artist", "Album 20");
        follow("album");
        follow("Next");

        assertThat(text("#count")).isEqualTo("100 rows");
        assertThat(text("#rows tbody tr")).contains("Album 51");
        assertThat(text(".pages")).doesNotContain("Next");
    }

    @Test
    void rowsAreCountedFilteredSortedAndSearched() {
        follow("album");
        click(By.cssSelector("th:nth-child(4) small a"));
        assertThat(text(".tallies")).contains("Åse Trio 100", "=Quartet 20");
        follow("=Quartet 20");
        click(By.linkText("id"));
        click(By.linkText("id"));
        assertThat(text("#rows tbody tr")).contains("Album 120");

        browser.findElement(By.name("search")).sendKeys("ALBUM 11");
        new Select(browser.findElement(By.cssSelector("select[name=column]"))).selectByVisibleText("id");
        new Select(browser.findElement(By.cssSelector("select[name=is]"))).selectByVisibleText("<");
        browser.findElement(By.cssSelector("input[aria-label=Value]")).sendKeys("113");
        click(By.tagName("button"));
        assertThat(text("#count")).isEqualTo("3 rows");

        follow("id < 113");
        assertThat(text("#count")).isEqualTo("10 rows");
    }

    @Test
    void storedMarkupAndOddNamesStayText() {
        follow("album");
        assertThat(text("#rows")).contains(SCRIPT);
        checkLooks("table");
        assertThat(browser.findElements(By.tagName("script"))).isEmpty();

        follow("Tables");
        follow("<i>odd\" & name");
        follow("open");
        assertThat(text(".upright")).contains("a b 2 bytes", "%s bytes for a key");
    }

    @Test
    void theSqlBoxShowsRowsTimeAndPlan() {
        enter(By.linkText("SQL"));
        tabTo(By.name("sql"));
        press("select title from album where id = 7 -- </textarea>");
        enter(By.tagName("button"));

        assertThat(text("#rows")).isEqualTo("title\nAlbum 7");
        assertThat(text("h2")).containsPattern("1 row in [\\d.]+ ms");
        assertThat(text("#plan")).contains("USING INTEGER PRIMARY KEY");
        assertThat(text("textarea")).endsWith("</textarea>");
    }

    @Test
    void aSnapshotShowsItsFailureItsDifferencesAndItsRows() {
        assertThatThrownBy(() -> database.inTransaction(() -> snapshots.guard("rename", () -> {
                    database.execute("update artist set name = 'Renamed' where id = 1");
                    throw new IllegalStateException(SCRIPT);
                })))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage(SCRIPT);

        follow("Snapshots");
        follow("UTC");
        browser.findElement(By.tagName("summary")).click();
        assertThat(text(".error")).isEqualTo(SCRIPT);
        assertThat(text("#trace")).contains("BrowserTest");
        checkLooks("failure");
        assertThat(text("#differences")).contains("artist 1 changed", "name Renamed Åse Trio");

        follow("Browse the snapshot");
        follow("album");
        follow("Renamed");
        assertThat(text(".upright")).contains("name Renamed");
    }
}
