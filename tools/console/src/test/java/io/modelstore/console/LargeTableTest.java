package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Effort;
import io.modelstore.console.internal.read.Page;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cuts that only a table of many rows takes give the same rows as one plain query. */
class LargeTableTest {

    private static final int ROWS = 40_000;

    enum State {
        NEW,
        UNUSED,
        PAID,
        LOST,
        DONE
    }

    record Sale(
            long id,
            @Indexed BigDecimal price,
            BigDecimal cost,
            @Indexed OffsetDateTime placed,
            OffsetDateTime due,
            @Indexed State state,
            @Indexed State stray,
            State former,
            String note) {}

    private static Database database;

    @BeforeAll
    static void fill() {
        database = Database.inMemory();
        new SqliteModelStore(database)
                .saveAll(LongStream.rangeClosed(1, ROWS)
                        .mapToObj(LargeTableTest::sale)
                        .toList());
        // As other programs may write them, at both ends of each order.
        database.executeScript("""
                update Sale set stray = 'GONE', former = 'GONE' where id in (5, 30000);
                with odd(id, cost, due) as (values
                    (11, 'free', 'never'), (12, '1-2', ''), (13, ' 5', x'00'), (14, x'31', '2020-01-01T17:00+17:00'),
                    (15, '1E+400', '2019-12-31 06:30:00'), (16, '-1E+400', '2024-07-23T20:00-18:00'),
                    (17, '1.2.3', '2024-07-25T01:00+18:00'), (18, '', '0001-01-01'), (19, '-0.0', '9999-12-31'),
                    (20, '5 ', '2020-02-31T00:00Z'), (21, '+5', null))
                update Sale set cost = odd.cost, due = odd.due from odd where Sale.id = odd.id;
                """);
    }

    private static Sale sale(long id) {
        // As doubles, thousands of these are the same.
        BigDecimal amount = BigDecimal.valueOf(id * 7919 % 13 - 6).add(BigDecimal.valueOf(id * 31 % 9973, 25));
        OffsetDateTime time = OffsetDateTime.parse("2020-01-01T00:00+02:00").plusHours(id);
        State state = id % 5000 == 0
                ? State.LOST
                : List.of(State.NEW, State.PAID, State.DONE, State.PAID, State.PAID, State.PAID)
                        .get((int) id % 6);
        if (id % 3001 == 0) {
            return new Sale(id, null, null, null, null, null, null, null, "rare");
        }
        return new Sale(id, amount, amount, time, time, state, state, state, "note " + id);
    }

    @AfterAll
    static void close() {
        database.close();
    }

    private static Selection selection(Link link) {
        return new Selection(new Sandbox(database), link);
    }

    private static Link sales(String parameters) {
        return Link.parse("table", "name=Sale&" + parameters);
    }

    private static List<Object> plainIds(Link link) {
        return new Sandbox(database)
                .rows(selection(link).select("id"), Duration.ofMinutes(1)).stream()
                        .map(row -> row[0])
                        .toList();
    }

    private static Page<Object> page(Link link, int size) {
        return selection(link).page(size, row -> row.get("id"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "cost", "placed", "due", "note", "cost&column=id&is=ABOVE&value=9"})
    void theFirstPagesOfASortAreExact(String sort) {
        for (Link link : List.of(sales("sort=" + sort), sales("down=1&sort=" + sort))) {
            List<Object> expected = plainIds(link);
            Page<Object> first = page(link, 10);
            Page<Object> second = page(first.next(), 200);
            Page<Object> third = page(second.next(), 10);

            assertThat(first.rows()).isEqualTo(expected.subList(0, 10));
            assertThat(second.rows()).isEqualTo(expected.subList(10, 210));
            assertThat(third.rows()).isEqualTo(expected.subList(210, 220));
            assertThat(page(third.previous(), 10).rows()).isEqualTo(expected.subList(200, 210));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"state", "stray", "former", "state&column=id&is=ABOVE&value=9"})
    void anEnumIsWalkedBothWays(String sort) {
        for (Link link : List.of(sales("sort=" + sort), sales("down=1&sort=" + sort))) {
            Page<Object> page = page(link, 7);
            List<Object> forwards = new ArrayList<>(page.rows());
            while (page.next() != null) {
                page = page(page.next(), 9000);
                forwards.addAll(page.rows());
            }
            assertThat(forwards).isEqualTo(plainIds(link));

            while (page.rowsBefore() > 9000) {
                page = page(page.previous(), 9000);
                int before = (int) page.rowsBefore();
                assertThat(page.rows()).isEqualTo(forwards.subList(before, before + 9000));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"price", "placed", "state", "price&down=1", "placed&down=1", "state&down=1"})
    void anIndexSparesEachPageTheReadOfTheTable(String sort) {
        Page<Object> deep = page(sales("page=400&sort=" + sort), 50);

        for (Link link : List.of(sales("sort=" + sort), deep.next(), deep.previous())) {
            Effort effort = new Effort();
            Page<Object> page = new Selection(new Sandbox(database, effort), link).page(50, row -> row.get("id"));
            assertThat(page.rows()).hasSize(50);
            assertThat(effort.isLarge()).as("%s", link).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "search=rare",
                "search=nothing",
                "search=note+777",
                "search=rare&sort=price&down=1",
                "search=777&sort=id&down=1",
                "search=777&column=id&is=ABOVE&value=50",
                "search=777&column=state&is=EQUAL&value=PAID",
                "search=777&column=state&is=ABOVE&value=NEW",
                "column=former&is=NULL&value=&sort=placed",
                "column=state&is=OTHER&value=NEW&column=note&is=CONTAINS&value=777"
            })
    void aScanThatPausesGivesEachMatchOnce(String parameters) {
        List<Object> found = new ArrayList<>();
        int pages = 0;
        for (Link link = sales(parameters); link != null; pages++) {
            Page<Object> page = selection(link).pageInSteps(1000, Budget.of(Duration.ZERO), row -> row.get("id"));
            found.addAll(page.rows());
            link = page.next();
        }

        assertThat(found).isEqualTo(plainIds(sales(parameters)));
        assertThat(pages).isBetween(2, 20);
    }

    @ParameterizedTest
    @CsvSource({
        "cost, 5.0",
        "cost, -6",
        "cost, 0",
        "cost, 1E+400",
        "cost, free",
        "due, 2020-01-01T00:00Z",
        "due, 2024-07-24T14:00Z",
        "due, 9999-12-31T00:00Z"
    })
    void aFilterFindsWhatTheExactKeysDo(String column, String value) {
        Map<String, String> signs = Map.of("EQUAL", "=", "ABOVE", ">", "UP_TO", "<=");
        SortKey key = column.equals("cost") ? SortKey.DECIMAL : SortKey.TIME;
        signs.forEach((comparison, sign) -> {
            String exact = "select id from Sale where " + key.ofColumn(column) + sign + " ? order by id";
            List<Object> expected = database.query(exact, key.ofStored(value)).stream()
                    .map(row -> row.get("id"))
                    .toList();

            assertThat(plainIds(sales("column=" + column + "&is=" + comparison).plus("value", value)))
                    .as(comparison)
                    .isEqualTo(expected);
        });
    }

    @Test
    void aSearchFindsTheNameOfOneOfManyTargets() {
        database.executeScript("""
                create table person (id integer primary key, name text, boss references person);
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 60000)
                insert into person select i, iif(i = 7, 'Ada', 'Bo'), iif(i = 59000, 7, null) from n;
                """);

        assertThat(page(Link.parse("table", "name=person&search=ada"), 10).rows())
                .containsExactly(7L, 59000L);
    }

    @Test
    void aFilterThatAnIndexServesNeedsNoPause() {
        Link link = sales("column=state&is=EQUAL&value=LOST&search=note");
        Effort effort = new Effort();

        Page<Object> page = new Selection(new Sandbox(database, effort), link)
                .pageInSteps(100, Budget.of(Duration.ZERO), row -> row.get("id"));

        assertThat(page.rows()).hasSize(8);
        assertThat(page.next()).isNull();
        assertThat(effort.isLarge()).isFalse();
    }
}
