package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.WebElement;

/** What only a browser can tell: where the charts' text ends up, and where the keyboard's focus is. */
class LooksTest extends BrowserFixture {

    private static void checkChart(String name, String summary) {
        checkLooks(name);
        assertThat(find(".chart svg").getAccessibleName()).startsWith(summary);
        resize(PHONE, 900);
        Rectangle card = find(".card:has(.chart)").getRect();
        List<Rectangle> labels = findAll(".chart text").stream()
                .filter(WebElement::isDisplayed)
                .map(WebElement::getRect)
                .toList();
        assertThat(labels).hasSizeGreaterThan(3);
        for (Rectangle label : labels) {
            assertThat(label.x).as(name).isBetween(card.x, card.x + card.width - label.width);
            assertThat(labels)
                    .as(name)
                    .filteredOn(other -> overlap(label, other))
                    .hasSize(1);
        }
        resize(DESKTOP, 900);
    }

    private static boolean overlap(Rectangle one, Rectangle other) {
        return one.x < other.x + other.width
                && other.x < one.x + one.width
                && one.y < other.y + other.height
                && other.y < one.y + one.height;
    }

    @Test
    void barsKeepLongLabelsAndMarkupAsTextInsideTheChart() {
        visit(sql("values ('</text></svg>" + SCRIPT.replace("'", "''") + "', -1234567.891),"
                + " (printf('%.400c', 'W'), 98765432109876), ('日本語の長いラベルがここに入ります', -3e13), (null, 0)"));

        checkChart("bars", "Bar chart of column2 by column1");
        assertThat(text(".chart text")).startsWith("</text></svg><script>");
        assertThat(findAll("script")).isEmpty();
    }

    @Test
    void theNamesOnAxesKeepApart() {
        visit(
                sql(
                        "select date('2024-01-01', (id / 3) || ' days') as day, sum(id * id) * -97 as total from album group by 1"));
        checkChart("line", "Line chart of total by day");

        visit(sql("select a.id * b.id % 97 * 1e5 as product, a.id / 7.0 + b.id as sum from album a, album b"));
        checkChart("scatter", "Scatter plot of sum by product");
        assertThat(text(".chart .notes")).isEqualTo("A sample: only the query's first 1,000 rows.");
    }

    @Test
    void aColumnsValuesAreDrawnForTheChosenRows() {
        visit("table?name=album&count=id&column=id&is=ABOVE&value=20&wait=1");
        checkChart("histogram", "Histogram of id, from 21 to 120");
        tabTo(By.cssSelector(".chart summary"));
        press(Keys.ENTER);
        assertThat(text(".chart table")).contains("20 to under 25 4", "25 to under 30 5");

        visit("table?name=album&count=artist&wait=1");
        checkChart("categories", "Bar chart of the rows by artist");
        assertThat(findAll(".chart .on-desktop")).map(WebElement::getText).containsExactly("Åse Trio", "=Quartet");
    }

    @Test
    void theKeyboardSkipsTheNavigationAndShowsItsFocus() {
        checkLooks("overview");
        assertThat(find(".skip").getRect().y).isNegative();

        press(Keys.TAB);
        assertThat(focused().getText()).isEqualTo("Skip to the content");
        assertThat(focused().getRect().y).isPositive();
        press(Keys.ENTER, Keys.TAB);
        assertThat(focused()).isEqualTo(find("main a"));
        assertThat(focused().getCssValue("outline-style")).isEqualTo("solid");

        enter(By.cssSelector(".diagram a[href$=artist]"));
        assertThat(text("h1")).startsWith("artist");
    }
}
