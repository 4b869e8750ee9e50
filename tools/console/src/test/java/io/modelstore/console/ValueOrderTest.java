package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.store.SqliteModelStore;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Decimals, zoned times and enums sort and compare as they do in the library. */
class ValueOrderTest extends ConsoleFixture {

    enum State {
        NEW,
        PAID,
        DONE
    }

    record Item(
            long id,
            @Indexed BigDecimal price,
            @Indexed OffsetDateTime at,
            @Indexed State state,
            String code) {}

    record Rate(BigDecimal id, String name) {}

    @BeforeEach
    void fill() {
        // As doubles, the first two prices are the same.
        new SqliteModelStore(database)
                .saveAll(List.of(
                        item(1, "10.00000000000000000002", "2024-03-01T12:00+02:00", State.DONE, "10"),
                        item(2, "10.00000000000000000001", "2024-03-01T11:00Z", State.NEW, "9"),
                        item(3, "9.50", "2024-03-01T05:00-05:00", State.PAID, "8"),
                        item(4, "9.5", "2024-02-01T00:00Z", State.NEW, "7")));
        database.execute("create view dear as select id, price from Item");
    }

    private static Item item(long id, String price, String at, State state, String code) {
        return new Item(id, new BigDecimal(price), OffsetDateTime.parse(at), state, code);
    }

    private String idsOf(Object link) {
        List<String> ids = get(link + "&format=csv")
                .body()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1)[0])
                .toList();
        return String.join(" ", ids);
    }

    @ParameterizedTest
    @CsvSource({
        "Item&sort=price, 3 4 2 1",
        "Item&sort=price&down=1, 1 2 3 4",
        "Item&sort=at, 4 1 3 2",
        "Item&sort=state, 2 4 3 1",
        "Item&sort=state&down=1, 1 3 2 4",
        "Item&sort=code, 4 3 2 1",
        "Item&column=price&is=ABOVE&value=10.00000000000000000001, 1",
        "Item&column=price&is=EQUAL&value=9.500, 3 4",
        "Item&column=price&is=OTHER&value=9.5, 1 2",
        "Item&column=price&is=CONTAINS&value=.50, 3",
        "Item&column=at&is=EQUAL&value=2024-03-01T11:00%2B01:00, 1 3",
        "Item&column=at&is=BELOW&value=2024-03, 4",
        "Item&column=state&is=ABOVE&value=NEW, 1 3",
        "Item&column=state&is=UP_TO&value=PAID, 2 3 4",
        "Item&column=state&is=ABOVE&value=DONE, ''",
        "dear&column=price&is=FROM&value=10.00000000000000000002, 1"
    })
    void inATable(String link, String ids) {
        assertThat(idsOf("table?name=" + link)).isEqualTo(ids);
    }

    @Test
    void equalValuesAreCountedTogether() {
        assertThat(get("table?name=Item&values=price&format=csv").body()).containsPattern("9.50?,2");
    }

    @Test
    void idsThatDifferInScaleAreTwoRows() {
        new SqliteModelStore(database)
                .saveAll(List.of(new Rate(new BigDecimal("1.5"), "short"), new Rate(new BigDecimal("1.50"), "long")));

        assertThat(idsOf("table?name=Rate&column=id&is=EQUAL&value=1.50")).isEqualTo("1.50");
    }

    @Test
    void anUnknownConstantIsRefused() {
        assertThat(get("table?name=Item&column=state&is=ABOVE&value=LOST").body())
                .contains("Choose one of [NEW, PAID, DONE]");
    }

    @Test
    void inTypedSql() {
        assertThat(idsOf(sql("select id from Item order by price, id"))).isEqualTo("3 4 2 1");
        assertThat(idsOf(sql("select id from dear where price > 9.5 order by price")))
                .isEqualTo("2 1");
        assertThat(idsOf(sql("select id from Item where at = '2024-03-01 10:00' order by id")))
                .isEqualTo("1 3");
        assertThat(idsOf(sql("select sum(price) from Item"))).isEqualTo("39.00000000000000000003");
        assertThat(get(sql("select at + 1 from Item")).body()).contains("arithmetic on a time column");
    }

    @Test
    void typedSqlUsesTheIndex() {
        assertThat(get(sql("select * from Item order by price limit 2")).body())
                .contains("USING INDEX _modelstore_sort_Item(price)");
    }
}
