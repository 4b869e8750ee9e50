package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.WebDriverWait;

/** From a file to a table that can be searched, in Chromium. */
class WorkflowTest extends BrowserFixture {

    private static final String TOOLS = """
            Cennik

            nr;nazwa;cena;waga;uwagi;stare
            1;Łopata ogrodowa;1.250;2;<b>żółta</b> rączka;x
            2;Grabie;2.400;1;stalowe zęby, świeżo ostrzone;x
            3;Łopata śniegowa;3.100;3;szeroka;x
            """;

    @Override
    ModelStoreConsole startConsole() {
        return ModelStoreConsole.startWritable(database, snapshots, 0);
    }

    @Test
    void theWholeWorkflowByKeyboard() throws IOException {
        Path file = Files.writeString(folder.resolve("<i>tools.csv"), TOOLS, Charset.forName("windows-1250"));

        enter(By.linkText("Upload"));
        checkLooks("upload");
        upload(file);
        assertThat(text("h1")).startsWith("Import <i>tools.csv");
        assertThat(text(".error")).containsIgnoringCase("set the encoding");
        checkLooks("upload-refused");

        correctAndImport();
        assertThat(text("#imported")).contains("Imported 3 rows from <i>tools.csv.", "lines to skip");
        assertThat(text("#rows")).contains("1 Łopata ogrodowa 1250 2 <b>żółta</b> rączka");
        assertThat(database.table("tools").primaryKey()).containsExactly("id");
        checkLooks("upload-done");

        fixSchema();
        assertThat(database.query("select weight from tools where id = 3").get(0))
                .containsEntry("weight", 3L);

        addSearch();
        enter(By.cssSelector("h1 a"));
        type("search", "ogrodowa");
        awaitNextPage(() -> press(Keys.ENTER));
        assertThat(text("#search-note")).contains("full-text index");
        assertThat(text("#rows")).contains("Łopata ogrodowa").doesNotContain("Grabie", "śniegowa");

        undoLastChange();
        assertThat(database.table("tools").searchIndex().name()).isEmpty();
        enterAndAwait(By.cssSelector("#steps button[value='1']"), "#done");
        assertThat(database.query("select waga from tools where id = 3").get(0)).containsEntry("waga", "3");
    }

    private void correctAndImport() {
        type("encoding", "windows-1250");
        type("decimalMark", "Comma");
        enterAndAwait(button("preview"), "#sample");
        assertThat(text("#facts")).contains("Encoding windows-1250", "Delimiter semicolon", "Header line 3");

        type("name0", "id");
        tick("input[name=key][value='0']");
        type("type3", "TEXT");
        tick("input[name=leaveOut][value='5']");
        type("newTable", "tools");
        // Enter in a field updates the preview, and never imports.
        awaitNextPage(() -> press(Keys.ENTER));
        await("#sample");
        assertThat(text("#sample thead")).contains("INTEGER · key").doesNotContain("stare");
        checkLooks("upload-preview");
        enterAndAwait(button("import"), "#imported");
    }

    private void fixSchema() {
        enter(By.partialLinkText("Change the table"));
        type("name3", "weight");
        type("type3", "INTEGER");
        enterAndAwait(button("columns"), "#confirm");
        enterAndAwait(By.cssSelector("#confirm button"), "#done");
    }

    private void addSearch() {
        tabTo(By.xpath("//form[@id='search']//label[contains(., 'nazwa')]/input"));
        press(Keys.SPACE);
        enterAndAwait(button("search"), "#confirm");
        enterAndAwait(By.cssSelector("#confirm button"), "#done");
    }

    private void undoLastChange() {
        enter(By.linkText("Changes"));
        enterAndAwait(By.cssSelector("#steps button"), "#done");
    }

    @Test
    void theProgressPageReloadsUntilTheTableShowsAndOneClickUndoes() throws IOException {
        Semaphore goOn = new Semaphore(0);
        database.registerFunction("pause", 0, arguments -> {
            goOn.acquireUninterruptibly();
            return null;
        });
        database.execute("create trigger halfway after insert on artist when new.id = 10000 begin select pause(); end");
        follow("Upload");
        upload(Files.writeString(folder.resolve("artists.csv"), "Name\n" + "Some band\n".repeat(30_000)));
        type("existingTable", "artist");
        enterAndAwait(button("preview"), "select[name=mode]");
        checkLooks("upload-existing");

        try {
            click(button("import"));
            await("progress[value]");
        } finally {
            goOn.release();
        }
        await("#imported");
        assertThat(database.table("artist").count()).isEqualTo(30_002);

        click(By.cssSelector("#imported button"));
        await("#done");
        assertThat(database.table("artist").count()).isEqualTo(2);
    }

    @Test
    @Tag("slow")
    void theBrowserShowsTheRefusalOfAFileOverTheLimit() throws IOException {
        Path file = folder.resolve("large.csv");
        try (RandomAccessFile empty = new RandomAccessFile(file.toFile(), "rw")) {
            empty.setLength(600L << 20);
        }
        follow("Upload");
        find("input[type=file]").sendKeys(file.toString());
        click(By.cssSelector("main button"));

        assertThat(text(".error")).contains("larger than 500 MB");
    }

    /** A test cannot work the system's file dialog, so the path is handed to the field. */
    private static void upload(Path file) {
        tabTo(By.name("file"));
        focused().sendKeys(file.toString());
        enterAndAwait(By.cssSelector("main button"), "input[name=revision]");
    }

    /** Tab selects what a text field holds, so typing replaces it. In a list, typing picks an entry. */
    private static void type(String field, String text) {
        tabTo(By.name(field));
        press(text);
    }

    private static void tick(String selector) {
        tabTo(By.cssSelector(selector));
        press(Keys.SPACE);
    }

    private static By button(String action) {
        return By.cssSelector("button[value=" + action + "]");
    }

    private static void enterAndAwait(By target, String selector) {
        enter(target);
        await(selector);
    }

    /** Work in the background may put a page that reloads itself in between. */
    private static void await(String selector) {
        new WebDriverWait(browser, Duration.ofSeconds(30), Duration.ofMillis(50))
                .withMessage(() -> selector + " on: " + text("main"))
                .until(driver -> !findAll(selector).isEmpty());
    }
}
