package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Searchable;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Page;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.store.SqliteModelStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Filters on names, search through an index, facets, and what a page says when its time runs out. */
class FindingRowsTest extends ConsoleFixture {

    record Post(String id, @Searchable String body) {}

    record Place(String shelf, int box) {}

    record Thing(
            Place id, @Searchable String name, @Searchable String note) {}

    private static Link table(String name) {
        return new Link("table", List.of()).plus("name", name);
    }

    /** Read one row at a time, and the same as the download. */
    private String ids(Link first) {
        List<String> ids = new ArrayList<>();
        for (Link link = first; link != null; ) {
            Page<String> page = new Selection(new Sandbox(database), link).page(1, row -> row.get("id") + "");
            ids.addAll(page.rows());
            link = page.next();
        }
        List<String> download = get(first.plus("format", "csv")).body().lines().toList();
        assertThat(download.stream().skip(1).map(line -> line.split(",", -1)[0]))
                .isEqualTo(ids);
        assertThat(download.get(0)).doesNotContain("_modelstore");
        return String.join(" ", ids);
    }

    private String found(String table, String text) {
        return ids(table(table).plus("search", text));
    }

    private void fillNotes() {
        database.executeScript("""
                create table note (id integer primary key, body text, rank);
                insert into note (body) values ('a walk over the long hills'), ('hills hills'), ('foothills'),
                    ('don''t walk OR run'), ('hills hills');
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "EQUAL, Åse Trio, 1",
        "EQUAL, 1, 1",
        "EQUAL, 1984, 3",
        "EQUAL, 77, 6",
        "OTHER, Åse Trio, 2 3 4 5 6",
        "CONTAINS, quart, 2",
        "FROM, A, 1",
        "ABOVE, 3, 4 6",
        "EQUAL, Nobody, ''"
    })
    void aReferenceIsFilteredByItsKeyOrItsName(String comparison, String value, String ids) {
        database.executeScript("""
                insert into artist values (3, '1984'), (4, '1'), (77, null);
                create table gig (id integer primary key, artist integer references artist);
                insert into gig values (1, 1), (2, 2), (3, 3), (4, 4), (5, null), (6, 77);
                """);

        assertThat(ids(table("gig")
                        .plus("column", "artist")
                        .plus("is", comparison)
                        .plus("value", value)))
                .isEqualTo(ids);
    }

    @Test
    void aRowsAddressIsNeverAName() {
        database.executeScript("""
                insert into artist values (3, '9');
                create table bio (id integer primary key references artist);
                insert into bio values (3);
                """);

        assertThat(get("row?name=bio&column=id&is=EQUAL&value=9").statusCode()).isEqualTo(404);
    }

    @Test
    void aSearchWithNoIndexFindsTheNamesOfReferences() {
        assertThat(found("album", "quartet 12")).isEqualTo("112 120");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fts5", "fts4"})
    void aTablesIndexRanksWholeWords(String module) {
        fillNotes();
        database.executeScript("create virtual table note_fts using " + module + " (body, content=\"note\");"
                + " insert into note_fts (note_fts) values ('rebuild');");

        assertThat(found("note", "hills")).isEqualTo("2 5 1");
        assertThat(found("note", "\"long hills\" walk")).isEqualTo("1");
        assertThat(found("note", "don't OR")).isEqualTo("4");
        for (String syntax : List.of("hill*", "body:hills", "NEAR(walk hills)", "\"", "-", "hills NOT walk", "\0")) {
            assertThat(found("note", syntax)).as(syntax).isEmpty();
        }
        assertThat(ids(table("note").plus("search", "hills").plus("sort", "id").plus("down", 1)))
                .isEqualTo("5 2 1");
        assertThat(ids(table("note").plus("search", "hills").plus("scan", 1))).isEqualTo("1 2 3 5");
        assertThat(textOf("table?name=note&search=hills")).contains("3 rows", "index of body", "best matches");
        assertThat(textOf("table?name=note_fts&search=hills&count=body")).contains("3 rows", "hills hills 2");
    }

    @Test
    void aTableWithNoKeyIsSearchedByItsIndex() {
        database.executeScript("create table loose (id, body); insert into loose values (7, 'x y z'), (8, 'x');");
        database.table("loose").searchIndex().enable("body");

        assertThat(found("loose", "x")).isEqualTo("8 7");
        assertThat(ids(table("loose").plus("search", "x").plus("sort", "id"))).isEqualTo("7 8");
    }

    @Test
    void anIndexThatLacksRowsIsNotUsed() {
        fillNotes();
        database.table("note").searchIndex().enable("body");
        assertThat(found("note", "hills")).isEqualTo("2 5 1");
        database.executeScript("drop trigger note_ai; insert into note (body) values ('new hills');");

        assertThat(found("note", "hills")).isEqualTo("1 2 3 5 6");
    }

    @Test
    void aModelsIndexFoldsTextAlsoWhileItIsBehind() {
        new SqliteModelStore(database)
                .saveAll(List.of(
                        new Post("a", "The long road to Tromsø"), new Post("b", "Tromsø"), new Post("c", "北京的秋天")));
        assertThat(found("Post", "TROMSO")).isEqualTo("b a");

        database.execute("insert into Post values ('d', 'Å, to Tromsø!'), ('e', 'Tromsøya'), ('f', '去北京')");

        assertThat(found("Post", "tromso")).isEqualTo("b a d");
        assertThat(found("Post", "\"to tromsø\"")).isEqualTo("a d");
        assertThat(found("Post", "北京")).isEqualTo("c f");
        assertThat(found("Post", "troms* OR")).isEmpty();
        assertThat(database.query("select * from \"_modelstore_search_Post(entries)\" where pending"))
                .hasSize(3);
    }

    @Test
    void aModelWithACompoundIdIsSearched() {
        new SqliteModelStore(database)
                .saveAll(List.of(
                        new Thing(new Place("a", 1), "Lamp", null), new Thing(new Place("a", 2), "Cord", "red")));
        database.execute("insert into Thing (shelf, box, name, note) values ('b', 1, 'Cörd', 'red')");

        assertThat(textOf("table?name=Thing&search=cord+red"))
                .contains("2 rows", "index of name, note", "a 2 Cord", "b 1 Cörd")
                .doesNotContain("Lamp");
        assertThat(textOf("table?name=Thing&search=%22cord+red%22")).contains("0 rows");
    }

    @Test
    void facetsCountTheChosenRows() {
        database.executeScript("""
                alter table album add format text collate nocase;
                update album set format = case id % 4 when 0 then 'cd' when 1 then 'CD' when 2 then '<b>' end;
                """);

        assertThat(textOf("table?name=album"))
                .contains("artist Åse Trio 100 =Quartet 20 format CD 60 &lt;b&gt; 30 null 30 Schema");
        assertThat(textOf("table?name=album&column=id&is=ABOVE&value=90")).contains("=Quartet 20 Åse Trio 10");
    }

    @Test
    void thePanelOfValuesReadsAsASentence() {
        assertThat(textOf("table?name=album&count=artist")).contains("Download all values as CSV or JSON · Close");
    }

    @Test
    void whatIsPartialSaysSo() {
        database.executeScript("""
                create view endless as with recursive n(i) as (select 1 union all select i + 1 from n)
                select i as id, i % 2 as odd from n;
                """);

        assertThat(textOf("table?name=endless&count=odd"))
                .containsPattern("at least [\\d,]+ rows count all")
                .containsPattern("Counted in the first [\\d,]+ rows only. Download")
                .containsPattern("Counted in the first [\\d,]+ rows only. odd");
        assertThat(textOf("./"))
                .containsPattern("endless (at least|not counted)")
                .contains("titles 120 rows");
    }

    @Test
    void tooManyMatchesAreNotRanked() {
        database.executeScript("""
                create table many (id integer primary key, body text);
                with recursive n(i) as (select 1 union all select i + 1 from n where i <= 50000)
                insert into many select i, iif(i = 9, 'x', 'x y') from n;
                """);
        database.table("many").searchIndex().enable("body");
        Link search = table("many").plus("search", "x");
        Selection selection = new Selection(new Sandbox(database), search);

        assertThat(selection.page(2, Budget.forPage(), row -> row.get("id")).rows())
                .containsExactly(1L, 2L);
        assertThat(selection.count(Duration.ofSeconds(30))).hasToString("50,001 rows");
        assertThat(textOf(search)).contains("too many to rank");
    }
}
