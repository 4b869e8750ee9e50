package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.Indexed;
import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.QueryCostFixture;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Plain {@code @Indexed} serves decimals and zoned times. */
class SortIndexTest extends QueryCostFixture {

    record Item(
            long id,
            @Indexed BigDecimal price,
            @Indexed OffsetDateTime at,
            @Indexed(unique = true) BigInteger serial,
            @Indexed ZonedDateTime due) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Item> findByPrice(BigDecimal price);

        List<Item> findByPriceBetween(BigDecimal low, BigDecimal high);

        List<Item> findByPriceIn(List<BigDecimal> prices);

        List<Item> findByAt(OffsetDateTime at);

        List<Item> findByAtBefore(OffsetDateTime at);

        List<Item> findBySerial(BigInteger serial);

        List<Item> findByDueIn(List<ZonedDateTime> times);

        List<Item> findTop20ByOrderByPrice();

        List<Item> findTop20ByOrderByPriceDesc();

        List<Item> findTop20ByOrderByAt();

        List<Item> findTop20ByOrderByAtDesc();

        Window<Item> findFirst20By(ScrollPosition position, Sort sort);

        Slice<Item> findBy(Pageable pageable);

        @Query("select * from Item i where i.price > :price order by price limit 5")
        List<Item> above(BigDecimal price);

        @Query("select at as t from Item order by t desc limit 5")
        List<OffsetDateTime> latest();
    }

    private static Item item(int n) {
        Instant instant = Instant.ofEpochSecond(1_700_000_000L + n);
        return new Item(
                n,
                BigDecimal.valueOf(n - 100, 2),
                instant.atOffset(ZoneOffset.ofHours(n % 10)),
                BigInteger.valueOf(n),
                instant.atZone(ZoneId.of("Europe/Oslo")));
    }

    private Items items() {
        return new ModelRepositoryFactory(store).getRepository(Items.class);
    }

    @Test
    void findersCostTheSameAtAnySize() {
        Items items = items();
        List<BigDecimal> manyPrices =
                IntStream.range(0, 50).mapToObj(n -> item(n).price()).toList();
        assertSameCostAtAnySize(
                SortIndexTest::item,
                () -> assertThat(items.findByPrice(new BigDecimal("1.000"))).containsExactly(item(200)),
                () -> assertThat(items.findByPriceBetween(new BigDecimal("-0.1"), new BigDecimal("0.1")))
                        .hasSize(21),
                () -> assertThat(items.findByPriceIn(List.of(BigDecimal.ONE, BigDecimal.TEN)))
                        .hasSize(2),
                () -> assertThat(items.findByPriceIn(manyPrices)).hasSize(50),
                () -> assertThat(items.findByAt(item(7).at().withOffsetSameInstant(ZoneOffset.UTC)))
                        .hasSize(1),
                () -> assertThat(items.findByAtBefore(item(7).at())).hasSize(7),
                () -> assertThat(items.findBySerial(BigInteger.TEN)).containsExactly(item(10)),
                () -> assertThat(items.findByDueIn(List.of(item(3).due(), item(4).due())))
                        .hasSize(2),
                () -> assertThat(items.findTop20ByOrderByPrice()).startsWith(item(0), item(1)),
                () -> assertThat(items.findTop20ByOrderByAt()).startsWith(item(0), item(1)),
                items::findTop20ByOrderByPriceDesc,
                items::findTop20ByOrderByAtDesc);
    }

    @Test
    void pagesAndScrollsCostTheSameAtAnySize() {
        Items items = items();
        Item last = item(1000);
        Map<String, Object> values = Map.of("price", last.price().setScale(5), "at", last.at());
        List<Runnable> queries = new ArrayList<>();
        values.forEach((property, value) -> {
            Map<String, Object> keys = Map.of("id", last.id(), property, value);
            Sort up = Sort.by(property);
            Sort down = up.descending();
            queries.add(
                    () -> assertThat(items.findBy(PageRequest.of(3, 20, up))).startsWith(item(60)));
            queries.add(() -> items.findBy(PageRequest.of(3, 20, down)));
            queries.add(() -> assertThat(items.findFirst20By(ScrollPosition.forward(keys), up))
                    .startsWith(item(1001)));
            queries.add(() -> assertThat(items.findFirst20By(ScrollPosition.backward(keys), up))
                    .endsWith(item(999)));
            queries.add(() -> assertThat(items.findFirst20By(ScrollPosition.forward(keys), down))
                    .startsWith(item(999)));
        });

        assertSameCostAtAnySize(SortIndexTest::item, queries.toArray(Runnable[]::new));
    }

    @Test
    void aFileWithoutTheIndexesOpensInEveryModeAndGainsThem() {
        store.saveAll(List.of(item(1), item(200)));
        List<Object> indexes = sortIndexes();
        indexes.forEach(name -> database.execute("drop index \"" + name + "\""));

        reopen(settings.schema(SchemaMode.VALIDATE));
        assertThat(items().findByPrice(BigDecimal.ONE)).containsExactly(item(200));
        try (Database readOnly =
                Database.open(file(), ConnectionSettings.defaults().readOnly(true))) {
            assertThat(new SqliteModelStore(readOnly)
                            .table(Item.class)
                            .where("price = 1")
                            .count())
                    .isOne();
        }
        assertThat(sortIndexes()).isEmpty();

        reopen(settings.schema(SchemaMode.UPDATE));
        assertThat(items().findByPrice(BigDecimal.ONE)).containsExactly(item(200));
        assertThat(sortIndexes()).hasSize(4).isEqualTo(indexes);
    }

    @Test
    void aUniqueIndexStillTellsScalesApart() {
        record Rate(long id, @Indexed(unique = true) BigDecimal value) {}
        store.saveAll(List.of(new Rate(1, new BigDecimal("1.0")), new Rate(2, new BigDecimal("1.00"))));

        assertFails(DuplicateKeyException.class, () -> store.save(new Rate(3, new BigDecimal("1.0"))), "value");
        assertThat(store.table(Rate.class).where("value = 1").count()).isEqualTo(2);
    }

    @Test
    void theIndexFollowsTheProperty() {
        @Model(table = "Offer")
        record Before(long id, @Indexed int price) {}
        @Model(table = "Offer")
        record Exact(long id, @Indexed BigDecimal price) {}
        @Model(table = "Offer")
        record Renamed(long id, @Indexed @JsonAlias("price") BigDecimal cost, String note) {}
        @Model(table = "Offer")
        record Unindexed(long id, BigDecimal cost, String note) {}
        store.save(new Before(1, 5));

        reopen();
        assertThat(store.table(Exact.class).where("price = 5.0").count()).isOne();
        assertThat(sortIndexes()).singleElement().asString().contains("(price)");
        reopen();
        assertThat(store.table(Renamed.class).where("cost = 5.0").count()).isOne();
        assertThat(sortIndexes()).singleElement().asString().contains("(cost)");
        assertThat(value("pragma integrity_check")).isEqualTo("ok");
        reopen();
        assertThat(store.table(Unindexed.class).where("cost = 5.0").count()).isOne();
        assertThat(sortIndexes()).isEmpty();
    }

    @Test
    void anotherProgramsTableGetsTheIndexToo() {
        record Call(long id, @Indexed Instant at) {}
        database.execute("create table Call (id integer primary key, at datetime)");
        database.execute("insert into Call values (-1, '2024-03-01 14:00+02:00')");
        Instant noon = Instant.parse("2024-03-01T12:00:00Z");

        assertSameCostAtAnySize(
                n -> new Call(n, noon.plusMillis(n + 1)),
                () -> assertThat(store.table(Call.class).where("at = ?", noon).list())
                        .containsExactly(new Call(-1, noon)));
    }

    private List<Object> sortIndexes() {
        return column("select name from sqlite_schema where name glob '_modelstore_sort_*' order by 1");
    }

    @Test
    void sqlCostsTheSameAtAnySize() {
        Items items = items();
        ModelTable<Item> table = store.table(Item.class);
        assertSameCostAtAnySize(
                SortIndexTest::item,
                () -> assertThat(table.where("price < ?", -0.9).list()).hasSize(10),
                () -> assertThat(table.where("price between 1 and 1.05").list()).hasSize(6),
                () -> assertThat(table.where("price in :p", Map.of("p", List.of(1, 2)))
                                .list())
                        .hasSize(2),
                () -> assertThat(table.where("at = '2023-11-14 22:13:21'").list())
                        .containsExactly(item(1)),
                () -> assertThat(table.where("? > due", item(5).at()).list()).hasSize(5),
                () -> assertThat(table.where("price is null").list()).isEmpty(),
                () -> assertThat(items.above(BigDecimal.ONE)).startsWith(item(201)),
                items::latest);
    }
}
