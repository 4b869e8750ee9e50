package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Table;
import io.modelstore.database.Transform;
import io.modelstore.store.SqliteModelStore;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlterTest extends ChangeFixture {

    record Tag(Long id, String label) {}

    record Post(Long id, String title, List<Tag> tags) {}

    Table sale;
    Link page = pageOf("sale");

    @BeforeEach
    void addSales() {
        database.executeScript("""
                create table sale (code text, city text, price text, seller integer);
                insert into sale values ('1', 'Oslo', '1.10', 1), ('002', 'Oslo', '5', 2), ('3', 'Rome', 'free', 9),
                    ('4', null, '2.5', null);
                """);
        sale = database.table("sale");
    }

    static Link pageOf(String table) {
        return new Link("alter", List.of()).plus("name", table);
    }

    Link form(String action, Object... namesAndValues) {
        return fields(namesAndValues).plus("action", action).plus("schema", valueIn(get(page), "schema"));
    }

    /** The line of one column, as it is but for these fields. */
    Link line(int place, Object... namesAndValues) {
        String name = database.table(page.get("name")).columns().get(place).name();
        Link form = form("columns", "name" + place, name, "position" + place, place + 1);
        for (int i = 0; i < namesAndValues.length; i += 2) {
            form = form.with(namesAndValues[i].toString() + place, namesAndValues[i + 1]);
        }
        return form;
    }

    String preview(Link form) {
        String before = dump();
        HttpResponse<String> preview = submit(page, form);
        assertThat(preview.statusCode()).as(textOf(preview)).isEqualTo(200);
        assertThat(dump()).isEqualTo(before);
        return textOf(preview);
    }

    HttpResponse<String> confirm(Link form) {
        HttpResponse<String> done = submit(page, form.plus("confirmed", "yes"));
        assertThat(textOf(done)).contains("Done.");
        return done;
    }

    /** The preview says why and has no button, and a confirmation that is sent anyway changes nothing. */
    void assertRefused(Link form, String... reasons) {
        String before = dump();
        HttpResponse<String> preview = submit(page, form);
        assertThat(textOf(preview)).contains(reasons).doesNotContain("Make this change");
        assertThat(submit(page, form.plus("confirmed", "yes")).statusCode()).isBetween(400, 409);
        assertThat(dump()).isEqualTo(before);
        assertThat(textOf(get("undo"))).contains("None yet");
    }

    String dump() {
        StringBuilder sql = new StringBuilder();
        database.dump(sql);
        return sql.toString();
    }

    List<String> names() {
        return sale.columns().stream().map(ColumnInfo::name).toList();
    }

    @Test
    void aDropCountsItsValuesAndOneClickUndoesIt() {
        String before = dump();
        Link form = line(1, "drop", "on");

        assertThat(preview(form)).contains("Values of city that are deleted: 3. For example: 'Oslo' 'Rome'");
        HttpResponse<String> done = confirm(form);
        assertThat(names()).containsExactly("code", "price", "seller");

        submit("undo", fields("step", valueIn(done, "step")));
        assertThat(dump()).isEqualTo(before);
    }

    @Test
    void aDropNamesWhatGoesWithItAndLeavesTheRest() {
        database.executeScript("""
                create table log (entry);
                create index by_city_and_price on sale (city, price);
                create index cheap on sale (price) where lower(city) = 'oslo';
                create index by_price on sale (price);
                create view cities as select "city" from sale;
                create view city_count as select count(*) from cities;
                create view everything as select * from sale;
                create view through_star as select city from everything;
                create view other_city as select entry as city from log;
                create trigger log_city after insert on sale begin insert into log values (new.city); end;
                create trigger log_price after insert on sale begin insert into log values (new.price); end;
                """);
        sale.searchIndex().enable("city", "price");
        Link form = line(1, "drop", "on");

        assertThat(preview(form))
                .contains("index by_city_and_price cannot", "index cheap cannot", "view cities cannot")
                .contains("view city_count cannot", "view through_star cannot", "trigger log_city cannot")
                .contains("Search will cover only price")
                .doesNotContain(
                        "by_price cannot", "everything cannot", "other_city", "log_price cannot", "sale_ai cannot");
        confirm(form);

        assertThat(column("select name from sqlite_schema where type in ('view', 'index') and sql not null"))
                .containsExactlyInAnyOrder("titles", "by_price", "everything", "other_city");
        database.execute("insert into sale values ('5', 'dear', 1)");
        assertThat(column("select entry from log")).containsExactly("dear");
        assertThat(sale.search("dear").count()).isOne();
    }

    @Test
    void aTriggerThatGoesByTheColumnsPlacesIsNamed() {
        database.execute(
                "create trigger gift after insert on artist begin insert into sale values (0, 'x', 0, 1); end");

        assertThat(preview(line(3, "position", 1))).contains("trigger gift takes columns in their order");
        assertRefused(line(1, "drop", "on"), "trigger gift would break");
    }

    @Test
    void aRetypeCountsTheValuesThatChangeAndThoseThatDoNotFit() {
        assertThat(preview(line(0, "type", "INTEGER"))).contains("INTEGER would alter: 1. For example: '002' → 2");
        assertThat(preview(line(3, "type", "TEXT"))).contains("Nothing is lost");
        Link form = line(2, "type", "REAL");
        assertThat(preview(form))
                .contains("REAL would alter: 1. For example: '1.10' → 1.1")
                .contains("stay as they are: 1. For example: 'free'");

        confirm(form);
        assertThat(column("select price from sale")).containsExactly(1.1, 5.0, "free", 2.5);
    }

    @Test
    void columnsAreRenamedMovedAndMadeTheKeyInOneStep() {
        database.execute("create view prices as select price from sale");
        Link form = line(0, "name", "id", "type", "INTEGER", "key", "on")
                .plus("name2", "amount")
                .plus("position2", 2)
                .plus("required2", "on");

        assertThat(preview(form)).contains("CREATE VIEW prices as select \"amount\"");
        confirm(form);

        assertThat(names()).containsExactly("id", "amount", "city", "seller");
        assertThat(sale.primaryKey()).containsExactly("id");
        assertThat(sale.columns().get(1).notNull()).isTrue();
        assertThat(column("select id from sale")).containsExactly(1L, 2L, 3L, 4L);
    }

    @Test
    void anIntegerKeyTellsOfTheNullsThatItNumbers() {
        assertThat(preview(line(3, "key", "on"))).contains("Rows with null in seller, which get a new number there: 1");
    }

    @Test
    void rowsThatStandInTheWayAreShown() {
        assertRefused(line(1, "required", "on"), "null in city, which NOT NULL refuses: 1", "'4', null, '2.5'");
        assertRefused(line(1, "key", "on"), "that more than one row has: 1. For example: 'Oslo'");
        assertRefused(line(2, "key", "on", "type", "INTEGER"), "an INTEGER primary key refuses: 3");
        assertRefused(form("index", "column", 1, "unique", "on"), "more than one row has: 1");
        assertRefused(form("foreignKey", "column", 3, "target", 2), "that artist lacks: 1. For example: 9");
        database.execute("insert into sale (code) values ('2'), ('12345678901234567890')");
        assertRefused(line(0, "type", "INTEGER"), "more digits than INTEGER can hold");
        assertRefused(line(0, "type", "INTEGER", "key", "on"), "more than one row has: 1. For example: 2");
    }

    @Test
    void whatAnotherTableRefersToStays() {
        database.executeScript("""
                create unique index by_code on sale (code);
                create table refund (sale references sale (code) on delete cascade);
                insert into refund values ('3');
                """);

        assertRefused(form("dropIndex", "index", 0), "A foreign key of refund would no longer point to a unique key");
        assertRefused(line(0, "drop", "on"), "Drop that foreign key first");
        confirm(line(2, "position", 1));
        assertThat(column("select sale from refund")).containsExactly("3");
    }

    @Test
    void aStrictTableRefusesWhatDoesNotFit() {
        sale.transform(new Transform().strict(true));

        assertRefused(line(2, "type", "REAL"), "which a STRICT table refuses: 1. For example: 'free'");
    }

    @Test
    void badInputIsRefused() {
        assertRefused(line(0), "Change a field first");
        assertRefused(line(0, "name", " "), "Give the column code a name");
        assertRefused(line(0, "name", "CITY"), "duplicate column name");
        assertRefused(line(0, "type", "DATE"), "is no type");
        assertRefused(line(0, "position", "first"), "must be a number");
        assertRefused(form("index"), "Choose at least one column");
        assertRefused(form("index", "column", 4), "none of the choices");
        assertRefused(form("extract", "column", 1, "lookup", "artist"), "no column 'city'");
        assertRefused(form("extract", "column", 1, "reference", "price"), "duplicate column name");
        assertRefused(form("other"), "names no change");
    }

    @Test
    void aChangeConfirmedAgainstAnOlderSchemaIsRefused() {
        Link form = line(1, "drop", "on");
        preview(form);
        database.execute("create view cities as select city from sale");

        assertRefused(form, "The schema has changed since");
    }

    @Test
    void indexesForeignKeysAndSearchComeAndGo() {
        database.execute("update sale set seller = 1 where seller = 9");
        for (String action : List.of("index", "foreignKey", "search")) {
            Link form = form(action, "column", 3, "column", 1, "target", 2, "words", 0);
            assertThat(preview(form)).contains("Nothing is lost");
            confirm(form);
        }
        assertThat(sale.indexes().get(0).columns()).containsExactly("seller", "city");
        assertThat(sale.foreignKeys().get(0).otherTable()).isEqualTo("artist");
        assertThat(sale.search("oslo").count()).isEqualTo(2);

        for (String action : List.of("dropIndex", "dropForeignKey", "dropSearch")) {
            Link form = form(action, "index", 0, "foreignKey", 0);
            assertThat(preview(form)).contains("is dropped");
            confirm(form);
        }
        assertThat(sale.indexes()).isEmpty();
        assertThat(sale.foreignKeys()).isEmpty();
        assertThat(sale.searchIndex().name()).isEmpty();
    }

    @Test
    void aLookupTableIsExtracted() {
        database.execute("create trigger touch after update on sale begin select 1; end");
        sale.searchIndex().enable("city");
        Link form = form("extract", "column", 1);

        assertThat(preview(form))
                .contains("each with a row in city: 2", "search index sale_fts is dropped", "touch runs for each row");
        confirm(form);

        assertThat(names()).containsExactly("code", "city_id", "price", "seller");
        assertThat(column("select city from sale left join city on id = city_id order by sale.rowid"))
                .containsExactly("Oslo", "Oslo", "Rome", null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Post", "post", "Post_tags"})
    void aModelsTableBelongsToItsClass(String table) {
        new SqliteModelStore(database).save(new Post(null, "Hello", List.of(new Tag(null, "news"))));
        assertRefused(form("extract", "column", 1, "lookup", table), "belongs to the class of the model Post");

        Link form = form("index", "column", 1);
        page = pageOf(table);
        assertThat(get(page).body()).contains("belongs to the class of the model Post");
        assertRefused(form, "belongs to the class");
    }

    @Test
    void onlyOrdinaryLiveTablesCanBeChanged() {
        new SqliteModelStore(database).save(new Tag(null, "news"));
        sale.searchIndex().enable("city");
        Object records = column("select name from sqlite_schema where name glob '_modelstore_*'")
                .get(0);

        for (Object table : List.of("titles", "sale_fts", "sale_fts_data", "sqlite_schema", records)) {
            assertThat(get(pageOf(table.toString())).statusCode())
                    .as("%s", table)
                    .isEqualTo(409);
        }
        assertThat(get(pageOf("missing")).statusCode()).isEqualTo(404);
        assertThat(get(page.plus("snapshot", "any.db")).statusCode()).isBetween(403, 405);
    }

    @Test
    void markupStaysText() {
        page = pageOf("<i>odd\" & name");
        database.table(page.get("name")).transform(new Transform().rename("%s", SCRIPT));
        database.table(page.get("name")).convert(SCRIPT, value -> "<i>value");
        Link form = line(1, "name", "<i>\"new");

        assertThat(submit(page, line(1, "drop", "on")).body())
                .contains("&lt;i&gt;value")
                .doesNotContain("<i>", "<script");
        assertThat(submit(page, form).body()).doesNotContain("<i>", "<script");
        assertThat(confirm(form).body()).doesNotContain("<i>", "<script");
        assertThat(get("undo").body()).doesNotContain("<i>", "<script");
        assertThat(database.table(page.get("name")).columns().get(1).name()).isEqualTo("<i>\"new");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLongChangeShowsThatItRunsAndCanBeStopped(boolean stop) throws InterruptedException {
        Semaphore entered = new Semaphore(0);
        Semaphore mayGoOn = new Semaphore(0);
        database.registerFunction("slow", 0, arguments -> {
            entered.release();
            mayGoOn.acquireUninterruptibly();
            return 1;
        });
        database.executeScript("""
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000)
                insert into sale (code, city) select i + 10, 'Bern' from n;
                create trigger wait after update on sale when new.code = '1' begin select slow(); end;
                """);
        String before = dump();
        assertThat(preview(form("extract", "column", 1))).contains("could not be tried on it");
        Link form = form("extract", "column", 1, "confirmed", "yes");

        HttpResponse<String> waiting = submitOnly(page, form);
        assertThat(entered.tryAcquire(30, TimeUnit.SECONDS)).as(textOf(waiting)).isTrue();
        try {
            assertThat(submitOnly(page, form).uri()).as("a second click").isEqualTo(waiting.uri());
            assertThat(textOf(get(waiting.uri()))).contains("Extract city from sale", "Stop, and change nothing");
            if (stop) {
                submitOnly(waiting.uri(), fields());
            }
        } finally {
            mayGoOn.release();
        }

        assertThat(textOf(awaited(waiting))).contains(stop ? "Nothing was changed" : "Done.");
        assertThat(dump().equals(before)).isEqualTo(stop);
    }
}
