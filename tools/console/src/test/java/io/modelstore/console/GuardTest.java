package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.page.SnapshotPages;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class GuardTest extends ConsoleFixture {

    @ParameterizedTest
    @CsvSource({
        "GET,localhost,true,200",
        "GET,shop.example,true,403",
        "GET,127.0.0.1.example,true,403",
        "GET,localhost,false,403",
        "POST,localhost,true,405"
    })
    void onlyAReadWithTheTokenAndALocalHostGetsIn(String method, String host, boolean token, int status)
            throws IOException {
        try (Socket socket = new Socket(console.url().getHost(), console.url().getPort())) {
            String path = token ? console.url().getPath() : "/" + "0".repeat(32) + "/";
            socket.getOutputStream()
                    .write((method + " " + path + " HTTP/1.0\r\nHost: " + host + "\r\n\r\n")
                            .getBytes(StandardCharsets.UTF_8));
            String response = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

            assertThat(response).startsWith("HTTP/1.1 " + status);
            assertThat(response.contains("album")).isEqualTo(status == 200);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "delete from album", "with x as (select 1) delete from album returning id",
                        "select 1; drop table album", "attach '%s' as more",
                "vacuum into '%s'", "pragma foreign_keys = off", "explain pragma foreign_keys = off",
                        "explain /**/ query plan pragma foreign_keys = off",
                "select load_extension('%s')", "select * from other.secret", "select * from secret",
                        "select * from pragma_optimize",
                "select * from pragma_table_info('secret', 'other')", "select * from \"dbstat\"('other')",
                        "select launch()", "select zeroblob(900000000)",
                "with recursive n(i) as (select 1 union all select i + 1 from n) select count(*) from n"
            })
    void typedSqlReadsThisDatabaseAndNothingElse(String text) {
        try (Database other = Database.open(folder.resolve("other.db"))) {
            other.table("secret").insert(Map.of("word", "swordfish"));
        }
        database.attach("other", folder.resolve("other.db"));
        database.registerFunction("launch", 0, values -> "launched");

        assertThat(get(sql(text.formatted(folder.resolve("new.db")))).body())
                .contains("class=\"error\"")
                .doesNotContain("id=\"rows\"");

        assertThat(folder.resolve("new.db")).doesNotExist();
        assertThat(database.query("pragma foreign_keys")).containsExactly(Map.of("foreign_keys", 1L));
        assertThat(database.execute("delete from album")).isEqualTo(120);
    }

    @Test
    void anUnknownNameInDoubleQuotesIsAnError() {
        assertThat(get(sql("select \"nmae\" from artist")).body()).contains("no such column: nmae");
        assertThat(get(sql("select upper(\"nmae\") from artist").plus("format", "csv"))
                        .body())
                .contains("no such column: nmae");
        assertThat(get(sql("select upper(\"name\") from artist")).body()).contains("QUARTET");
    }

    @Test
    void ordinarySqlWorksUpToTheRowLimit() {
        database.table("album").searchIndex().enable("title");

        assertThat(get(sql("select a.id from album a, album b;")).body()).contains("The first 1,000 rows", "SCAN");
        assertThat(get(sql(
                                "select upper(title), snippet(album_fts, 0, '', '', '', 3), (select sum(value) from json_each('[1]')) from album_fts('77')"))
                        .body())
                .contains("ALBUM 77");
        assertThat(get(sql("explain query plan select 1")).body()).contains("CONSTANT ROW");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "table?name=none",
                "table?name=album&sort=id;drop",
                "table?name=album&count=1)",
                "table?name=album&column=id",
                "?snapshot=../other.db",
                "row?name=album&column=id&is=EQUAL&value=0",
                "table?name=album&format=exe",
                "failure",
                "head.mustache"
            })
    void aBadAddressGetsAnErrorPage(String link) {
        assertThat(get(link).statusCode()).isIn(400, 404);
        assertThat(get(link).body()).contains("That did not work");
    }

    @Test
    void downloadsFollowTheFiltersAndGuardFormulas() {
        assertThat(get("table?name=artist&sort=id&down=1&format=csv").body())
                .isEqualTo("id,name\r\n2,'=Quartet\r\n1,Åse Trio\r\n");
        assertThat(get("table?name=titles&column=number&is=ABOVE&value=119&format=json")
                        .body())
                .isEqualTo("[{\"number\": 120, \"title\": \"Album 120\"}]\n");
        assertThat(get(sql("select a.id from album a, album b").plus("format", "csv"))
                        .body())
                .hasLineCount(14_401);
    }

    @Test
    void theOtherPagesDownloadToo() {
        assertThatIllegalStateException()
                .isThrownBy(() -> snapshots.guard("sale", () -> {
                    throw new IllegalStateException("sold out");
                }));
        database.execute("update artist set name = 'Solo' where id = 1");
        Link failure = new Link("failure", List.of())
                .plus("snapshot", SnapshotPages.nameOf(snapshots.list().get(0)));

        assertThat(get("?format=csv").body()).contains("artist,table,2,\"id, name\"", "titles,view,120");
        assertThat(get("table?name=album&values=artist&format=csv").body())
                .isEqualTo("artist,count(*)\r\n1,100\r\n2,20\r\n");
        assertThat(get("snapshots?format=json").body()).contains("\"message\": \"sold out\"");
        assertThat(get(failure.plus("format", "csv")).body())
                .hasLineCount(2)
                .endsWith(",changed,name,Åse Trio,Solo\r\n");
    }

    record Ticket(long id, BigDecimal price, Duration length, String seat) {}

    @Test
    void storedDecimalsAndDurationsCountAsNumbers() {
        new SqliteModelStore(database)
                .saveAll(List.of(
                        new Ticket(1, new BigDecimal("10.00"), Duration.ofMillis(1500), "10"),
                        new Ticket(2, new BigDecimal("9.99"), Duration.ofSeconds(20), "9a")));

        assertThat(get("table?name=Ticket&sort=price").body()).containsSubsequence(">9.99<", ">10.00<");
        assertThat(get("table?name=Ticket&sort=seat").body()).containsSubsequence(">10<", ">9a<");
        assertThat(get("table?name=Ticket&column=price&is=ABOVE&value=9.995").body())
                .contains(">10.00<")
                .doesNotContain(">9.99<");
        assertThat(get("table?name=Ticket&column=length&is=BELOW&value=2").body())
                .contains("1.5 <small>seconds")
                .doesNotContain(">9a<");
    }

    @Test
    void aTableOfTwoMillionRowsOpensWithinTheTimeLimit() {
        database.execute(
                "create table big as with recursive n(i) as (select 1 union all select i + 1 from n where i < 2000000) select i from n");

        assertThat(get("table?name=big").body()).contains(">50</td>", "Next").doesNotContain(">51</td>");
    }

    @Test
    void itIsOffUnlessEnabled() {
        ApplicationContextRunner runner = new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        ModelStoreAutoConfiguration.class, ModelStoreConsoleAutoConfiguration.class));

        runner.run(context -> assertThat(context).doesNotHaveBean(ModelStoreConsole.class));
        runner.withPropertyValues("modelstore.console.enabled=true").run(context -> {
            assertThat(context.getBean(ModelStoreConsole.class).url().getPath())
                    .isNotEqualTo(console.url().getPath());
            assertThat(get(context.getBean(ModelStoreConsole.class).url()).body())
                    .contains("None yet");
        });
        runner.withPropertyValues(
                        "modelstore.console.enabled=true",
                        "modelstore.console.port=" + console.url().getPort())
                .run(context -> assertThat(context).getFailure().hasMessageContaining("Choose another"));
    }
}
