package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.Importer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.Param;
import org.springframework.data.repository.query.QueryByExampleExecutor;

/** Typed ids as parameters, sort keys and results, and in files. */
class TypedIdQueriesTest extends StoreFixture {

    record BuyerKey(UUID value) {}

    record ShopId(long id) {}

    record CouponKey(String code) {}

    record Buyer(BuyerKey id, String name) {}

    record Sale(Long id, @Indexed BuyerKey buyer, ShopId shop, Optional<CouponKey> coupon, List<BuyerKey> guests) {}

    record Total(BuyerKey buyer, long sales) {}

    record WhoAndWhere(BuyerKey buyer, ShopId shop) {}

    interface Who {
        BuyerKey getBuyer();
    }

    interface Buyers extends ModelRepository<Buyer, BuyerKey>, QueryByExampleExecutor<Buyer> {
        List<Buyer> findByIdGreaterThan(BuyerKey id);

        Window<Buyer> findFirst1By(ScrollPosition position);

        @Query("select b.* from \"Buyer\" b join \"Sale\" s on s.buyer = b.id where s.shop in (:shops) order by s.id")
        List<Buyer> at(@Param("shops") List<ShopId> shops);
    }

    interface Sales extends ModelRepository<Sale, Long>, QueryByExampleExecutor<Sale> {
        List<Sale> findByBuyer(BuyerKey buyer);

        List<Sale> findByBuyerIn(List<BuyerKey> buyers);

        List<Sale> findByShopBetween(ShopId from, ShopId to);

        List<Sale> findByCouponStartingWithIgnoreCase(CouponKey start);

        List<Sale> findByGuestsContaining(BuyerKey guest);

        Window<Sale> findFirst1ByOrderByShopDesc(ScrollPosition position);

        <P> List<P> findByShop(ShopId shop, Class<P> projection);

        @Query("select distinct buyer from \"Sale\" order by 1")
        List<BuyerKey> buyers();

        @Query("select buyer, count(*) as sales from \"Sale\" where buyer = :buyer group by buyer")
        Total totalOf(@Param("buyer") BuyerKey buyer);

        @Query("select buyer from \"Sale\" where shop = :shop")
        Who whoWasAt(@Param("shop") ShopId shop);

        @Modifying
        @Query("update \"Sale\" set shop = :shop where buyer = :buyer")
        int move(@Param("buyer") BuyerKey buyer, @Param("shop") ShopId shop);
    }

    /** Without equals. */
    public static class TillNumber {
        public int number;
    }

    record Till(TillNumber id, String place) {}

    interface Tills extends ModelRepository<Till, TillNumber> {
        @Query("select * from \"Till\"")
        List<Till> all();
    }

    private final Buyer ann = new Buyer(new BuyerKey(new UUID(0, 1)), "Ann");
    private final Buyer bo = new Buyer(new BuyerKey(new UUID(0, 2)), "Bo");
    private final Sale first =
            new Sale(1L, ann.id(), new ShopId(9), Optional.of(new CouponKey("{Spring}")), List.of(bo.id()));
    private final Sale second = new Sale(2L, bo.id(), new ShopId(10), Optional.empty(), List.of());
    private Buyers buyers;
    private Sales sales;

    @BeforeEach
    void fill() {
        sales = new ModelRepositoryFactory(store).getRepository(Sales.class);
        sales.saveAll(List.of(first, second));
        buyers = new ModelRepositoryFactory(store).getRepository(Buyers.class);
        buyers.saveAll(List.of(ann, bo));
    }

    @Test
    void conditionsTakeThem() {
        ModelTable<Sale> table = store.table(Sale.class);

        assertThat(store.table(Buyer.class).where("id = ?", ann.id()).list()).containsExactly(ann);
        assertThat(store.table(Buyer.class).where("id in (?)", List.of(bo.id())).list())
                .containsExactly(bo);
        assertThat(table.where("buyer = :buyer", Map.of("buyer", bo.id())).list())
                .containsExactly(second);
        assertThat(table.where("buyer = ?", bo.id().value()).list()).containsExactly(second);
        assertThat(table.where("buyer = ?", bo).list()).containsExactly(second);
        assertThat(table.where("buyer = ?", Ref.to(Buyer.class, bo.id())).list())
                .containsExactly(second);
        assertThat(table.where("shop > ?", new ShopId(9)).list()).containsExactly(second);
    }

    @Test
    void findersTakeThem() {
        assertThat(buyers.findByIdGreaterThan(ann.id())).containsExactly(bo);
        assertThat(sales.findByBuyer(ann.id())).containsExactly(first);
        assertThat(sales.findByBuyerIn(List.of(bo.id()))).containsExactly(second);
        assertThat(sales.findByShopBetween(new ShopId(2), new ShopId(9))).containsExactly(first);
        assertThat(sales.findByCouponStartingWithIgnoreCase(new CouponKey("{spr")))
                .containsExactly(first);
        assertThat(sales.findByGuestsContaining(bo.id())).containsExactly(first);
    }

    @Test
    void examplesTakeThem() {
        assertThat(buyers.findAll(Example.of(new Buyer(bo.id(), null)))).containsExactly(bo);
        assertThat(sales.findAll(Example.of(new Sale(null, bo.id(), new ShopId(10), null, null))))
                .containsExactly(second);
    }

    @Test
    void theySortAndScrollAsTheirValues() {
        assertThat(sales.findAll(Sort.by("shop").descending())).containsExactly(second, first);
        assertThat(sales.findAll(Sort.by("shop.id"))).containsExactly(first, second);

        Window<Sale> highest = sales.findFirst1ByOrderByShopDesc(ScrollPosition.keyset());
        assertThat(highest).containsExactly(second);
        assertThat(sales.findFirst1ByOrderByShopDesc(highest.positionAt(0))).containsExactly(first);
        assertThat(buyers.findFirst1By(
                        buyers.findFirst1By(ScrollPosition.keyset()).positionAt(0)))
                .containsExactly(bo);
    }

    @Test
    void declaredQueriesAndProjectionsTakeAndGiveThem() {
        assertThat(buyers.at(List.of(new ShopId(10), new ShopId(9)))).containsExactly(ann, bo);
        assertThat(sales.buyers()).containsExactly(ann.id(), bo.id());
        assertThat(sales.totalOf(ann.id())).isEqualTo(new Total(ann.id(), 1));
        assertThat(sales.whoWasAt(new ShopId(10)).getBuyer()).isEqualTo(bo.id());
        assertThat(sales.findByShop(new ShopId(9), WhoAndWhere.class))
                .containsExactly(new WhoAndWhere(ann.id(), new ShopId(9)));
        assertThat(sales.findByShop(new ShopId(9), Who.class))
                .extracting(Who::getBuyer)
                .containsExactly(ann.id());

        assertThat(sales.move(ann.id(), new ShopId(11))).isOne();
        assertThat(load(Sale.class, 1L).shop()).isEqualTo(new ShopId(11));
    }

    @Test
    void aDeclaredQueryFindsModelsWhoseIdsLackEquals() {
        Tills tills = new ModelRepositoryFactory(store).getRepository(Tills.class);
        tills.save(new Till(new TillNumber(), "door"));

        assertThat(tills.all()).extracting(Till::place).containsExactly("door");
    }

    @Test
    @SqliteOnly
    void anIndexServesThem() {
        assertThat(database.query("explain query plan select * from Sale where buyer = 'x'")
                        .toString())
                .contains("_modelstore_index_");
    }

    @Test
    void filesHoldThemAsValues() throws IOException {
        for (String name : List.of("sales.csv", "sales.json")) {
            Path file = folder.resolve(name);
            Exporter.to(file).models(store.table(Sale.class));
            sales.deleteAll();

            Importer.from(file).into(store.table(Sale.class));

            assertThat(sales.findAll()).containsExactly(first, second);
            assertThat(Files.readString(file)).doesNotContain("value", "code");
        }
    }

    @Test
    void aFileThatHoldsThemAsObjectsIsImportedToo() throws IOException {
        String csv = """
                id,buyer,shop,coupon,guests
                1,{'value':'%s'},{'id':9},{'code':'{Spring}'},[{'value':'%s'}]
                """.formatted(ann.id().value(), bo.id().value());
        Path file = Files.writeString(folder.resolve("old.csv"), csv.replace('\'', '"'));
        sales.deleteAll();

        Importer.from(file).quote('`').into(store.table(Sale.class));

        assertThat(sales.findAll()).containsExactly(first);
    }

    @Test
    void anIdTypeWithATableOfItsOwnIsExportedAsRows() throws IOException {
        store.save(new ShopId(3));
        Path file = folder.resolve("shops.csv");

        Exporter.to(file).models(store.table(ShopId.class));

        assertThat(Files.readAllLines(file)).containsExactly("id", "3");
    }
}
