package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelQuery;
import io.modelstore.testing.QueryCostFixture;
import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** A sorted and limited query on an indexed property does not read the table. */
class SortedQueryCostTest extends QueryCostFixture {

    enum State {
        NEW,
        PAID,
        CLOSED
    }

    record Maker(Long id, @Indexed String name) {}

    record Item(
            Long id,
            @Indexed long rank,
            @Indexed Integer stars,
            @Indexed State state,
            @Indexed BigDecimal price,
            @Indexed OffsetDateTime at,
            Maker maker,
            int weight) {}

    interface Items extends ModelRepository<Item, Long> {
        Window<Item> findFirst20By(ScrollPosition position, Sort sort);

        Window<Item> findFirst20ByRankBetweenOrderByRankDesc(long from, long to, ScrollPosition position);

        Slice<Item> findBy(Pageable pageable);

        List<Item> findTop20ByStarsBetweenOrderByStarsDesc(int from, int to);

        List<Item> findTop20ByStarsInOrderByStarsDesc(List<Integer> stars);

        List<Item> findTop20ByPriceBetween(BigDecimal from, BigDecimal to, Sort sort);

        List<Item> findTop20ByPriceIn(List<BigDecimal> prices, Sort sort);

        List<Item> findTop20ByStateIn(List<State> states, Sort sort);

        List<Item> findTop20ByStateBetween(State from, State to, Sort sort);

        Window<Item> findFirst20ByStarsBetweenOrderByStarsDesc(int from, int to, ScrollPosition position);

        List<Item> findFirst20ByRankGreaterThan(long rank);

        List<Item> findByRankLessThan(long rank, Limit limit);

        Slice<Item> findByRankLessThan(long rank, Pageable pageable);
    }

    private Items items;

    @BeforeEach
    void createRepository() {
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
    }

    /** Ranks fall as ids rise. One item in seven has nothing but a rank. */
    private static Item item(int number) {
        if (number % 7 == 0) {
            return new Item(number + 1L, -number, null, null, null, null, null, number);
        }
        Maker maker = new Maker(number / 10L, "maker %05d".formatted(number / 10));
        State state = State.values()[number % 3];
        BigDecimal price = BigDecimal.valueOf(number % 5, 1);
        OffsetDateTime at = OffsetDateTime.parse("2024-01-01T12:00+02:00").plusMinutes(number);
        return new Item(number + 1L, -number, number % 5, state, price, at, maker, number);
    }

    private static List<Sort> sortsBy(String property) {
        List<Sort> sorts = new ArrayList<>();
        for (Sort.Order order : List.of(Sort.Order.asc(property), Sort.Order.desc(property))) {
            sorts.add(Sort.by(order.nullsFirst()));
            sorts.add(Sort.by(order.nullsLast()));
        }
        return sorts;
    }

    @Test
    void firstRowsPagesAndScrollsCostTheSameAtAnySize() {
        Map<String, Function<Item, Object>> properties = Map.of(
                "rank",
                Item::rank,
                "stars",
                Item::stars,
                "state",
                Item::state,
                "price",
                Item::price,
                "at",
                Item::at,
                "maker.name",
                item -> item.maker() == null ? null : item.maker().name());
        List<Runnable> queries = new ArrayList<>();
        properties.forEach((property, getter) -> {
            for (Sort sort : sortsBy(property)) {
                queries.add(() -> items.findBy(PageRequest.of(0, 20, sort)));
                queries.add(() -> items.findBy(PageRequest.of(3, 20, sort)));
                queries.add(() -> store.table(Item.class).query().orderBy(sort).limit(20).stream()
                        .toList());
                // Item 1050 has only nulls.
                for (Item last : List.of(item(1050), item(1051))) {
                    Map<String, Object> keys = new HashMap<>(Map.of("id", last.id()));
                    keys.put(property, getter.apply(last));
                    queries.add(() -> items.findFirst20By(ScrollPosition.forward(keys), sort));
                    queries.add(() -> items.findFirst20By(ScrollPosition.backward(keys), sort));
                }
            }
        });

        assertSameCostAtAnySize(SortedQueryCostTest::item, queries.toArray(Runnable[]::new));
    }

    @Test
    void filtersOnTheSortedPropertyCostTheSameAtAnySize() {
        ScrollPosition forward = ScrollPosition.forward(Map.of("rank", -1000L, "id", 1001L));
        ScrollPosition backward = ScrollPosition.backward(Map.of("rank", -1000L, "id", 1001L));

        assertSameCostAtAnySize(
                SortedQueryCostTest::item,
                () -> items.findTop20ByStarsBetweenOrderByStarsDesc(1, 3),
                () -> items.findTop20ByStarsInOrderByStarsDesc(List.of(1, 3)),
                () -> items.findFirst20ByRankBetweenOrderByRankDesc(-MANY_ROWS, 0, forward),
                () -> items.findFirst20ByRankBetweenOrderByRankDesc(-MANY_ROWS, 0, backward),
                () -> items.findFirst20ByRankGreaterThan(-MANY_ROWS),
                () -> items.findByRankLessThan(0, Limit.of(20)));
    }

    @Test
    void valuesAndNullsThatAFilterRulesOutAreNotRead() {
        ScrollPosition atTheEnd = ScrollPosition.forward(Map.of("stars", 1, "id", Long.MAX_VALUE));
        List<Runnable> queries = new ArrayList<>();
        queries.add(() -> items.findFirst20ByStarsBetweenOrderByStarsDesc(1, 3, atTheEnd));
        for (Sort sort : sortsBy("price")) {
            queries.add(() -> items.findTop20ByPriceBetween(new BigDecimal("0.1"), new BigDecimal("0.3"), sort));
            queries.add(() -> items.findTop20ByPriceIn(List.of(new BigDecimal("0.1"), new BigDecimal("0.3")), sort));
        }
        for (Sort sort : sortsBy("state")) {
            queries.add(() -> items.findTop20ByStateIn(List.of(State.PAID), sort));
            queries.add(() -> items.findTop20ByStateBetween(State.PAID, State.CLOSED, sort));
        }

        assertSameCostAtAnySize(SortedQueryCostTest::item, queries.toArray(Runnable[]::new));
    }

    @Test
    void anIndexThatIsCreatedLaterServesToo() {
        store.saveAll(IntStream.range(0, 50).mapToObj(SortedQueryCostTest::item).toList());
        Runnable query =
                () -> items.findBy(PageRequest.of(0, 3, Sort.by("weight").descending()));
        query.run();

        database.execute("create index by_weight on Item (weight)");

        assertThat(statementsOf(query))
                .filteredOn(sql -> sql.matches("SELECT .* FROM \"Item\".*"))
                .hasSize(2);
    }

    @Test
    void aLimitedDeleteCostsTheSameAtAnySize() {
        ModelQuery<Item> best =
                store.table(Item.class).query().orderBy(Sort.by("stars").descending());

        assertSameCostAtAnySize(SortedQueryCostTest::item, () -> best.limit(20).delete());
    }

    @Test
    void aPageWithoutASortStaysInTheOrderOfTheIds() {
        store.saveAll(IntStream.range(0, 50).mapToObj(SortedQueryCostTest::item).toList());

        assertThat(items.findByRankLessThan(0, PageRequest.of(0, 3)))
                .extracting(Item::id)
                .containsExactly(2L, 3L, 4L);
    }

    @Test
    void aSortThatNoIndexServesIsOneStatement() {
        store.saveAll(IntStream.range(0, 50).mapToObj(SortedQueryCostTest::item).toList());
        Runnable query =
                () -> items.findBy(PageRequest.of(0, 3, Sort.by("weight").descending()));

        assertThat(statementsOf(query))
                .filteredOn(sql -> sql.matches("SELECT .* FROM \"Item\".*"))
                .hasSize(1);
    }
}
