package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.Indexed;
import io.modelstore.ModelStore;
import io.modelstore.ModelTable;
import io.modelstore.testing.StoreFixture;
import io.modelstore.testing.shop.ShopApplication;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.domain.Sort;

/** With a threshold of zero every query is slow, so nothing here depends on time. */
@ExtendWith(OutputCaptureExtension.class)
class SlowQueryTest extends StoreFixture {

    enum State {
        NEW,
        BROKEN
    }

    record Maker(long id, String name) {}

    record Item(
            long id,
            @JsonProperty("article_no") String sku,
            @Indexed int stars,
            int rank,
            BigDecimal price,
            OffsetDateTime at,
            State state,
            Maker maker) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Item> findBySku(String sku);

        List<Item> findBySkuIgnoreCase(String sku);

        List<Item> findBySkuStartingWith(String start);

        List<Item> findBySkuContaining(String part);

        List<Item> findBySkuNot(String sku);

        List<Item> findByStarsAndRank(int stars, int rank);

        List<Item> findByRankInOrderByPrice(List<Integer> ranks);

        long countByPriceBetween(BigDecimal low, BigDecimal high);

        boolean existsByAtAfter(OffsetDateTime time);

        List<Item> findByMakerName(String name);

        List<Item> findTop3ByOrderByStateDesc();

        List<Item> findTop3ByOrderByMakerName();

        List<Item> findTop3ByOrderByStarsDesc();

        @Query("select i.* from Item i join Maker m on m.id = i.maker where m.name = :name")
        List<Item> madeBy(String name);

        @Modifying
        @Query("update Item set rank = 0 where price < :price")
        int demote(BigDecimal price);
    }

    private CapturedOutput output;
    private Items items;
    private ModelTable<Item> table;

    @BeforeEach
    void logEveryQuery(CapturedOutput captured) {
        output = captured;
        reopen(settings.slowQuery(Duration.ZERO));
        table = store.table(Item.class);
        table.save(new Item(1, "a", 1, 1, BigDecimal.ONE, null, State.NEW, new Maker(1, "m")));
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
    }

    private List<String> loggedBy(Runnable work) {
        int before = output.length();
        work.run();
        return output.toString()
                .substring(before)
                .lines()
                .filter(line -> line.contains("A query on"))
                .toList();
    }

    private void assertAdvises(String properties, Runnable query) {
        assertThat(loggedBy(query)).singleElement().asString().contains("mark " + properties + " @Indexed.");
    }

    private void assertAdvisesNothing(Runnable query) {
        assertThat(loggedBy(query)).singleElement().asString().contains("No missing index");
    }

    @Test
    void namesThePropertyOfAFindersCondition() {
        assertAdvises("Item.sku", () -> items.findBySku("a"));
        assertAdvises("Item.sku", () -> items.findBySkuIgnoreCase("a"));
        assertAdvises("Item.sku", () -> items.findBySkuStartingWith("a"));
        assertAdvises("Item.rank", () -> items.findByRankInOrderByPrice(List.of(1, 2)));
        assertAdvises("Item.price", () -> items.countByPriceBetween(BigDecimal.ZERO, BigDecimal.TEN));
        assertAdvises("Item.at", () -> items.existsByAtAfter(OffsetDateTime.parse("2024-01-01T00:00Z")));
        assertAdvises("Maker.name", () -> items.findByMakerName("m"));
    }

    @Test
    void namesThePropertyThatLeadsAnOrder() {
        assertAdvises("Item.state", items::findTop3ByOrderByStateDesc);
        assertAdvises("Maker.name", items::findTop3ByOrderByMakerName);
        assertAdvises(
                "Item.price", table.query().orderBy(Sort.by("price", "rank")).limit(3)::list);
    }

    @Test
    void coversUsersSqlAndWrites() {
        assertAdvises("Maker.name", () -> items.madeBy("m"));
        assertAdvises("Item.price", () -> items.demote(BigDecimal.TEN));
        assertAdvises("Item.rank or Item.price", table.where("rank>? and 3 <= price", 1)::stream);
        assertAdvises("Item.state", () -> table.where("state = 'NEW'").update(Map.of("rank", 2)));
        assertAdvises("Item.at", table.where("at is null")::delete);
    }

    @Test
    void advisesNoIndexThatWouldNotHelp() {
        assertAdvisesNothing(items::findAll);
        assertAdvisesNothing(items::findTop3ByOrderByStarsDesc);
        assertAdvisesNothing(() -> items.findByStarsAndRank(1, 1));
        assertAdvisesNothing(() -> items.findBySkuContaining("a"));
        assertAdvisesNothing(() -> items.findBySkuNot("a"));
        assertAdvisesNothing(table.where("stars + rank = 3 and length(article_no) > 1 and 1 <> rank")::list);
    }

    @Test
    void logsAShapeOnceAndNoneOfItsValues() {
        List<String> lines = loggedBy(() -> {
            table.where("article_no in ('secret', ?) /* secret */ and rank < 987654321", "secret")
                    .list();
            table.where("article_no in ('x', 'y', ?) and rank < 5", "z").list();
        });

        assertThat(lines)
                .map(line -> line.replace("\"", ""))
                .singleElement()
                .asString()
                .contains("WARN", "article_no in (?) and rank < ?")
                .doesNotContain("secret", "987654321");
    }

    @Test
    @Tag("slow")
    void forgetsTheOldestOfTooManyShapes() {
        IntConsumer query = i -> table.where("id in (select 1 as c" + i + ")").count();
        IntStream.rangeClosed(0, 1_000).forEach(query);

        assertThat(loggedBy(() -> query.accept(1))).isEmpty();
        assertThat(loggedBy(() -> query.accept(0))).hasSize(1);
    }

    @Test
    void thePropertySetsTheThresholdOrTurnsTheLogOff() {
        Map.of("0", 1, "1h", 0, "-1", 0)
                .forEach((threshold, lines) -> ShopApplication.runner()
                        .withPropertyValues("modelstore.slow-query=" + threshold)
                        .run(context -> {
                            ModelStore own = context.getBean(ModelStore.class);
                            own.save(new Maker(1, "m"));
                            assertThat(loggedBy(() -> own.findAll(Maker.class))).hasSize(lines);
                        }));
    }
}
