package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.modelstore.ForeignTable;
import io.modelstore.Inline;
import io.modelstore.Model;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.mapping.elsewhere.Barcode;
import io.modelstore.testing.StoreFixture;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.annotation.JsonDeserialize;

/** Which classes are id types, and how the models that hold one store it. */
class TypedIdsTest extends StoreFixture {

    record BuyerKey(UUID value) {}

    record BuyerId(UUID id) {}

    record Isbn(String digits) {}

    record Book(Isbn id, String title) {}

    record Nickname(String text) {}

    record Tag(String id) {}

    record ApiKey(String id) {}

    @Inline
    record Sku(String id) {}

    @Model
    record DeviceId(String id) {}

    record Mixed(
            Long id,
            BuyerKey named,
            BuyerId wrapsId,
            Isbn ofABook,
            Sku marked,
            Nickname noId,
            Tag tag,
            ApiKey api,
            DeviceId device) {}

    private final UUID uuid = UUID.randomUUID();

    @Test
    void theClassesAloneDecideWhatIsAnIdType() {
        assertComesBackEqual(new Mixed(
                1L,
                new BuyerKey(uuid),
                new BuyerId(uuid),
                new Isbn("978"),
                new Sku("s"),
                new Nickname("n"),
                new Tag("t"),
                new ApiKey("a"),
                new DeviceId("d")));

        assertThat(engine.query("select \"named\", \"wrapsId\", \"ofABook\", marked, \"noId\" from \"Mixed\"")
                        .get(0)
                        .values())
                .containsExactly(uuid.toString(), uuid.toString(), "978", "s", "{\"text\":\"n\"}");
        assertThat(column("select name from _modelstore_tables"))
                .containsExactlyInAnyOrder("Mixed", "Tag", "ApiKey", "DeviceId");
    }

    record Loan(Long id, Isbn book) {}

    @Test
    void theOrderInWhichModelsAreMetDoesNotMatter() {
        store.save(new Loan(1L, new Isbn("978")));
        reopen();
        store.save(new Book(new Isbn("978"), "Hunger"));
        store.save(new Loan(2L, new Isbn("978")));

        assertThat(column("select l.id from \"Loan\" l join \"Book\" b on b.id = l.book order by 1"))
                .containsExactly(1L, 2L);
    }

    record Plate(String text) {}

    abstract static class Identified<I> {
        public I id;
    }

    static class Car extends Identified<Plate> {}

    record Fine(Long id, Plate car) {}

    @Test
    void anIdThatAModelInheritsCounts() {
        store.save(new Fine(1L, new Plate("EL 1")));

        assertThat(value("select car from \"Fine\"")).isEqualTo("EL 1");
    }

    record ShopId(long id) {}

    record OutletKey(ShopId shop) {}

    record Note(BuyerId author, List<ShopId> shops, Ref<Book> about, BuyerKey payer) {}

    record Everywhere(
            Long id,
            Optional<BuyerId> maybe,
            Optional<BuyerId> none,
            List<BuyerId> list,
            Set<ShopId> set,
            Map<ShopId, BuyerId> map,
            Map<BuyerId, Book> links,
            Ref<Book> ref,
            OutletKey nested,
            Note note) {}

    @Test
    void anIdTypeIsAValueInEveryContainer() {
        BuyerId buyer = new BuyerId(uuid);
        ShopId shop = new ShopId(7);
        Ref<Book> ref = Ref.to(Book.class, new Isbn("978"));

        assertComesBackEqual(new Everywhere(
                1L,
                Optional.of(buyer),
                Optional.empty(),
                Arrays.asList(buyer, null),
                Set.of(shop),
                Map.of(shop, buyer),
                Map.of(buyer, new Book(new Isbn("978"), "Hunger")),
                ref,
                new OutletKey(shop),
                new Note(buyer, List.of(shop), ref, new BuyerKey(uuid))));

        String quoted = "\"" + uuid + "\"";
        assertThat(engine.query("select maybe, list, \"set\", map, nested, note from \"Everywhere\"")
                        .get(0)
                        .values())
                .containsExactly(
                        uuid.toString(),
                        "[" + quoted + ",null]",
                        "[7]",
                        "{\"7\":" + quoted + "}",
                        7L,
                        "{\"author\":" + quoted + ",\"shops\":[7],\"about\":\"978\",\"payer\":" + quoted + "}");
        assertThat(value("select \"key\" from \"Everywhere_links\"")).isEqualTo(uuid.toString());
    }

    /** Mutable, and without equals. */
    public static class StaffId {
        public long id;
    }

    public static class DeskKey {
        public String room;
        public int number;
    }

    @JsonDeserialize(builder = BadgeKey.Builder.class)
    public static final class BadgeKey {
        private final String code;

        private BadgeKey(String code) {
            this.code = code;
        }

        public String getCode() {
            return code;
        }

        public static final class Builder {
            private String code;

            public Builder withCode(String value) {
                code = value;
                return this;
            }

            public BadgeKey build() {
                return new BadgeKey(code);
            }
        }
    }

    record Token(@JsonValue UUID value) {
        @JsonCreator
        Token {}
    }

    record Staff(StaffId id, String name) {}

    record Shift(
            Long id,
            StaffId lead,
            Map<StaffId, List<Ref<Staff>>> crews,
            Map<DeskKey, BadgeKey> desks,
            Map<Token, Integer> tokens) {}

    @Test
    void soIsAClassThatIsMutableOrBuiltOrLacksEquals() {
        StaffId staff = new StaffId();
        staff.id = 4;
        DeskKey desk = new DeskKey();
        desk.room = "A";
        BadgeKey badge = new BadgeKey.Builder().withCode("b1").build();

        Shift shift = reloaded(new Shift(
                1L,
                staff,
                Map.of(staff, List.of(Ref.to(Staff.class, staff))),
                Map.of(desk, badge),
                Map.of(new Token(uuid), 1)));

        assertThat(shift.lead().id).isEqualTo(4);
        assertThat(shift.desks().keySet())
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(desk);
        assertThat(shift.desks().values()).extracting(BadgeKey::getCode).containsExactly("b1");
        assertThat(shift.tokens()).containsOnlyKeys(new Token(uuid));
        assertThat(value("select crews from \"Shift\"")).isEqualTo("{\"4\":[4]}");
        assertThat(value("select desks from \"Shift\"").toString()).endsWith(":\"b1\"}");
    }

    record Roster(Long id, Shift shift) {}

    @Test
    void anEditOfAMutableIdInALoadedRecordIsSaved() {
        Roster roster = reloaded(new Roster(1L, new Shift(1L, new StaffId(), null, null, null)));

        roster.shift().lead().id = 5;
        store.save(roster);

        assertThat(value("select lead from \"Shift\"")).isEqualTo(5L);
    }

    record LineKey(String tenant, long id) {}

    record Line(LineKey id, String text) {}

    record Remark(Long id, LineKey line) {}

    @Test
    void aCompoundIdWithAPartNamedIdIsJsonAndGetsNoTable() {
        Remark remark = new Remark(1L, new LineKey("north", 1));

        assertComesBackEqual(remark);

        assertThat(column("select name from _modelstore_tables")).containsExactly("Remark");
        assertThat(store.table(Remark.class).where("line = ?", remark.line()).list())
                .containsExactly(remark);
    }

    record Linked(
            Long id,
            @Owned ShopId owned,
            @ForeignTable("Shops") ShopId elsewhere) {}

    @Test
    void aPropertyThatAsksForATableGetsOne() {
        assertComesBackEqual(new Linked(1L, new ShopId(1), new ShopId(2)));

        assertThat(column("select id from \"ShopId\"")).containsExactly(1L);
        assertThat(column("select id from \"Shops\"")).containsExactly(2L);
    }

    record SaltedKey(String text) {
        SaltedKey {
            text = text + "!";
        }
    }

    record Salted(Long id, SaltedKey key) {}

    @Test
    void anIdThatWouldNotComeBackEqualIsRefused() {
        assertRefused(new Loan(1L, new Isbn(null)), "Loan", "null 'digits'");
        assertRefused(new Salted(1L, new SaltedKey("a")), "would not come back equal");
    }

    record Product(Barcode id, String name) {}

    record Scan(Long id, List<Barcode> products) {}

    record Room(String id) {}

    record Cleaning(Room id, int minutes) {}

    record Booking(Long id, Room room) {}

    record Visit(Long id, ShopId shop) {}

    @Test
    void anUnclearClassKeepsItsFormAndIsFoundById() {
        Barcode code = new Barcode("42");
        store.save(new Product(code, "tea"));
        store.save(new Scan(1L, List.of(code)));
        store.save(new Booking(1L, new Room("r1")));

        assertThat(store.table(Product.class).where("id = ?", code).count()).isOne();
        assertThat(value("select products from \"Scan\"")).isEqualTo("[{\"digits\":\"42\"}]");
        assertThat(store.findAll(Room.class)).containsExactly(new Room("r1"));
    }

    @Test
    void aStrictStoreRefusesAnUnclearClassInEitherOrder() {
        reopen(settings.strict(true));
        store.table(Product.class);
        assertRefused(new Scan(1L, List.of()), "Barcode is the id of Product", "Scan.products", "@Inline", "@Model");
        assertRefused(new Booking(1L, null), "Room is the id of", "in a table of its own");
        store.table(Visit.class);
        assertRefused(new ShopId(1), "ShopId is used as a model", "Visit.shop");

        reopen();
        store.table(Scan.class);
        assertRefused(new Product(new Barcode("42"), "tea"), "Barcode is the id of Product");
        store.table(ShopId.class);
        assertRefused(new Visit(1L, null), "ShopId is used as a model");
    }
}
