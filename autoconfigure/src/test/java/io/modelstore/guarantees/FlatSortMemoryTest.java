package io.modelstore.guarantees;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.database.Database;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;

/** Sorting, filtering and grouping by decimals and zoned times take no heap for each row. */
@SqliteOnly
@Tag("slow")
class FlatSortMemoryTest {

    /** One comparison in Java for each of these rows would take more than the heap. */
    private static final int ROWS = 200_000;

    record Item(long id, BigDecimal price, OffsetDateTime at) {}

    @Model(table = "Item")
    record IndexedItem(
            long id, @Indexed BigDecimal price, @Indexed OffsetDateTime at) {}

    interface Items extends ModelRepository<Item, Long> {
        long countByPriceGreaterThanEqual(BigDecimal price);

        long countByAtIn(List<OffsetDateTime> times);

        @Query("select max(price) - min(price) from Item")
        BigDecimal spread();

        @Query("select min(at) from Item")
        OffsetDateTime earliest();

        @Query("select count(*) from (select price, max(at) from Item group by 1 order by max(at))")
        long groups();

        @Query("select count(*) from (select sum(price) as total from Item group by id order by total limit 1)")
        long sums();

        @Query("select count(distinct price) from Item where price * 2 > -1000")
        long prices();

        @Query("select count(*) from (select distinct price from Item)")
        long distinctRows();

        @Query("select count(*) from (select price from Item union select -price - 1000 from Item)")
        long united();

        @Query("select price from Item union all select price from Item order by price desc limit 1")
        BigDecimal highestOfBoth();

        @Query("select count(*) from Item where price in (select price from Item where id <= 1000)")
        long amongRows();

        @Query("select count(*) from (select * from Item except select * from Item where id > 10)")
        long remaining();

        @Query("select count(*) from (select price from Item intersect select -price from Item)")
        long common();

        @Query("select count(*) from (select distinct price * 2 from Item order by 1)")
        long distinctProducts();

        @Query("select sum(distinct price) from Item where nullif(price, 0) is not null")
        BigDecimal sumOfPrices();

        @Query("select count(*) from Item where (price, at) in (select price, at from Item where id <= 10)")
        long amongPairs();

        @Query("select * from Item order by 2 desc limit 1")
        Item dearest();
    }

    @Test
    void inASmallHeap(@TempDir Path folder) {
        assertThat(ChildJvm.run("20m", Child.class, folder.resolve("big.db"), ROWS))
                .contains("done");
    }

    /** Takes a file and a number of rows, which is a multiple of 1,000. */
    static final class Child {

        private Child() {}

        public static void main(String[] arguments) {
            int rows = Integer.parseInt(arguments[1]);
            try (Database database = Database.open(Path.of(arguments[0]))) {
                ModelStore store = new SqliteModelStore(database);
                for (long first = 1; first <= rows; first += 1000) {
                    store.saveAll(LongStream.range(first, first + 1000)
                            .mapToObj(Child::item)
                            .toList());
                }
                query(new ModelRepositoryFactory(store).getRepository(Items.class), rows);
                sortAndFilter(store.table(Item.class), rows);
                sortAndFilter(new SqliteModelStore(database).table(IndexedItem.class), rows);
            }
            System.out.println("done");
        }

        /** There are 1,000 prices, from -1.00 to 8.99. */
        private static Item item(long id) {
            Instant instant = Instant.ofEpochSecond(id * 7_919 % 10_000_019);
            return new Item(id, BigDecimal.valueOf(id * 7 % 1000 - 100, 2), instant.atOffset(ZoneOffset.ofHours(2)));
        }

        private static void query(Items items, int rows) {
            assertThat(items.countByPriceGreaterThanEqual(BigDecimal.ZERO)).isEqualTo(rows / 10 * 9);
            assertThat(items.countByAtIn(List.of(item(1).at(), item(2).at()))).isEqualTo(2);
            assertThat(items.spread()).isEqualByComparingTo("9.99");
            assertThat(items.earliest()).isBefore(item(1).at());
            assertThat(items.groups()).isEqualTo(1000);
            assertThat(items.prices()).isEqualTo(1000);
            assertThat(items.distinctRows()).isEqualTo(1000);
            assertThat(items.amongRows()).isEqualTo(rows);
            assertThat(items.united()).isEqualTo(2000);
            assertThat(items.highestOfBoth()).isEqualByComparingTo("8.99");
            assertThat(items.sums()).isOne();
            assertThat(items.remaining()).isEqualTo(10);
            assertThat(items.common()).isEqualTo(201);
            assertThat(items.distinctProducts()).isEqualTo(1000);
            assertThat(items.sumOfPrices()).isEqualTo("3995.00");
            assertThat(items.amongPairs()).isEqualTo(10);
            assertThat(items.dearest().price()).isEqualTo("8.99");
        }

        private static void sortAndFilter(ModelTable<?> table, int rows) {
            for (String property : List.of("price", "at")) {
                try (Stream<?> sorted = table.query().orderBy(Sort.by(property)).stream()) {
                    assertThat(sorted.mapToLong(item -> 1).sum()).isEqualTo(rows);
                }
            }
            PageRequest deep = PageRequest.of(rows / 25, 20, Sort.by("price").descending());
            assertThat(table.query().page(deep)).hasSize(20);
            assertThat(table.where("price < ? and at > '1969-12-31'", 0).count())
                    .isEqualTo(rows / 10);
        }
    }
}
