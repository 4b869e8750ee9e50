package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each way in which SQL sorts, groups or picks decimals and zoned times goes by their value. */
class SortedSqlTest extends StoreFixture {

    record Item(long id, BigDecimal price, OffsetDateTime at) {}

    interface Items extends ModelRepository<Item, Long> {
        @Query("select id from (select id, -price as price from Item order by price, id limit 9)")
        List<Long> byAliasThatHidesAColumn();

        @Query("select id from (select id, price * :factor as scaled from Item order by scaled, 1 limit 9)")
        List<Long> byAliasWithAParameter(int factor);

        @Query("select id from (select id, price from Item order by 2 desc, 1 limit 9)")
        List<Long> byNumber();

        @Query("select * from Item order by 2 desc, 1")
        List<Item> byNumberBehindAStar();

        @Query("select id from Item order by coalesce(price, 0) desc nulls last, id")
        List<Long> byExpression();

        @Query("select rank() over (order by price) from Item order by id")
        List<Long> ranks();

        @Query("select count(*) over (partition by at) from Item order by id")
        List<Long> atTheSameTime();

        @Query("select count(*) from Item group by price order by price")
        List<Long> groups();

        @Query("select count(*) from (select distinct price, at from Item where id > 0 order by 1)")
        long distinctRows();

        @Query("select count(*) from (select price from Item union select price from Item)")
        long united();

        @Query("select price * :factor from Item union select 18.00 union all select 1 union select 5 order by 1 desc")
        List<BigDecimal> unitedAndSorted(int factor);

        @Query("select id, price as p from Item union all select 5, 9.5 order by p desc, id limit 4")
        List<Map<String, Object>> appendedAndSorted();

        @Query("select count(*) from (select at from Item union select at from Item union all select at from Item)")
        long unitedThenAppended();

        @Query("select id from Item where price in (select 9.0 union select price from Item where id = 4) order by id")
        List<Long> amongUnited();

        @Query("select count(distinct price) * 10 + count(distinct at) from Item")
        long distinctValues();

        @Query("select max(at) from Item")
        OffsetDateTime latest();

        @Query("select id from Item where price in (select price as p from Item where id = 1 order by p) order by id")
        List<Long> amongRows();

        @Query("select id from Item where (price, id) > (10, 1) order by id")
        List<Long> afterRow();
    }

    /** SQL that only SQLite takes. */
    interface Picks extends ModelRepository<Item, Long> {
        @Query("select id from (select id, min(price) from Item)")
        long cheapest();

        @Query("select max(price, 9.5) from Item order by id")
        List<BigDecimal> atLeast();
    }

    private Items items;

    @BeforeEach
    void fill() {
        store.saveAll(List.of(
                item(1, "10.0", "2024-03-01T12:00Z"),
                item(2, "9", "2024-03-01T14:00+02:00"),
                item(3, "10.00", "2024-03-01T13:00+01:00"),
                item(4, "-20", "2024-03-01T11:00-05:00")));
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
    }

    private static Item item(long id, String price, String at) {
        return new Item(id, new BigDecimal(price), OffsetDateTime.parse(at));
    }

    @Test
    void sorts() {
        assertThat(items.byAliasThatHidesAColumn()).containsExactly(1L, 3L, 2L, 4L);
        assertThat(items.byAliasWithAParameter(2)).containsExactly(4L, 2L, 1L, 3L);
        assertThat(items.byNumber()).containsExactly(1L, 3L, 2L, 4L);
        assertThat(items.byNumberBehindAStar()).map(Item::id).containsExactly(1L, 3L, 2L, 4L);
        assertThat(items.byExpression()).containsExactly(1L, 3L, 2L, 4L);
        assertThat(items.ranks()).containsExactly(3L, 2L, 3L, 1L);
    }

    @Test
    void groups() {
        assertThat(items.atTheSameTime()).containsExactly(3L, 3L, 3L, 1L);
        assertThat(items.groups()).containsExactly(1L, 1L, 2L);
        assertThat(items.distinctRows()).isEqualTo(3);
        assertThat(items.united()).isEqualTo(3);
        assertThat(items.distinctValues()).isEqualTo(32);
    }

    @Test
    void unites() {
        assertThat(items.unitedAndSorted(2)).map(BigDecimal::intValue).containsExactly(20, 18, 5, 1, -40);
        assertThat(items.appendedAndSorted())
                .map(row -> row.get("id").toString())
                .containsExactly("1", "3", "5", "2");
        assertThat(items.unitedThenAppended()).isEqualTo(6);
        assertThat(items.amongUnited()).containsExactly(2L, 4L);
    }

    @Test
    void picks() {
        assertThat(items.latest()).hasToString("2024-03-01T11:00-05:00");
        assertThat(items.amongRows()).containsExactly(1L, 3L);
        assertThat(items.afterRow()).containsExactly(3L);
    }

    @Test
    @SqliteOnly
    void picksByMinAndMax() {
        Picks picks = new ModelRepositoryFactory(store).getRepository(Picks.class);

        assertThat(picks.cheapest()).isEqualTo(4);
        assertThat(picks.atLeast()).map(String::valueOf).containsExactly("10.0", "9.5", "10.00", "9.5");
    }

    @Test
    void textThatLooksLikeAKeyStaysText() {
        String text = "modelstore_key('DECIMAL', price)";
        String condition = "price = 9 and ? = '" + text.replace("'", "''") + "'";

        assertThat(store.table(Item.class).where(condition, text).count()).isOne();
    }
}
