package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Version;

@ExtendWith(OutputCaptureExtension.class)
class EndStateTest extends StoreFixture {

    record Mail(Long id, @Indexed(unique = true) String address) {}

    record User(String id, @Owned Mail main, @Owned List<Mail> others) {}

    @Test
    void aNewChildMayTakeTheUniqueValueOfTheOneItReplaces() {
        User user = new User("u", new Mail(null, "a@x"), List.of(new Mail(null, "b@x")));
        store.save(user);
        User again = store.save(user);

        assertThat(again.main().id()).isEqualTo(3);
        assertThat(store.findAll(User.class)).containsExactly(again);
        assertThat(store.findAll(Mail.class)).hasSize(2);
    }

    @Test
    void uniqueValuesCanBeSwappedButNotShared() {
        Mail a = store.save(new Mail(null, "a"));
        Mail b = store.save(new Mail(null, "b"));
        User swapped = store.save(new User("u", null, List.of(new Mail(a.id(), "b"), new Mail(b.id(), "a"))));
        assertThat(store.findAll(User.class)).containsExactly(swapped);
        store.saveAll(List.of(a, new User("other", null, null), b));
        assertThat(store.findAll(Mail.class)).containsExactly(a, b);

        assertFails(
                DuplicateKeyException.class,
                () -> store.saveAll(List.of(new Mail(a.id(), "b"), new Mail(9L, "c"))),
                "Mail",
                "address");
        store.saveAll(List.of(new Mail(a.id(), "b"), new Mail(a.id(), "c")));
        assertThat(column("select address from Mail order by id")).containsExactly("c", "b");
    }

    @Test
    void thatHoldsAcrossBatchesAndInAnotherProgramsTable() {
        record Step(long id, int rank) {}
        engine.execute("create table \"Step\" (id integer primary key, rank integer not null unique)");
        for (int shift = 0; shift < 2; shift++) {
            int by = shift;
            store.saveAll(IntStream.range(1, 9000)
                    .mapToObj(id -> new Step(id, id + by))
                    .toList());
        }
        assertThat(column("select distinct rank - id from Step")).containsExactly(1L);
    }

    @Test
    void aRefMayComeBeforeItsTarget() {
        record Link(String id, Ref<Mail> mail) {}
        store.saveAll(List.of(new Link("l", Ref.to(Mail.class, 1)), new Mail(1L, "a")));

        assertThat(store.resolve(load(Link.class, "l").mail())).contains(new Mail(1L, "a"));
    }

    record Part(String id, @Version Long version) {}

    record Item(String id, @Version Long version, @Owned Part part) {}

    record Shelf(String id, @Version Long version, @Owned List<Item> items) {}

    record Crate(String id, @Owned Item item) {}

    private Shelf shelf() {
        store.save(new Shelf("s", null, List.of(new Item("i", null, new Part("p", null)))));
        store.save(new Crate("c", null));
        reopen(settings.strict(true));
        return load(Shelf.class, "s");
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void aVersionedChildMovesToAnotherClassInAnyOrder(boolean oldFirst, boolean together) {
        Shelf shelf = shelf();
        Item item = shelf.items().get(0);
        Object emptied = new Shelf("s", shelf.version(), List.of());
        Object filled = new Crate("c", item);
        List<Object> saves = oldFirst ? List.of(emptied, filled) : List.of(filled, emptied);
        if (together) {
            store.saveAll(saves);
        } else {
            saves.forEach(store::save);
        }

        assertThat(load(Crate.class, "c").item()).isEqualTo(item);
        assertThat(load(Shelf.class, "s").items()).isEmpty();
    }

    @Test
    void theFileKnowsAnOwnerWhoseClassHasNotBeenUsed() {
        Item item = shelf().items().get(0);
        store.save(new Crate("c", item));
        reopen();
        store.table(Shelf.class).deleteAll();

        assertThat(load(Crate.class, "c").item()).isEqualTo(item);
    }

    @Test
    void aStaleOwnerDoesNotBringBackWhatItLetGo() {
        shelf();
        Item item = load(Item.class, "i");
        store.saveAll(List.of(new Crate("c", item), new Shelf("s", 0L, List.of())));
        Crate stale = load(Crate.class, "c");
        store.save(new Crate("c", null));

        assertFails(OptimisticLockingFailureException.class, () -> store.save(stale), "deleted");
    }

    @Test
    void aChildDeletedByItselfLeavesItsOwner() {
        User user = store.save(new User("u", new Mail(null, "a"), List.of(new Mail(null, "b"), new Mail(null, "c"))));
        reopen();
        store.table(Mail.class).deleteById(user.main().id());
        store.table(Mail.class).where("address = 'b'").delete();

        User left = new User("u", null, user.others().subList(1, 2));
        assertThat(load(User.class, "u")).isEqualTo(left);
        User grown = store.save(new User("u", null, List.of(user.others().get(1), new Mail(null, "d"))));
        assertThat(load(User.class, "u")).isEqualTo(grown);
    }

    @Test
    void thatOutdatesCopiesOfAVersionedOwner() {
        Shelf stale = shelf();
        reopen();
        store.table(Item.class).deleteById("i");

        assertThat(store.findAll(Part.class)).isEmpty();
        assertThat(load(Shelf.class, "s")).isEqualTo(new Shelf("s", 1L, List.of()));
        assertFails(
                OptimisticLockingFailureException.class,
                () -> store.save(new Shelf("s", stale.version(), List.of())),
                "Shelf s");
    }

    @Test
    void aRowIsReplacedWhereACheckLeavesNoRoomForAPlaceholder() {
        record Step(Long id, int rank) {}
        record Plan(long id, @Owned List<Step> steps) {}
        engine.execute(
                "create table \"Step\" (id integer primary key, rank integer not null unique check (rank < 100))");
        store.save(new Plan(1, List.of(new Step(null, 1))));
        Plan replaced = store.save(new Plan(1, List.of(new Step(null, 1), new Step(null, 2))));

        assertThat(store.findAll(Plan.class)).containsExactly(replaced);
        assertFails(DuplicateKeyException.class, () -> store.save(new Plan(2, List.of(new Step(null, 1)))), "rank");
    }
}
