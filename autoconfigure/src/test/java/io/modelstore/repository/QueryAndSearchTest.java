package io.modelstore.repository;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.QueryCreationException;

/** Also the examples of docs/repositories.md. */
class QueryAndSearchTest extends StoreFixture {

    record Maker(String id, String country) {}

    record Product(String id, @Searchable String name, BigDecimal price, Maker maker) {}

    record Total(String country, long products) {}

    interface Priced {
        BigDecimal getPrice();
    }

    interface Products extends ModelRepository<Product, String> {
        List<Product> findByMakerCountryAndPriceLessThanOrderByPrice(String country, BigDecimal limit);

        Page<Product> findByMakerCountry(String country, @Search String words, Pageable pageable);

        @Query("select m.country, count(*) as products from Product p join Maker m on m.id = p.maker group by 1")
        List<Total> totals();

        @Modifying
        @Query("update Product set price = :price where price < :price")
        int raiseTo(BigDecimal price);

        @Query("select * from Product p where p.price > :least order by price desc")
        List<Product> dearerThan(BigDecimal least);

        @Query("select * from Product where id in (:ids)")
        Page<Product> among(List<String> ids, Pageable pageable);

        @Query("select max(price) from Product")
        Optional<BigDecimal> highest();

        @Query("select price from Product where maker = :maker")
        List<Priced> prices(Maker maker);

        @Query("select name from Product")
        String onlyName();
    }

    static final Maker SWISS = new Maker("s", "CH");

    Products products;

    @BeforeEach
    void fill() {
        products = new ModelRepositoryFactory(store).getRepository(Products.class);
        products.saveAll(List.of(
                new Product("a", "A clock with a long name that says watch once", new BigDecimal("9.5"), SWISS),
                new Product("b", "Watch watch", new BigDecimal("10.50"), new Maker("j", "JP")),
                new Product("c", "Don't drop: a-b v1.2 crème", new BigDecimal("100"), SWISS)));
    }

    static String ids(Iterable<Product> found) {
        return StreamSupport.stream(found.spliterator(), false).map(Product::id).collect(joining());
    }

    @Test
    void declaredQueries() {
        assertThat(ids(products.findByMakerCountryAndPriceLessThanOrderByPrice("CH", BigDecimal.TEN)))
                .isEqualTo("a");
        assertThat(products.dearerThan(BigDecimal.ONE))
                .isEqualTo(products.findAll(Sort.by("price").descending()));
        assertThat(ids(products.dearerThan(BigDecimal.TEN))).isEqualTo("cb");
        Page<Product> page = products.among(List.of("a", "b", "c"), PageRequest.of(0, 2, Sort.by("price")));
        assertThat(ids(page) + page.getTotalElements()).isEqualTo("ab3");
        assertThat(products.highest()).contains(new BigDecimal("100"));
        assertThat(products.totals()).containsExactly(new Total("CH", 2), new Total("JP", 1));
        assertThat(products.prices(SWISS))
                .extracting(Priced::getPrice)
                .containsExactly(new BigDecimal("9.5"), new BigDecimal("100"));
        assertThatThrownBy(products::onlyName).isInstanceOf(IncorrectResultSizeDataAccessException.class);
        assertThatThrownBy(() -> products.among(List.of("a"), PageRequest.of(0, 2, Sort.by("1; drop table Product"))))
                .isInstanceOf(InvalidDataAccessResourceUsageException.class)
                .hasMessageContaining("no such column");
        assertThat(products.raiseTo(new BigDecimal("11.00"))).isEqualTo(2);
        assertThat(column("select price from Product order by id")).containsExactly("11.00", "11.00", "100");
    }

    interface BadColumn extends ModelRepository<Product, String> {
        @Query("select * from Product where \"nmae\" = :name")
        List<Product> named(String name);
    }

    interface BadParameter extends ModelRepository<Product, String> {
        @Query("select * from Product where name = :nam")
        List<Product> named(String name);
    }

    interface Unmarked extends ModelRepository<Product, String> {
        @Query("delete from Product")
        void clear();
    }

    @Test
    void aBadQueryFailsAtStartUp() {
        Map.of(BadColumn.class, "nmae", BadParameter.class, ":nam", Unmarked.class, "@Modifying")
                .forEach(
                        (type, words) -> assertThatThrownBy(() -> new ModelRepositoryFactory(store).getRepository(type))
                                .isInstanceOf(QueryCreationException.class)
                                .hasMessageContaining(words));
    }

    @Test
    @SqliteOnly
    void searchIsRankedPlainAndCombinable() {
        ModelTable<Product> table = store.table(Product.class);

        assertThat(ids(products.search("watch"))).isEqualTo("ba");
        assertThat(ids(table.search("watch").stream().toList())).isEqualTo("ba");
        assertThat(products.search("watch", PageRequest.of(0, 1)).getTotalElements())
                .isEqualTo(2);
        assertThat(ids(products.findByMakerCountry("CH", "watch", Pageable.unpaged())))
                .isEqualTo("a");
        assertThat(ids(table.search("watch").where("price < ?", 10).list())).isEqualTo("a");
        assertThat(ids(products.search("don't a-b v1.2 creme"))).isEqualTo("c");
        assertThat(Stream.of("", "wat*", "watch OR drop", "\"", "c0:watch"))
                .allMatch(text -> products.search(text).isEmpty());
        assertThat(table.searchRaw("wat* OR drop").count()).isEqualTo(3);
        assertThatThrownBy(() -> table.searchRaw("a AND").list())
                .isInstanceOf(InvalidDataAccessApiUsageException.class);
        assertThatThrownBy(() -> store.table(Maker.class).search("x"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@Searchable");
    }

    @Test
    @SqliteOnly
    void theIndexStaysRightThroughUpdateDeleteVacuumRestoreAndMigration() {
        record Later(
                String id, @Searchable @JsonAlias("name") List<String> names, double price, Maker maker) {}
        products.deleteById("a");
        products.save(new Product("b", "Sundial", BigDecimal.ONE, null));
        products.save(new Product("d", "New watch", BigDecimal.ONE, null));
        database.vacuum();
        store.saveTo(folder.resolve("copy.db"));
        assertThat(store.table(Product.class).search("watch").delete()).isEqualTo(1);

        store.loadFrom(folder.resolve("copy.db"));
        assertThat(ids(products.search("watch")) + ids(products.search("sundial")))
                .isEqualTo("db");
        reopen();
        assertThat(store.table("Product", Later.class).search("watch").list())
                .containsExactly(new Later("d", List.of("New watch"), 1, null));
    }
}
