package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Searchable;
import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.AbstractAggregateRoot;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ExampleMatcher;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

/** The examples of docs/repositories.md. */
class RepositoriesExamplesTest extends StoreFixture {

    <R> R repository(Class<R> type) {
        return new ModelRepositoryFactory(store).getRepository(type);
    }

    @BeforeEach
    void saveProducts() {
        Maker norwegian = new Maker("m1", "Norway");
        Product tea = new Product("p1", "Green tea", new BigDecimal("0.10"), norwegian);
        Product jam = new Product("p2", "Jam", new BigDecimal("0.20"), norwegian);
        store.saveAll(List.of(tea, jam, new Product("p3", "Salt", new BigDecimal("4.00"), null)));
        store.save(new Basket("b1", List.of(new Line("l1", tea, 1), new Line("l2", jam, 5))));
    }

    record Maker(String id, String country) {}

    record Product(String id, @Searchable String name, BigDecimal price, Maker maker) {}

    record Total(String country, long products) {}

    interface Catalog extends ModelRepository<Product, String> {
        List<Product> findByNameContainingIgnoreCase(String part); // "TEA" finds Green tea

        List<Product> findTop2ByOrderByPriceDesc(); // the two dearest

        List<Product> findByMaker(Maker maker); // null finds those without a maker

        long countByMakerCountryNot(String country); // counts those without a maker too
    }

    @Test
    void keywords() {
        Catalog catalog = repository(Catalog.class);
        assertThat(catalog.findByNameContainingIgnoreCase("TEA"))
                .extracting(Product::name)
                .containsExactly("Green tea");
        assertThat(catalog.findTop2ByOrderByPriceDesc())
                .extracting(Product::name)
                .containsExactly("Salt", "Jam");
        assertThat(catalog.findByMaker(null)).extracting(Product::name).containsExactly("Salt");
        assertThat(catalog.countByMakerCountryNot("Norway")).isEqualTo(1);
    }

    record Line(String id, Product product, int quantity) {}

    record Basket(String id, List<Line> lines) {}

    interface Baskets extends ModelRepository<Basket, String> {
        // One line must match both: five of jam and one of tea are not five of tea.
        List<Basket> findByLinesProductNameAndLinesQuantity(String name, int quantity);
    }

    @Test
    void paths() {
        Baskets baskets = repository(Baskets.class);
        assertThat(baskets.findByLinesProductNameAndLinesQuantity("Jam", 5)).hasSize(1);
        assertThat(baskets.findByLinesProductNameAndLinesQuantity("Green tea", 5))
                .isEmpty();
    }

    record Origin(String name, String makerCountry) {}

    interface Shelf extends ModelRepository<Product, String> {
        List<Origin> findByName(String name);

        Slice<Product> findByOrderByName(Limit limit);

        Window<Product> findTop2ByOrderByPrice(ScrollPosition position);
    }

    @Test
    void results() {
        Shelf shelf = repository(Shelf.class);

        List<Origin> origins = shelf.findByName("Jam"); // Origin[name=Jam, makerCountry=Norway]
        boolean more = shelf.findByOrderByName(Limit.of(2)).hasNext();
        Window<Product> first = shelf.findTop2ByOrderByPrice(ScrollPosition.keyset());
        Window<Product> next = shelf.findTop2ByOrderByPrice(first.positionAt(first.size() - 1));

        assertThat(origins).containsExactly(new Origin("Jam", "Norway"));
        assertThat(more).isTrue();
        assertThat(first).extracting(Product::name).containsExactly("Green tea", "Jam");
        assertThat(next).extracting(Product::name).containsExactly("Salt");
    }

    interface Reports extends ModelRepository<Product, String> {
        @Query("select id from Product where price < :limit order by price")
        Page<Product> cheaperThan(BigDecimal limit, Pageable pageable); // whole products, with their makers

        @Query("select sum(price) from Product where maker = :maker")
        BigDecimal worth(String maker); // 0.10 and 0.20 give exactly 0.30

        @Query("select id from Product where price > :#{#other.price} and name like %?2%")
        List<Product> dearerThan(Product other, String part, Sort sort); // Sort.by("maker.country") works
    }

    @Test
    void declaredQueries() {
        Reports reports = repository(Reports.class);
        Page<Product> page = reports.cheaperThan(BigDecimal.ONE, PageRequest.of(0, 1));
        assertThat(page).containsExactly(load(Product.class, "p1"));
        assertThat(page.getTotalElements()).isEqualTo(2);
        assertThat(reports.worth("m1")).isEqualTo(new BigDecimal("0.30"));
        assertThat(reports.dearerThan(load(Product.class, "p1"), "a", Sort.by("maker.country")))
                .extracting(Product::name)
                .containsExactly("Salt", "Jam");
    }

    interface Range extends ModelRepository<Product, String>, ListQueryByExampleExecutor<Product> {}

    @Test
    void queryByExample() {
        Range range = repository(Range.class);
        Product probe = new Product(null, "TEA", null, new Maker(null, "Norway"));
        Example<Product> example = Example.of(
                probe,
                ExampleMatcher.matching()
                        .withMatcher("name", name -> name.contains().ignoreCase()));
        List<Product> teas = range.findAll(example);
        List<Origin> cheapest = range.findBy(
                example,
                query ->
                        query.sortBy(Sort.by("price")).limit(3).as(Origin.class).all());
        assertThat(teas).containsExactly(load(Product.class, "p1"));
        assertThat(cheapest).containsExactly(new Origin("Green tea", "Norway"));
    }

    interface Stock extends ModelRepository<Product, String> {
        @Transactional
        default void replace(String id, Product successor) {
            deleteById(id);
            save(successor); // if this fails, the delete is undone
        }
    }

    @Test
    void transactionalMethods() {
        Stock stock = repository(Stock.class);
        Product unstorable = new Product("p4", "half a pair: \ud800", BigDecimal.ONE, null);
        assertFails(InvalidDataAccessApiUsageException.class, () -> stock.replace("p3", unstorable), "name");
        stock.replace("p3", new Product("p4", "Sea salt", BigDecimal.ONE, null));
        assertThat(stock.findAll()).extracting(Product::id).containsExactly("p1", "p2", "p4");
    }

    interface Parcels extends ModelRepository<Parcel, String> {}

    @EnableAutoConfiguration
    @EnableModelRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Parcels.class))
    static class Shipping {
        final List<Shipped> heard = new ArrayList<>();

        @TransactionalEventListener
        void onShipped(Shipped event) {
            heard.add(event);
        }
    }

    record Shipped(String parcel) {}

    static class Parcel extends AbstractAggregateRoot<Parcel> {
        public String id;

        void ship() {
            registerEvent(new Shipped(id)); // published by parcels.save(parcel)
        }
    }

    @Test
    void domainEvents() {
        new ApplicationContextRunner()
                .withUserConfiguration(Shipping.class)
                .withPropertyValues("modelstore.strict=true")
                .run(context -> {
                    Parcel parcel = new Parcel();
                    parcel.id = "x1";
                    parcel.ship();
                    context.getBean(Parcels.class).save(parcel);
                    assertThat(context.getBean(Shipping.class).heard).containsExactly(new Shipped("x1"));
                });
    }
}
