package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.modelstore.database.Database;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A page that has to read many rows says so, and goes on in the background. */
class SlowPagesTest extends ChangeFixture {

    private static final String SORTED = "table?name=slow&sort=id&down=1";

    private final CompletableFuture<Integer> gate = new CompletableFuture<>();
    private final AtomicInteger arrivals = new AtomicInteger();

    /** A file, which has several readers, with views that wait at the gate after many rows. */
    @Override
    ModelStoreConsole startConsole() {
        database.close();
        database = Database.open(folder.resolve("slow.db"));
        database.registerFunction("gate", 0, arguments -> {
            arrivals.incrementAndGet();
            return gate.join();
        });
        database.executeScript("""
                create table note (id integer primary key, body text);
                create view slow as with recursive n(i) as (select 1 union all select i + 1 from n
                    where i < 30000 and (i <> 20000 or gate())) select i as id, (select count(*) from note) as notes from n;
                create view endless as with recursive n(i) as (select 1 union all select i + 1 from n) select i from n;
                """);
        return super.startConsole();
    }

    @AfterEach
    void openGate() {
        gate.complete(1);
    }

    @Test
    void aSortSaysThatItRunsAndEndsInItsRows() {
        HttpResponse<String> waiting = open(SORTED);

        assertThat(waiting.statusCode()).isEqualTo(202);
        assertThat(waiting.headers().firstValue("Refresh")).isPresent();
        assertThat(textOf(waiting)).contains("Still sorting by id", "reloads until it is done");
        assertThat(open(SORTED).statusCode()).isEqualTo(202);
        assertThat(open("table?name=note").statusCode()).isEqualTo(200);
        assertThat(arrivals).as("a reload starts no second sort").hasValue(1);

        openGate();
        assertThat(textOf(openUntilDone(SORTED))).contains("30000", "29951").doesNotContain("29950", "Still");
    }

    @Test
    void aScriptThatCannotReloadGetsTheRowsInItsOneAnswer() {
        CompletableFuture<HttpResponse<String>> answer = CompletableFuture.supplyAsync(() -> get(SORTED));
        await().until(() -> arrivals.get() == 1);
        // By the second of these, a browser in the script's place would have been told to reload.
        assertThat(open("table?name=endless&sort=i").statusCode()).isEqualTo(202);
        assertThat(open("table?name=endless&sort=i").statusCode()).isEqualTo(202);

        openGate();

        assertThat(answer.join().statusCode()).isEqualTo(200);
        assertThat(textOf(answer.join())).contains("30000", "29951");
    }

    @Test
    void aThirdSortWaitsForItsTurn() {
        open(SORTED);
        open("table?name=slow&sort=notes");

        assertThat(textOf(open("table?name=slow&sort=id"))).contains("Waiting for other pages");

        openGate();
        assertThat(textOf(openUntilDone("table?name=slow&sort=id"))).contains("Page 1 Next");
        assertThat(textOf(openUntilDone(SORTED))).contains("30000");
    }

    @Test
    void sortsThatWereLeftMakeRoom() {
        open("table?name=endless&sort=i");
        open("table?name=endless&sort=i&page=2");

        await().until(() -> textOf(open("table?name=endless&sort=i&page=3")).contains("so far"));
    }

    @Test
    void aFilterShowsItsRowsSoFar() {
        String filtered = "table?name=endless&column=i&is=EQUAL&value=2";

        await().untilAsserted(() -> {
            HttpResponse<String> page = open(filtered);
            assertThat(page.headers().firstValue("Refresh")).isPresent();
            assertThat(textOf(page)).contains("at least 1 row", "Still looking, so more may match");
        });
    }

    @Test
    void aFilterGoesOnToItsLastRow() {
        String filtered = "table?name=slow&column=id&is=ABOVE&value=29998";
        assertThat(open(filtered).statusCode()).isEqualTo(202);

        openGate();

        assertThat(textOf(openUntilDone(filtered)))
                .contains("slow 2 rows", "29999", "30000")
                .doesNotContain("more may match");
    }

    @Test
    void noPageShowsTheRowsFromBeforeAnEdit() {
        open(SORTED);

        submit("add-row?name=note", fields("v0", "", "v1", "new"));
        openGate();

        String page = openUntilDone(SORTED).body();
        assertThat(page.replaceAll("(<[^>]*>|\\s)+", " ")).contains("30000 1 29999 1");
    }
}
