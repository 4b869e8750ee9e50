package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.GeneratedId;
import io.modelstore.Model;
import io.modelstore.Owned;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.testing.StoreFixture;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.annotation.Transient;
import org.springframework.data.domain.Persistable;

@ExtendWith(OutputCaptureExtension.class)
class OverwriteTest extends StoreFixture {

    record Note(long id, String text) {}

    record Memo(String id, String text) {}

    @Test
    void aGeneratedIdTreatsZeroAndEmptyAsNone() {
        record Leaf(@GeneratedId String id) {}
        record Counted(@GeneratedId int id, List<Leaf> leaves) {}
        Counted blank = new Counted(0, List.of(new Leaf("")));
        List<Counted> saved =
                List.of(store.save(blank), store.table(Counted.class).insert(blank));

        assertThat(saved).extracting(Counted::id).containsExactly(1, 2);
        assertThat(store.findAll(Counted.class)).isEqualTo(saved);
        assertThat(store.findAll(Leaf.class)).hasSize(2);
    }

    @Test
    void aRowThatWasStoredUnderZeroKeepsThatId() {
        @Model(table = "Note")
        record Generated(@GeneratedId long id, String text) {}
        store.save(new Note(0, "old"));
        reopen();
        store.save(load(Generated.class, 0));

        assertThat(column("select id from Note")).containsExactly(0L);
    }

    @Test
    void aMisplacedGeneratedIdIsRefused() {
        record Day(@GeneratedId LocalDate id) {}
        record Two(long id, @GeneratedId long other) {}
        assertRefused(new Day(LocalDate.EPOCH), "Day", "@GeneratedId");
        assertRefused(new Two(1, 0), "Two.other", "not the id");
    }

    @Test
    void replacingAnotherRowUnderABlankIdWarnsOnce(CapturedOutput log) {
        store.saveAll(List.of(new Note(0, "same"), new Note(0, "same")));
        store.table(Note.class).update(new Note(0, "meant"));
        assertThat(log.getAll()).doesNotContain("@GeneratedId");

        store.saveAll(List.of(new Note(0, "a"), new Note(0, "b"), new Memo("", "a"), new Memo("", "b")));
        assertThat(log.getAll()).containsOnlyOnce("Note.id is 0").containsOnlyOnce("Memo.id is empty");
        assertThat(store.findAll(Note.class)).containsExactly(new Note(0, "b"));
    }

    @Test
    void aStrictStoreRefusesThat() {
        record Holder(long id, Note note) {}
        reopen(settings.strict(true));
        store.save(new Holder(1, new Note(0, "a")));

        assertFails(InvalidDataAccessApiUsageException.class, () -> store.save(new Note(0, "b")), "@GeneratedId");
        assertFails(
                InvalidDataAccessApiUsageException.class, () -> store.save(new Holder(2, new Note(0, "b"))), "Note.id");
    }

    static class Secret {
        public long id = 1;
        private String hidden = "lost";
    }

    @Test
    void aStrictStoreRefusesAFieldThatWouldNotComeBack() {
        reopen(settings.strict(true));
        assertRefused(new Secret(), "hidden", "@Stored", "strict");
    }

    record Cart(String id, @Owned List<Note> notes) {}

    record Pad(String id, @Owned Note note) {}

    @Test
    void aChildThatOverwritesAnotherOwnersWarns(CapturedOutput log) {
        store.save(new Cart("a", List.of(new Note(1, "a's"))));
        store.save(new Cart("a", List.of(new Note(1, "a's, edited"))));
        store.save(new Cart("b", List.of(new Note(1, "a's, edited"))));
        assertThat(log.getAll()).doesNotContain("different child");

        store.save(new Cart("c", List.of(new Note(1, "c's"))));
        assertThat(log.getAll()).contains("Cart.notes holds Note 1", "different child");
    }

    @Test
    void aStrictStoreRefusesThatButNotAMove() {
        reopen(settings.strict(true));
        Cart first = store.save(new Cart("a", List.of(new Note(1, "a's"))));
        Pad pad = store.save(new Pad("p", null));
        reopen();

        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.save(new Pad("p", new Note(1, "p's"))),
                "Pad.note",
                "different child");
        assertFails(
                InvalidDataAccessApiUsageException.class,
                () -> store.saveAll(List.of(
                        new Cart("b", List.of(new Note(2, "b's"))), new Cart("c", List.of(new Note(2, "c's"))))),
                "Note 2");
        store.saveAll(List.of(new Pad(pad.id(), new Note(1, "moved")), new Cart(first.id(), List.of())));
        assertThat(store.findAll(Note.class)).containsExactly(new Note(1, "moved"));
    }

    static class Account implements Persistable<String> {
        public String id = "a";
        public String name;

        @Transient
        boolean fresh = true;

        static Account named(String name) {
            Account account = new Account();
            account.name = name;
            return account;
        }

        @Override
        public String getId() {
            return id;
        }

        @Override
        public boolean isNew() {
            return fresh;
        }
    }

    interface Accounts extends ModelRepository<Account, String> {}

    @Test
    void aRepositoryInsertsAPersistableThatSaysItIsNew() {
        Accounts accounts = new ModelRepositoryFactory(store).getRepository(Accounts.class);
        Account first = accounts.save(Account.named("first"));

        assertFails(DuplicateKeyException.class, () -> accounts.save(Account.named("second")), "Account a", "isNew()");
        assertFails(DuplicateKeyException.class, () -> accounts.saveAll(List.of(first)), "Account a");
        Account loaded = accounts.findById("a").orElseThrow();
        loaded.name = "loaded, and so not new";
        accounts.save(loaded);
        first.fresh = false;
        accounts.save(first);
        assertThat(column("select name from Account")).containsExactly("first");
    }

    @Test
    void theStoreItselfWarnsOfThat(CapturedOutput log) {
        store.saveAll(List.of(Account.named("first"), Account.named("second")));
        assertThat(log.getAll()).contains("Account a says that it is new");

        reopen(settings.strict(true));
        assertFails(DuplicateKeyException.class, () -> store.save(Account.named("third")), "strict");
    }
}
