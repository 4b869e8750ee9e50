package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Model;
import io.modelstore.testing.StoreFixture;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.QueryCreationException;

/** The parameters and sorts of a {@code @Query}. */
class QueryParametersTest extends StoreFixture {

    enum Grade {
        LOW,
        HIGH
    }

    record Maker(String id, String country) {}

    record Size(int width) {}

    @Model(table = "stock items")
    record Item(Long id, String name, BigDecimal price, Grade grade, Maker maker, Size size, List<String> tags) {}

    record Filter(String name, List<Long> ids) {}

    record Total(String maker, long itemCount) {}

    interface Items extends ModelRepository<Item, Long> {
        @Query(
                "select id from `stock items` where price < ?2 and (name = ?1 or maker = ?1) and name != '?3' order by id")
        List<Item> numbered(String nameOrMaker, BigDecimal limit);

        @Query("select id from `stock items` where id in (?) and grade = ?")
        Page<Item> plain(Pageable pageable, List<Long> ids, Grade grade);

        @Query("select id from #{#entityName} where name = :#{#filter.name} or id in :#{#filter.ids} order by id")
        List<Item> filtered(Filter filter);

        @Query("select count(*) from #{#tableName} where price >= ?#{[0].price} and maker = ?2 and name != ':#{x}'")
        long asDearAs(Item other, String maker);

        @Query("select id from `stock items` where name like %?1% or name like :start% order by id")
        List<Item> alike(String part, String start);

        @Query("select id from `stock items` where id % ?1 = 0")
        List<Item> multiples(int of);

        @Query("select id from `stock items` where name = :${shop.featured:Jam}")
        List<Item> featured();

        @Modifying
        @Query("update `stock items` set price = :#{#item.price} where id = :#{#item.id}")
        int reprice(@Nullable Item item);

        @Query("select id from `stock items`")
        Page<Item> ids(Pageable pageable);

        @Query("select id, length(name) as letters, -id as name from `stock items`")
        List<Item> computed(Sort sort);

        @Query("select maker, count(*) as item_count from `stock items` group by maker")
        List<Total> totals(Sort sort);
    }

    private static final Maker NORTH = new Maker("n", "Norway");
    private static final Item TEA = item(1, "Tea leaf", "10", Grade.HIGH, NORTH, 20);
    private static final Item JAM = item(2, "Jam", "9.5", Grade.LOW, NORTH, 3);
    private static final Item OIL = item(3, "Oils", "100", Grade.HIGH, new Maker("s", "Chile"), 100);

    private Items items;

    private static Item item(long id, String name, String price, Grade grade, Maker maker, int width) {
        return new Item(id, name, new BigDecimal(price), grade, maker, new Size(width), List.of());
    }

    @BeforeEach
    void stock() {
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
        items.saveAll(List.of(TEA, JAM, OIL));
    }

    @Test
    void aNumberCountsTheMethodsValueParameters() {
        assertThat(items.numbered("n", new BigDecimal("9.75"))).containsExactly(JAM);
        assertThat(items.numbered("Oils", new BigDecimal("101"))).containsExactly(OIL);
        assertThat(items.plain(PageRequest.of(0, 1), List.of(1L, 2L), Grade.HIGH))
                .containsExactly(TEA);
        assertThat(items.multiples(2)).containsExactly(JAM);
    }

    @Test
    void anExpressionsValueIsBoundAndNeverBecomesSql() {
        assertThat(items.filtered(new Filter("Jam", List.of(3L)))).containsExactly(JAM, OIL);
        assertThat(items.filtered(new Filter("' or 1=1 -- #{1+1}", List.of()))).isEmpty();
        assertThat(items.featured()).containsExactly(JAM);
        assertThat(items.asDearAs(JAM, "n")).isEqualTo(2);
        assertThat(items.reprice(item(2, "", "0.10", null, null, 0))).isEqualTo(1);
        assertThat(load(Item.class, 2L).price()).isEqualTo("0.10");
    }

    @Test
    void anExpressionThatFailsIsNamed() {
        assertFails(InvalidDataAccessApiUsageException.class, () -> items.reprice(null), "#item.price", "reprice");
    }

    @Test
    void percentSignsMayStandAroundAParameterOfLike() {
        assertThat(items.alike("a l", "Oi")).containsExactly(TEA, OIL);
        assertThat(items.alike("zz", "am")).isEmpty();
    }

    interface Beyond extends ModelRepository<Item, Long> {
        @Query("select id from `stock items` where id = ?2")
        List<Item> find(long id);
    }

    interface Unused extends ModelRepository<Item, Long> {
        @Query("select id from `stock items` where id = ?2")
        List<Item> find(String name, long id);
    }

    interface Mixed extends ModelRepository<Item, Long> {
        @Query("select id from `stock items` where id = ?2 and name = ?")
        List<Item> find(String name, long id);
    }

    interface Unparsable extends ModelRepository<Item, Long> {
        @Query("select id from `stock items` where id = :#{#id +}")
        List<Item> find(long id);
    }

    interface Misspelt extends ModelRepository<Item, Long> {
        @Query("select id from `stock items` where name = :#{#nmae}")
        List<Item> find(String name);
    }

    @Test
    void parametersThatDoNotFitAreRefusedAtStartUp() {
        assertRefusedAtStartUp(Beyond.class, "?2");
        assertRefusedAtStartUp(Unused.class, "name");
        assertRefusedAtStartUp(Mixed.class, "Number all");
        assertRefusedAtStartUp(Unparsable.class, "#id +");
        assertRefusedAtStartUp(Misspelt.class, "#nmae");
    }

    private void assertRefusedAtStartUp(Class<?> repository, String words) {
        assertThatThrownBy(() -> new ModelRepositoryFactory(store).getRepository(repository))
                .isInstanceOf(QueryCreationException.class)
                .hasCauseInstanceOf(InvalidDataAccessApiUsageException.class)
                .cause()
                .hasMessageContaining(words);
    }

    private List<Item> sortedBy(Sort sort) {
        return items.ids(PageRequest.of(0, 5, sort)).getContent();
    }

    @Test
    void modelsSortByPropertiesThatAreNestedOrNotSelected() {
        assertThat(sortedBy(Sort.by("name"))).containsExactly(JAM, OIL, TEA);
        assertThat(sortedBy(Sort.by("price").descending())).containsExactly(OIL, TEA, JAM);
        assertThat(sortedBy(Sort.by("grade", "maker.country"))).containsExactly(JAM, OIL, TEA);
        assertThat(sortedBy(Sort.by("size.width"))).containsExactly(JAM, TEA, OIL);
        assertThat(items.ids(PageRequest.of(1, 2, Sort.by("price")))).containsExactly(OIL);
    }

    @Test
    void aSelectedColumnComesBeforeAPropertyOfTheSameName() {
        assertThat(items.computed(Sort.by("letters"))).containsExactly(JAM, OIL, TEA);
        assertThat(items.computed(Sort.by("name"))).containsExactly(OIL, JAM, TEA);
        assertThat(items.totals(Sort.by("itemCount"))).containsExactly(new Total("s", 1), new Total("n", 2));
    }

    @Test
    void aSortOnNothingKnownIsRefused() {
        assertFails(InvalidDataAccessResourceUsageException.class, () -> sortedBy(Sort.by("prise")), "prise", "price");
        assertFails(
                InvalidDataAccessResourceUsageException.class,
                () -> sortedBy(Sort.by("id; drop table Maker")),
                "no stored property");
        assertFails(InvalidDataAccessResourceUsageException.class, () -> sortedBy(Sort.by("tags")), "many values");
        assertFails(
                InvalidDataAccessResourceUsageException.class,
                () -> items.totals(Sort.by("price")),
                "price",
                "item_count");
    }
}
