package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.store.SqliteModelStore;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.support.ui.WebDriverWait;

/** From a search to a model's graph, by keyboard alone. */
class BrowsingBrowserTest extends BrowserFixture {

    record Product(String id, String name, int cents) {}

    record Line(Long id, Product product, int quantity) {}

    record Invoice(long id, String state, String note, List<Line> lines) {}

    @Test
    void aSlowSortReloadsUntilItsRowsAreThere() {
        CompletableFuture<Integer> gate = new CompletableFuture<>();
        database.registerFunction("gate", 0, arguments -> gate.join());
        database.execute("""
                create view slow as with recursive n(i) as (select 1 union all select i + 1 from n
                    where i < 30000 and (i <> 20000 or gate())) select i from n""");
        WebDriverWait wait = new WebDriverWait(browser, Duration.ofSeconds(30));
        wait.ignoring(WebDriverException.class);

        try {
            visit("table?name=slow&sort=i&down=1");
            wait.until(driver -> text("h1").equals("Still sorting by i"));
        } finally {
            gate.complete(1);
        }

        wait.until(driver -> text("#rows").contains("30000"));
    }

    @Test
    void searchNarrowByAFacetAndUnfoldALine() {
        Line tea = new Line(1L, new Product("t", "Tea", 350), 2);
        new SqliteModelStore(database)
                .saveAll(List.of(
                        new Invoice(1, "paid", "by post", List.of()),
                        new Invoice(2, "paid", "by post", List.of()),
                        new Invoice(3, "due", "by post", List.of(tea)),
                        new Invoice(4, "due", "by hand", List.of())));
        visit("table?name=Invoice");

        tabTo(By.name("search"));
        awaitNextPage(() -> press("post", Keys.ENTER));
        assertThat(text("#facets")).contains("paid\n2", "due\n1");
        checkLooks("facets");
        enter(By.cssSelector("#facets a[href$='value=due']"));
        assertThat(text("#count")).isEqualTo("1 row");

        enter(By.linkText("open"));
        assertThat(text(".graph")).contains("Tea").doesNotContain("350");
        tabTo(By.cssSelector(".nested .nested summary"));
        press(Keys.ENTER);
        assertThat(text(".graph")).contains("cents 350");
        checkLooks("graph");
    }
}
