package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.SqlQuery;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SQL that compares whole rows finds decimals and zoned times equal by their value. */
@SqliteOnly
class WholeRowSqlTest extends StoreFixture {

    record Item(long id, BigDecimal price, OffsetDateTime at) {}

    @BeforeEach
    void fill() {
        store.saveAll(List.of(
                item(1, "10.0", "2024-03-01T12:00Z"),
                item(2, "9", "2024-03-01T14:00+02:00"),
                item(3, "10.00", "2024-03-01T13:00+01:00"),
                item(4, "-20.50", "2024-03-01T11:00-05:00"),
                new Item(5, null, null)));
    }

    private static Item item(long id, String price, String at) {
        return new Item(id, new BigDecimal(price), OffsetDateTime.parse(at));
    }

    private SqlQuery query(String sql) {
        return new SqlQuery((DefaultModelTable<?>) store.table(Item.class), SqlStatement.single(sql));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            select price from Item where id = 3 intersect select price from Item where id = 1 | [[10.00]]
            select price from Item except select price from Item where id = 1 order by 1 | [[null], [-20.50], [9]]
            select price from Item except select null except select 10 order by price desc limit 1 | [[9]]
            select price from Item intersect values (9.0), (null) order by price nulls last | [[9], [null]]
            select count(*) from (select at from Item except select at from Item where id = 2) | [[2]]
            select price from Item where id = 2 union select 100 intersect select :ten * 10 union all select 20 order by 1 | [[20], [100]]
            select price from Item where id = 2 union select 9.0 union all select 100 order by 1 desc limit 1 | [[100]]
            select i.price, j.price from Item i, Item j where i.id = 2 and j.id = 4 intersect select 9.0, -20.5 | [[9, -20.50]]
            select id from Item i where exists (select i.price intersect select 10) order by id | [[1], [3]]
            select id from Item where price in (select price from Item except select 10) order by id | [[2], [4]]
            select distinct price * 2 from Item where id in (2, 4) union all select distinct 1 + price from Item where id = 2 order by 1 | [[-41.00], [10], [18]]
            select count(*) from (select distinct price * :ten, at from Item) | [[4]]
            select distinct -price from Item where id in (2, 4, 5) order by -price desc limit 2 | [[20.50], [-9]]
            select count(*) from (select distinct max(price) from Item group by id) | [[4]]
            select count(*) from (select distinct * from (select price, at from Item)) | [[4]]
            with c (P) as (select price from Item) select count(*) from (select * from c union select c.* from c) | [[4]]
            select id from (select * from Item except select * from Item where id > 3 order by 2, 1 limit 9) | [[2], [1], [3]]
            select count(*) from (select distinct * from Item a join Item b using (id)) | [[5]]
            select nullif(price, 10) from Item order by id | [[null], [9], [null], [-20.50], [null]]
            select count(nullif(at, '2024-03-01 12:00')) from Item | [[1]]
            select sum(distinct price) from Item | [[-1.50]]
            select id from Item where (price, at) in (select price, at from Item where id = 1) order by id | [[1], [3]]
            select id from Item where (price, id) > (select price, id from Item where id = 2) order by id | [[1], [3]]
            select id from Item where (:ten, id) = (select price, 4 from Item where id = 1) | [[4]]
            """)
    void gives(String sql, String rows) {
        List<String> found = query(sql)
                .select(
                        Map.of("ten", 10),
                        UnaryOperator.identity(),
                        (names, all) -> all.stream().map(Arrays::toString).toList());

        assertThat(found).hasToString(rows);
    }

    @Test
    void columnsKeepTheirNames() {
        String sql = "select price as Cost, -price, i.* from Item i except select 1, 2, * from Item";

        assertThat(query(sql).describe(Map.of()).orElseThrow().columns())
                .containsExactly("Cost", "-price", "id", "price", "at");
    }

    @Test
    void aCompoundFeedsAnUpsert() {
        String sql = "insert into Item (id, price) select 1, price from Item where id < 4 except select 1, 10"
                + " where true on conflict (id) do update set price = excluded.price";

        assertThat(query(sql).update(Map.of())).isOne();
        assertThat(store.findById(Item.class, 1L).orElseThrow().price()).isEqualTo("9");
    }
}
