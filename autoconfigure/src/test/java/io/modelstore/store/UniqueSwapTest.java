package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;

/** A value that clashes on a unique index waits for the end of the save. No stand-in for it may be left in a row. */
class UniqueSwapTest extends StoreFixture {

    record Key(String id, @Indexed(unique = true) String code) {}

    @Test
    void aLaterCopyOvertakesAValueThatWaits() {
        record Ring(String id, Key key) {}
        store.saveAll(List.of(new Key("1", "a"), new Key("2", "b")));
        store.saveAll(List.of(
                new Ring("r", new Key("1", "b")), new Ring("r", new Key("1", "c")), new Ring("s", new Key("2", "a"))));

        assertThat(store.findAll(Key.class)).containsExactly(new Key("1", "c"), new Key("2", "a"));
    }

    @Test
    @SqliteOnly
    void valuesOfEveryKindSwapInColumnsThatTakeNoNull() {
        record Card(long id, String name, byte[] chip, long number) {}
        engine.execute("create table \"Card\" (id integer primary key, name text not null unique,"
                + " chip blob not null unique, number integer not null unique) strict");
        store.saveAll(List.of(new Card(1, "a", new byte[] {1}, 10), new Card(2, "b", new byte[] {2}, 20)));
        store.saveAll(List.of(new Card(1, "b", new byte[] {2}, 20), new Card(2, "a", new byte[] {1}, 10)));

        assertThat(column("select name || hex(chip) || number from Card order by id"))
                .containsExactly("b0220", "a0110");
    }

    record Locker(String id, @Owned @Indexed(unique = true) Key key) {}

    @Test
    void ownedChildrenSwapUnderAUniqueReference() {
        Key a = new Key("1", "a");
        Key b = new Key("2", "b");
        store.saveAll(List.of(new Locker("x", a), new Locker("y", b)));
        List<Locker> swapped = store.saveAll(List.of(new Locker("x", b), new Locker("y", a)));

        assertThat(store.findAll(Locker.class)).isEqualTo(swapped);
    }

    @Test
    void aChildWhoseReferenceWaitsOutlivesItsFormerOwner() {
        record Room(String id, @Owned List<Locker> lockers) {}
        Key key = new Key("1", "a");
        store.save(new Room("r", List.of(new Locker("x", key))));
        Room replaced = store.save(new Room("r", List.of(new Locker("y", key))));

        assertThat(store.findAll(Room.class)).containsExactly(replaced);
        assertThat(store.findAll(Key.class)).containsExactly(key);
    }

    @Test
    void aChildWhoseReferenceWaitedAndWasReplacedIsDeleted() {
        Key a = new Key("1", "a");
        Key b = new Key("2", "b");
        store.save(new Locker("x", a));
        store.saveAll(List.of(new Locker("y", a), new Locker("y", b), new Locker("x", null)));

        assertThat(store.findAll(Key.class)).containsExactly(b);
    }

    static class Shelf {
        public String id;

        @MappedBy("shelf")
        public List<Book> books = new ArrayList<>();
    }

    @Indexed(
            value = {"shelf", "place"},
            unique = true)
    static class Book {
        public String id;
        public Shelf shelf;
        public Integer place = 1;
    }

    private Shelf shelfWith(String book) {
        Shelf shelf = new Shelf();
        shelf.books.add(new Book());
        shelf.books.get(0).id = book;
        return load(Shelf.class, store.save(shelf).id);
    }

    @Test
    void membersSwapHoldersUnderAnIndexOnTheWayBack() {
        Shelf left = shelfWith("a");
        Shelf right = shelfWith("b");
        Book a = left.books.get(0);
        left.books.set(0, right.books.set(0, a));
        store.saveAll(List.of(left, right));

        assertThat(load(Shelf.class, left.id).books)
                .map(book -> book.id + book.place)
                .containsExactly("b1");
        assertThat(load(Shelf.class, right.id).books)
                .map(book -> book.id + book.place)
                .containsExactly("a1");
    }

    @Test
    void aMoveThatStillClashesAtTheEndIsRefused() {
        Shelf left = shelfWith("a");
        left.books.addAll(shelfWith("b").books);

        assertFails(DuplicateKeyException.class, () -> store.save(left), "Book", "place");
    }

    static class Person {
        public String id;

        @Indexed(unique = true)
        public Person partner;

        @Indexed(unique = true)
        public String name;
    }

    @Test
    void aCycleOfNewRowsKeepsItsReferencesThroughAClash() {
        Person old = new Person();
        old.name = "Ann";
        store.save(old);
        Person ann = new Person();
        ann.partner = new Person();
        ann.partner.partner = ann;
        ann.name = "Ann";
        old.name = "Old Ann";
        store.saveAll(List.of(ann, old));

        Person loaded = load(Person.class, ann.id);
        assertThat(loaded.name).isEqualTo("Ann");
        assertThat(loaded.partner.partner).isSameAs(loaded);
    }

    record Step(long id, int rank) {}

    record Plan(long id, @Owned List<Step> steps) {}

    private void leaveNoRoomForAStandIn() {
        engine.execute(
                "create table \"Step\" (id integer primary key, rank integer not null unique check (rank < 100))");
        store.save(new Plan(1, List.of(new Step(1, 1))));
    }

    @Test
    @SqliteOnly
    void aLaterCopyOvertakesARowThatWaitsWhole() {
        leaveNoRoomForAStandIn();
        Plan last = new Plan(1, List.of(new Step(2, 2)));
        store.saveAll(List.of(new Plan(1, List.of(new Step(2, 1))), last));
        assertThat(store.findAll(Plan.class)).containsExactly(last);

        store.saveAll(List.of(new Step(4, 2), new Step(4, 4)));
        assertThat(store.findAll(Step.class)).containsExactly(new Step(2, 2), new Step(4, 4));
    }

    @Test
    @SqliteOnly
    void aLaterCopyOvertakesLinksThatWaitForARow() {
        record Route(long id, List<Step> steps) {}
        engine.execute(
                "create table \"Step\" (id integer primary key, rank integer not null unique check (rank < 100))");
        store.save(new Step(1, 1));
        Route last = new Route(1, List.of(new Step(2, 2)));

        store.saveAll(List.of(new Route(1, List.of(new Step(2, 1), new Step(3, 3))), last));

        assertThat(store.findAll(Route.class)).containsExactly(last);
    }
}
