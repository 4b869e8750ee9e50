package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.WebDriverWait;

class AlterBrowserTest extends BrowserFixture {

    @Override
    ModelStoreConsole startConsole() {
        return ModelStoreConsole.startWritable(database, snapshots, 0);
    }

    /** Work that takes a moment leads through a waiting page first. */
    private static void enterAndAwait(String button, String result) {
        enter(By.cssSelector(button));
        new WebDriverWait(browser, Duration.ofSeconds(30))
                .until(driver -> !findAll(result).isEmpty());
    }

    @Test
    void aColumnIsDroppedAndBroughtBackByKeyboard() {
        database.execute("create index by_title on album (title, artist)");
        visit("table?name=album");
        enter(By.partialLinkText("Change the table"));
        checkLooks("alter");

        tabTo(By.name("drop1"));
        press(Keys.SPACE);
        enterAndAwait("#columns button", "#preview");
        assertThat(text("#losses")).contains("deleted: 120", SCRIPT, "view titles", "index by_title");
        checkLooks("alter-preview");

        enterAndAwait("#confirm button", "#done");
        assertThat(database.table("album").columns()).hasSize(3);

        database.execute("delete from album where id = 1");
        enterAndAwait("#done button", "button[name=confirmed]");
        checkLooks("undo-question");
        enterAndAwait("button[name=confirmed]", "#steps");
        assertThat(database.view("titles").rows().count()).isEqualTo(120);
        checkLooks("undo");
    }

    @Test
    void aFailureSnapshotIsRestored() {
        assertThatIllegalStateException()
                .isThrownBy(() -> snapshots.guard("checkout", () -> {
                    throw new IllegalStateException("no stock");
                }));
        database.execute("delete from album");

        visit("failure?snapshot=" + snapshots.latest().orElseThrow().file().getFileName());
        enter(By.partialLinkText("Restore it"));
        checkLooks("restore");
        enterAndAwait("button[name=confirmed]", "#done");

        assertThat(database.table("album").count()).isEqualTo(120);
    }
}
