package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Model;
import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Class changes to and from id types. */
class TypedIdChangesTest extends StoreFixture {

    record ShopKey(long number) {}

    /** Named like no id, and the id of no model. */
    record ShopNumber(long number) {}

    @Model
    record StoreKey(long number) {}

    record BranchKey(long number, String town) {}

    record Plain(Long id, long shop, List<Long> stops, Map<Long, String> notes) {}

    record Typed(Long id, ShopKey shop, List<ShopKey> stops, Map<ShopKey, String> notes) {}

    record Unmarked(Long id, ShopNumber shop, List<ShopNumber> stops, Map<ShopNumber, String> notes) {}

    record OptedOut(Long id, StoreKey shop, List<StoreKey> stops, Map<StoreKey, String> notes) {}

    record Widened(Long id, BranchKey shop, List<BranchKey> stops, Map<BranchKey, String> notes) {}

    private final Typed typed = new Typed(1L, new ShopKey(7), List.of(new ShopKey(8)), Map.of(new ShopKey(9), "n"));

    private <T> ModelTable<T> reopenedAs(Class<T> type) {
        reopen();
        return store.table("Sale", type);
    }

    @Test
    void aPlainValueBecomesAnIdTypeAndBack() {
        Plain plain = new Plain(1L, 7, List.of(8L), Map.of(9L, "n"));
        reopenedAs(Plain.class).save(plain);

        assertThat(reopenedAs(Typed.class).findAll()).containsExactly(typed);
        assertThat(reopenedAs(Plain.class).findAll()).containsExactly(plain);
    }

    @Test
    void aClassThatBecomesAnIdTypeIsUnwrapped() {
        reopenedAs(Unmarked.class)
                .save(new Unmarked(1L, new ShopNumber(7), List.of(new ShopNumber(8)), Map.of(new ShopNumber(9), "n")));

        assertThat(reopenedAs(Typed.class).findAll()).containsExactly(typed);
        assertThat(engine.query("select shop, stops, notes from \"Sale\"")
                        .get(0)
                        .values())
                .containsExactly(7L, "[8]", "{\"9\":\"n\"}");
    }

    @Test
    void aClassThatNoLongerCountsAsAnIdTypeHasToSayWhatItIs() {
        reopenedAs(Typed.class).save(typed);

        ModelTable<Unmarked> unmarked = reopenedAs(Unmarked.class);
        assertFails(SchemaMismatchException.class, unmarked::findAll, "no longer counts as an id type", "@Inline");

        assertThat(reopenedAs(OptedOut.class).findAll())
                .containsExactly(
                        new OptedOut(1L, new StoreKey(7), List.of(new StoreKey(8)), Map.of(new StoreKey(9), "n")));
    }

    @Test
    void anIdTypeThatGainsAPropertyKeepsItsValue() {
        reopenedAs(Typed.class).save(typed);

        assertThat(reopenedAs(Widened.class).findAll())
                .containsExactly(new Widened(
                        1L,
                        new BranchKey(7, null),
                        List.of(new BranchKey(8, null)),
                        Map.of(new BranchKey(9, null), "n")));
    }

    record Shop(ShopKey id, String name) {}

    record ByKey(Long id, ShopKey shop, List<ShopKey> stops) {}

    record ByReference(Long id, Shop shop, List<Ref<Shop>> stops) {}

    @Test
    void anIdBecomesAReferenceAndBack() {
        ByKey byKey = new ByKey(1L, new ShopKey(7), List.of(new ShopKey(7)));
        reopenedAs(ByKey.class).save(byKey);
        Shop shop = store.save(new Shop(new ShopKey(7), "Corner"));

        assertThat(reopenedAs(ByReference.class).findAll())
                .containsExactly(new ByReference(1L, shop, List.of(Ref.to(Shop.class, shop.id()))));
        assertThat(reopenedAs(ByKey.class).findAll()).containsExactly(byKey);
    }

    record BuyerKey(UUID value) {}

    record Buyer(BuyerKey id, String name) {}

    record Order(Long id, BuyerKey buyer) {}

    @Test
    @SqliteOnly
    void anIdTakesTheFormThatAnotherProgramsColumnHas() {
        String bytes = "x'00000000000000000000000000000001'";
        engine.execute("create table Buyer (id blob primary key, name text)");
        engine.execute("create table \"Order\" (id integer primary key, buyer blob)");
        engine.execute("insert into Buyer values (" + bytes + ", 'Ann')");
        engine.execute("insert into \"Order\" values (1, " + bytes + ")");
        BuyerKey ann = new BuyerKey(new UUID(0, 1));

        store.save(new Order(2L, ann));

        assertThat(store.table(Order.class).where("buyer = ?", ann).list())
                .containsExactly(new Order(1L, ann), new Order(2L, ann));
        assertThat(store.table(Buyer.class).where("id = ?", ann).list()).containsExactly(new Buyer(ann, "Ann"));
        assertThat(value("select count(*) from \"Order\" o join Buyer b on b.id = o.buyer"))
                .isEqualTo(2L);
    }

    record NameKey(String text) {}

    record Visit(Long id, NameKey guest, ShopKey shop) {}

    @Test
    @SqliteOnly
    void objectsInATableOfAnotherProgramAreUnwrapped() {
        engine.execute("create table Visit (id integer primary key, guest text, shop text)");
        engine.execute("insert into Visit values (1, '{\"text\":\"Ann\"}', '{\"number\":7}'), (2, 'Bo', '8')");

        store.save(new Visit(3L, new NameKey("Cy"), new ShopKey(9)));

        assertThat(load(Visit.class, 1L)).isEqualTo(new Visit(1L, new NameKey("Ann"), new ShopKey(7)));
        assertThat(column("select guest || shop from Visit")).containsExactly("Ann7", "Bo8", "Cy9");
        assertThat(store.table(Visit.class).where("shop = ?", new ShopKey(8)).count())
                .isOne();
    }
}
