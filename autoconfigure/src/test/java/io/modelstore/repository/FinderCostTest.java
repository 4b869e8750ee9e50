package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.QueryCostFixture;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.repository.query.QueryByExampleExecutor;

/** Finders on indexed text and through references take the same steps at any table size. */
class FinderCostTest extends QueryCostFixture {

    record Item(Long id, @Indexed String sku) {}

    interface Items extends ModelRepository<Item, Long>, QueryByExampleExecutor<Item> {
        List<Item> findBySkuStartingWith(String start);

        List<Item> findFirst3BySkuStartingWith(String start);

        List<Item> findFirst3BySkuStartingWithOrderBySkuDesc(String start);

        List<Item> findBySkuLike(String pattern);

        List<Item> findBySkuIgnoreCase(String sku);

        List<Item> findFirstBySkuIgnoreCase(String sku);

        List<Item> findBySkuInIgnoreCase(List<String> skus);

        List<Item> findBySkuStartingWithIgnoreCase(String start);

        List<Item> findBySkuLikeIgnoreCase(String pattern);

        Stream<Item> streamBySkuStartingWithIgnoreCase(String start);

        Stream<Item> streamBySkuStartingWith(String start);
    }

    @Indexed({"shop", "sku"})
    record Offer(Long id, int shop, String sku) {}

    interface Offers extends ModelRepository<Offer, Long> {
        List<Offer> findByShopAndSkuStartingWith(int shop, String start);
    }

    record Country(Long id, @Indexed String code) {}

    record Maker(Long id, @Indexed String name, Country country) {}

    record Tag(Long id, @Indexed String label) {}

    record Product(Long id, Maker maker, List<Tag> tags) {}

    interface Products extends ModelRepository<Product, Long> {
        List<Product> findByMakerId(long id);

        List<Product> findByMaker(Maker maker);

        List<Product> findByMakerName(String name);

        List<Product> findByMakerNameIsNull();

        List<Product> findFirstByMakerName(String name);

        List<Product> findByMakerNameIgnoreCase(String name);

        List<Product> findByMakerNameStartingWith(String start);

        List<Product> findByMakerCountryCode(String code);

        List<Product> findByTagsLabel(String label);

        List<Product> findByTagsId(long id);

        List<Product> findByTagsLabelOrMakerName(String label, String name);
    }

    private static String sku(int number) {
        return "Kiss.the.Sku-" + (100_000 + number);
    }

    private static Runnable finds(int count, Supplier<Iterable<?>> finder) {
        return () -> assertThat(finder.get()).hasSize(count);
    }

    private <R> R repository(Class<R> type) {
        return new ModelRepositoryFactory(store).getRepository(type);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "TEXT", "TEXT COLLATE NOCASE"})
    void textIsFoundByItsIndex(String existingColumn) {
        if (!existingColumn.isEmpty()) {
            engine.execute("CREATE TABLE Item (id INTEGER PRIMARY KEY, sku " + existingColumn + ")");
        }
        Items items = repository(Items.class);
        ExampleMatcher starting = ExampleMatcher.matching().withStringMatcher(ExampleMatcher.StringMatcher.STARTING);
        Item probe = new Item(null, "Kiss.the.Sku-10012");

        assertSameCostAtAnySize(
                number -> new Item(null, sku(number)),
                finds(10, () -> items.findBySkuStartingWith("Kiss.the.Sku-10012")),
                finds(0, () -> items.findFirst3BySkuStartingWith("Kiss.the.Sku-2")),
                finds(3, () -> items.findFirst3BySkuStartingWithOrderBySkuDesc("Kiss")),
                finds(1, () -> items.findBySkuLike("Kiss.the.Sku-10012%3")),
                finds(1, () -> items.findBySkuIgnoreCase("KIß.THE.SKU-100123")),
                finds(0, () -> items.findFirstBySkuIgnoreCase("KISS")),
                finds(2, () -> items.findBySkuInIgnoreCase(List.of(sku(1), "kiss.the.sku-100123", "none"))),
                finds(10, () -> items.findBySkuStartingWithIgnoreCase("kiss.the.sku-10012")),
                finds(1, () -> items.findBySkuLikeIgnoreCase("kiss.the.sku-10012%3")),
                finds(10, () -> items.findAll(Example.of(probe, starting))),
                finds(10, () -> items.findAll(Example.of(probe, starting.withIgnoreCase()))));
    }

    @Test
    void aStreamDoesNotSearchAgainForEachBatch() {
        Items items = repository(Items.class);
        items.saveAll(IntStream.range(0, MANY_ROWS)
                .mapToObj(number -> new Item(null, sku(number)))
                .toList());
        Example<Item> example = Example.of(
                new Item(null, "kiss"),
                ExampleMatcher.matching().withIgnoreCase().withStringMatcher(ExampleMatcher.StringMatcher.STARTING));
        List<Supplier<Stream<Item>>> streams = List.of(
                () -> items.streamBySkuStartingWith("Kiss"),
                () -> items.streamBySkuStartingWithIgnoreCase("kiss"),
                () -> items.findBy(example, query -> query.stream()));

        for (Supplier<Stream<Item>> stream : streams) {
            assertThat(stepsOf(finds(MANY_ROWS, () -> stream.get().toList()))).isLessThan(100L * MANY_ROWS);
        }
    }

    @Test
    void aStartIsARangeInACompoundIndex() {
        Offers offers = repository(Offers.class);

        assertSameCostAtAnySize(
                number -> new Offer(null, number % 2, sku(number)),
                finds(5, () -> offers.findByShopAndSkuStartingWith(1, "Kiss.the.Sku-10012")));
    }

    private static Maker maker(long id) {
        return new Maker(id, "Maker " + id + ".", new Country(id / 2, "C" + id / 2));
    }

    @Test
    void referencesAreFollowedByTheirIndexes() {
        Products products = repository(Products.class);

        assertSameCostAtAnySize(
                number -> new Product(null, maker(number / 10), List.of(new Tag(number / 5L, "T" + number / 5))),
                finds(10, () -> products.findByMakerId(7)),
                finds(10, () -> products.findByMaker(maker(7))),
                finds(10, () -> products.findByMakerName("Maker 7.")),
                finds(0, () -> products.findByMakerNameIsNull()),
                finds(0, () -> products.findFirstByMakerName("Nobody")),
                finds(10, () -> products.findByMakerNameIgnoreCase("MAKER 7.")),
                finds(10, () -> products.findByMakerNameStartingWith("Maker 7.")),
                finds(20, () -> products.findByMakerCountryCode("C7")),
                finds(5, () -> products.findByTagsLabel("T7")),
                finds(5, () -> products.findByTagsId(7)),
                finds(15, () -> products.findByTagsLabelOrMakerName("T7", "Maker 7.")));
    }
}
