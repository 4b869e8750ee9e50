package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.Importer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Version;
import tools.jackson.databind.json.JsonMapper;

/** Ends of a two-way relation that came from a form, a file or a constructor, and not from the store. */
class BuiltEndsTest extends StoreFixture {

    static class Team {
        public Long id;
        public String name;

        @Owned
        @JsonManagedReference
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public Long id;
        public String name;

        @JsonBackReference
        public Team team;
    }

    static class Dept {
        public Long id;
        public String name;

        @MappedBy("dept")
        public List<Emp> staff = new ArrayList<>();
    }

    static class Emp {
        public Long id;

        @Version
        public Long version;

        public Dept dept;
    }

    static class Item {
        public Long id;
        public String name;
    }

    static class Cart {
        public Long id;

        @Owned
        @MappedBy("cart")
        public List<CartLine> lines = new ArrayList<>();
    }

    static class CartLine {
        public Long id;
        public Cart cart;
        public Item item;
    }

    record Payment(Long id, Cart cart) {}

    record Bill(
            Long id, String note, @Owned @MappedBy("bill") List<Line> lines) {}

    record Line(Long id, Ref<Bill> bill) {}

    Team team(int size) {
        Team team = new Team();
        for (int i = 0; i < size; i++) {
            Player player = new Player();
            player.team = team;
            team.players.add(player);
        }
        return store.save(team);
    }

    Dept dept(int size) {
        Dept dept = new Dept();
        for (int i = 0; i < size; i++) {
            dept.staff.add(new Emp());
        }
        return load(Dept.class, store.save(dept).id);
    }

    @Test
    void exportingAndImportingMembersKeepsTheirHolder() {
        team(2);
        var file = folder.resolve("players.csv");
        Exporter.to(file).models(store.table(Player.class));
        Importer.from(file).into(store.table(Player.class));
        assertThat(load(Team.class, 1).players).hasSize(2);
    }

    @Test
    void aMemberThatWentThroughJsonStaysWithItsHolder() {
        team(2);
        var json = new JsonMapper();
        Player copy = json.readValue(json.writeValueAsString(load(Player.class, 1)), Player.class);
        copy.name = "renamed";
        store.save(copy);
        assertThat(load(Team.class, 1).players).hasSize(2);
    }

    @Test
    void importingHoldersWithoutTheirMappedCollectionKeepsTheMembers() throws Exception {
        dept(2);
        reopen(settings.strict(true));
        Importer.from(Files.writeString(folder.resolve("d.csv"), "id,name\n1,renamed\n"))
                .into(store.table(Dept.class));
        assertThat(load(Dept.class, 1).staff).hasSize(2);
    }

    @Test
    void editingARecordHolderKeepsMembersAddedSince() {
        reopen(settings.strict(true));
        store.save(new Bill(null, "", List.of(new Line(null, null))));
        Bill loaded = load(Bill.class, 1);
        store.save(new Line(null, Ref.to(Bill.class, 1)));
        store.save(new Bill(loaded.id(), "paid", loaded.lines()));
        assertThat(store.findAll(Line.class)).hasSize(2);
    }

    @Test
    void aBuiltNestedHolderKeepsMembersItNeverSaw() {
        dept(2);
        reopen(settings.strict(true));
        Dept built = new Dept();
        built.id = 1L;
        built.name = "Sales";
        Emp hire = new Emp();
        hire.dept = built;
        built.staff.add(hire);
        store.save(hire);
        assertThat(load(Dept.class, 1).staff).hasSize(3);
    }

    @Test
    void anOwnedRowIsReplacedUnderAUniqueKeyOfNotNullReferences() {
        engine.execute("create table \"Item\"(id integer primary key, name text)");
        engine.execute("create table \"Cart\"(id integer primary key)");
        engine.execute(
                "create table \"CartLine\"(id integer primary key, cart integer not null references Cart(id), item integer not null references Item(id), unique(cart, item))");
        Cart cart = new Cart();
        CartLine old = new CartLine();
        CartLine fresh = new CartLine();
        old.item = new Item();
        fresh.item = old.item;
        cart.lines.add(old);
        store.save(cart);
        cart.lines.set(0, fresh);
        store.save(cart);
        assertThat(column("select id from CartLine")).containsExactly(2L);
    }

    @Test
    void aHolderWithOnlyAnIdIsAStub() {
        Cart cart = new Cart();
        cart.lines.add(new CartLine());
        Cart stub = new Cart();
        stub.id = store.save(cart).id;
        store.save(new Payment(null, stub));
        assertThat(store.findAll(CartLine.class)).hasSize(1);

        reopen(settings.strict(true));
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(new Payment(null, stub)), "@Reference");
    }

    @Test
    void aBuiltBeanWithAnEmptyMappedCollectionIsNotTakenAtItsWordUnderStrict() {
        Dept form = new Dept();
        form.id = dept(2).id;
        form.name = "renamed";
        reopen(settings.strict(true));
        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(form), "Dept.staff", "Set it to null");

        form.staff = null;
        store.save(form);
        assertThat(load(Dept.class, form.id).staff).hasSize(2);
    }

    record Choir(String id, @MappedBy("choir") List<Singer> singers) {}

    record Singer(String id, Ref<Choir> choir) {}

    private static Singer singer(String id) {
        return new Singer(id, Ref.to(Choir.class, "c"));
    }

    @Test
    void aNestedRecordLosesTheMembersThatItLeavesOut() {
        record Concert(String id, Choir choir) {}
        store.save(new Choir("c", List.of(singer("ann"), singer("bo"))));

        Concert concert = store.save(new Concert("gala", new Choir("c", List.of(singer("ann")))));

        assertThat(load(Concert.class, "gala")).isEqualTo(concert);
        assertThat(load(Singer.class, "bo").choir()).isNull();
    }

    @Test
    void aNestedRecordThatLacksAMemberWhichPointsToItLosesNobody() {
        record Audition(String id, Choir choir, Singer newcomer) {}
        store.save(new Choir("c", List.of(singer("ann"), singer("bo"))));

        store.save(new Audition("first", new Choir("c", List.of(singer("ann"))), singer("cy")));

        assertThat(load(Choir.class, "c").singers()).extracting(Singer::id).containsExactly("ann", "bo", "cy");
    }
}
