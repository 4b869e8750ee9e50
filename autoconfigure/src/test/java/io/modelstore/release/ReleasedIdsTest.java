package io.modelstore.release;

import static io.modelstore.release.IdSamples.ANN;
import static io.modelstore.release.IdSamples.BO;
import static io.modelstore.release.IdSamples.CY;
import static io.modelstore.release.IdSamples.EMPTY_SALE;
import static io.modelstore.release.IdSamples.EMPTY_STAY;
import static io.modelstore.release.IdSamples.FULL_SALE;
import static io.modelstore.release.IdSamples.FULL_STAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Ref;
import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.release.IdSamples.Buyer;
import io.modelstore.release.IdSamples.BuyerKey;
import io.modelstore.release.IdSamples.Guest;
import io.modelstore.release.IdSamples.GuestId;
import io.modelstore.release.IdSamples.RoomId;
import io.modelstore.release.IdSamples.Sale;
import io.modelstore.release.IdSamples.ShopKey;
import io.modelstore.release.IdSamples.Stay;
import io.modelstore.release.IdSamples.Topic;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Query;
import io.modelstore.store.SqliteModelStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.data.repository.query.Param;

/** Typed ids that the release kept as JSON, or in a table of their own. */
class ReleasedIdsTest extends ReleasedFileFixture {

    interface Sales extends ModelRepository<Sale, Long> {
        List<Sale> findByBuyer(BuyerKey buyer);

        List<Sale> findByBuyerValue(UUID value);

        List<Sale> findByStopsNumber(long number);

        List<Sale> findByDeliveryReceiverValue(UUID value);

        List<Sale> findByDeliveryPayer(Ref<Buyer> payer);
    }

    interface Buyers extends ModelRepository<Buyer, BuyerKey> {
        @Query("select b.name from Buyer b join Sale s on json_extract(s.buyer, '$.value') = b.id"
                + " where s.shop ->> 'number' = :shop")
        List<String> namesAt(@Param("shop") long shop);

        @Query("select count(*) from Sale where buyer = :buyer")
        long salesTo(@Param("buyer") BuyerKey buyer);
    }

    interface Stays extends ModelRepository<Stay, Long> {
        List<Stay> findByGuest(GuestId guest);

        List<Stay> findByGuestId(UUID id);

        List<Stay> findByWishedContaining(RoomId room);

        @Query("select g.name from Stay s join Guest g on g.id = s.guest")
        List<String> guestNames();
    }

    private <R> R repository(Class<R> type) {
        return new ModelRepositoryFactory(store).getRepository(type);
    }

    @Test
    void keysThatWereJsonComeBack() {
        openCopyOf("id-as-json");

        assertThat(store.findAll(Sale.class)).containsExactly(FULL_SALE, EMPTY_SALE);
        store.save(new Buyer(BO, "Bo"));
        store.save(FULL_SALE);
        reopenAndCheckIntegrity();

        assertThat(store.findAll(Sale.class)).containsExactly(FULL_SALE, EMPTY_SALE);
        assertThat(value("select contact from Sale")).as("no id").isEqualTo("{\"value\":\"ann@example.org\"}");
        // A file that may not be changed keeps its form.
        Object buyer = mode == SchemaMode.UPDATE ? ANN.value().toString() : "{\"value\":\"" + ANN.value() + "\"}";
        assertThat(value("select buyer from Sale where id = 1")).isEqualTo(buyer);
    }

    @Test
    void theQueriesOfTheReleaseFindWhatTheyFound() {
        openCopyOf("id-as-json");
        Sales sales = repository(Sales.class);

        assertThat(sales.findByBuyer(ANN)).containsExactly(FULL_SALE);
        assertThat(sales.findByBuyerValue(ANN.value())).containsExactly(FULL_SALE);
        assertThat(sales.findByStopsNumber(8)).containsExactly(FULL_SALE);
        assertThat(sales.findByDeliveryReceiverValue(BO.value())).containsExactly(FULL_SALE);
        assertThat(sales.findByDeliveryPayer(Ref.to(Buyer.class, ANN))).containsExactly(FULL_SALE);
        assertThat(repository(Buyers.class).namesAt(7)).containsExactly("Ann");
        assertFinds("buyer = ?", ANN);
        assertFinds("json_extract(buyer, '$.value') = ?", ANN.value());
        assertFinds("Sale.shop ->> '$.number' = ?", 7);
        assertFinds("clerk -> 'text' = ?", "\"Dag\"");
        assertFinds("stops ->> '$[0].number' = ?", 8);
        assertFinds("delivery -> 'receiver' ->> 'value' = ?", BO.value());
        assertFinds("json_extract(delivery, '$.payer.value') = ?", ANN.value());
        assertFinds("exists (select 1 from json_each(stops) e where e.value ->> 'number' = ?)", 8);
        assertFinds("? in (select value from json_each(stops))", new ShopKey(8));
        assertFinds("contact ->> 'value' = ?", "ann@example.org");
    }

    @Test
    void soDoTheyBeforeTheClassOfTheirTableIsUsed() {
        openCopyOf("id-as-json");
        Buyers buyers = repository(Buyers.class);

        assertThat(buyers.namesAt(7)).containsExactly("Ann");
        assertThat(buyers.salesTo(ANN)).isOne();
        store.findAll(Sale.class);
        assertThat(buyers.salesTo(ANN)).isOne();
    }

    private void assertFinds(String condition, Object parameter) {
        assertThat(store.table(Sale.class).where(condition, parameter).list())
                .as(condition)
                .containsExactly(FULL_SALE);
    }

    @Test
    void idsThatHadATableComeBack() {
        openCopyOf("id-with-a-table");
        Stays stays = repository(Stays.class);

        assertThat(stays.findAll()).containsExactly(FULL_STAY, EMPTY_STAY);
        assertThat(stays.findByGuest(CY)).containsExactly(FULL_STAY);
        assertThat(stays.findByGuestId(CY.id())).containsExactly(FULL_STAY);
        assertThat(stays.findByWishedContaining(new RoomId(14))).containsExactly(FULL_STAY);
        assertThat(stays.guestNames()).containsExactly("Cy");
        Stay later = new Stay(3L, CY, Optional.of(new RoomId(99)), List.of(), Set.of(), Map.of(), new Topic("spa"));
        stays.save(later);
        reopenAndCheckIntegrity();

        assertHolds(Stay.class, FULL_STAY, EMPTY_STAY, later);
        assertHolds(Guest.class, new Guest(CY, "Cy"));
        assertHolds(Topic.class, new Topic("golf"), new Topic("spa"));
        List<Object> rooms = mode == SchemaMode.UPDATE ? List.of(12L, 14L) : List.of(12L, 14L, 99L);
        assertThat(column("select id from RoomId")).isEqualTo(rooms);
    }

    @Test
    void aSnapshotOfTheReleaseIsReadAsItIs() {
        Path snapshot = copy("id-with-a-table", folder.resolve("snapshot.db"));

        try (Database readOnly =
                Database.open(snapshot, ConnectionSettings.defaults().readOnly(true))) {
            assertThat(new SqliteModelStore(readOnly).findAll(Stay.class)).containsExactly(FULL_STAY, EMPTY_STAY);
        }
    }

    @Test
    void aFileThatWasCarriedOverValidates() {
        openCopyOf("id-as-json");
        reopen(settings.schema(SchemaMode.UPDATE));
        store.findAll(Sale.class);

        reopen(settings.schema(SchemaMode.VALIDATE));

        assertThat(store.findAll(Sale.class)).containsExactly(FULL_SALE, EMPTY_SALE);
        assertThat(column("select b.name from Sale s join Buyer b on b.id = s.buyer"))
                .containsExactly("Ann");
    }

    @Test
    void aKeyThatHoldsMoreOrLessThanItsValueStopsTheChange() {
        openCopyOf("id-as-json");
        reopen(settings.schema(SchemaMode.UPDATE));

        engine.execute("update Sale set shop = '{\"number\":7,\"floor\":2}' where id = 1");
        assertFails(SchemaMismatchException.class, () -> store.findAll(Sale.class), "Sale.shop", "[floor]", "@Model");

        engine.execute("update Sale set shop = '{\"number\":null}' where id = 1");
        assertFails(SchemaMismatchException.class, () -> store.findAll(Sale.class), "Sale.shop", "null", "@Model");
    }
}
