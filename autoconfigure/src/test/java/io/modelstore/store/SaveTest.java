package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import io.modelstore.TableMapping;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.PageRequest;

class SaveTest extends StoreFixture {

    record Address(String uuid, String town) {}

    record Person(String uuid, String name, Address address, List<String> tags) {}

    record Note(Long id, String text) {}

    static final Person LEIA = new Person("p1", "Leia", new Address("a1", "Aldera"), List.of("general"));

    @Test
    @SqliteOnly
    void aReopenedFileIsReadBeforeAnyWrite() {
        store.save(LEIA);
        reopen();

        List<String> statements = statementsOf(
                () -> assertThat(store.findById(Person.class, "p1")).contains(LEIA));

        assertThat(statements).noneMatch(sql -> sql.contains("IMMEDIATE"));
        assertThat(engine.query("select * from Person"))
                .containsExactly(Map.of("uuid", "p1", "name", "Leia", "address", "a1", "tags", "[\"general\"]"));
        assertThat(value("select \"table\" from pragma_foreign_key_list('Person')"))
                .isEqualTo("Address");
    }

    @Test
    @SqliteOnly
    void aModelThatWasNeverSavedReadsAsEmptyWithoutAWrite() {
        close();
        database = Database.open(file(), ConnectionSettings.defaults().readOnly(true));
        ModelTable<Person> people = new SqliteModelStore(database).table(Person.class);

        assertThat(people.findAll()).isEmpty();
        assertThat(people.findById("p1")).isEmpty();
        assertThat(people.findAllById(List.of("p1"))).isEmpty();
        assertThat(people.existsById("p1")).isFalse();
        assertThat(people.where("name = ?", "x").count()).isZero();
        assertThat(people.stream()).isEmpty();
        assertThat(people.query().page(PageRequest.of(0, 5))).isEmpty();
        assertThat(column("select name from sqlite_schema")).isEmpty();
    }

    @Test
    void insertRefusesAKnownIdAndUpdateAnUnknownOne() {
        ModelTable<Note> notes = store.table(Note.class);
        notes.insert(new Note(1L, "first"));

        assertThatThrownBy(() -> notes.insert(new Note(1L, "again")))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContaining("Note 1");
        assertThatThrownBy(() -> notes.update(new Note(2L, "new"))).isInstanceOf(EmptyResultDataAccessException.class);
        notes.update(new Note(1L, "changed"));
        assertThat(notes.findAll()).containsExactly(new Note(1L, "changed"));
    }

    @Test
    void oneClassLivesInTwoTables() {
        store.table("Drafts", Note.class).save(new Note(1L, "draft"));
        store.table("Sent", Note.class).save(new Note(1L, "sent"));
        reopen();

        assertThat(store.table("Drafts", Note.class).findAll()).containsExactly(new Note(1L, "draft"));
        assertThat(store.table("Sent", Note.class).findAll()).containsExactly(new Note(1L, "sent"));
        assertThat(store.findAll(Note.class)).isEmpty();
    }

    @Test
    void twoClassesCannotClaimOneTable() {
        store.save(LEIA);

        assertThatThrownBy(() -> store.table("address", Note.class))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll(Address.class.getName(), Note.class.getName(), "@Model");
    }

    @Test
    void aFailedSaveAllLeavesNothingBehind() {
        store.save(new Note(1L, "kept"));
        List<Note> notes = new ArrayList<>();
        LongStream.rangeClosed(1, 20_000).forEach(id -> notes.add(new Note(id, "new")));
        notes.add(null);

        assertThatThrownBy(() -> store.saveAll(notes)).isInstanceOf(InvalidDataAccessApiUsageException.class);
        store.inTransaction(() -> {
            assertThatThrownBy(() -> store.saveAll(notes)).isInstanceOf(InvalidDataAccessApiUsageException.class);
            return store.save(new Note(2L, "after"));
        });

        assertThat(store.findAll(Note.class)).containsExactly(new Note(1L, "kept"), new Note(2L, "after"));
    }

    @Test
    void aTableCreatedInARolledBackTransactionWorksOnTheNextSave() {
        assertThatThrownBy(() -> store.inTransaction(() -> {
                    store.save(LEIA);
                    assertThat(store.findAll(Person.class)).hasSize(1);
                    throw new IllegalStateException("undo");
                }))
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("undo");
        assertThat(store.findAll(Person.class)).isEmpty();

        store.inTransaction(() -> {
            catchThrowable(() -> store.inTransaction(() -> {
                store.save(LEIA);
                throw new IllegalStateException("undo the savepoint");
            }));
            return store.save(LEIA);
        });
        assertThat(store.findAll(Person.class)).containsExactly(LEIA);
    }

    @Test
    void anotherThreadSeesNoTableUntilItIsCommitted() {
        store.inTransaction(() -> {
            store.save(LEIA);
            assertThat(CompletableFuture.supplyAsync(() -> store.findAll(Person.class))
                            .join())
                    .isEmpty();
        });
        assertThat(store.findAll(Person.class)).containsExactly(LEIA);
    }

    @Test
    void saveAllTakesModelsOfSeveralClasses() {
        List<Object> saved = store.saveAll(List.of(new Note(null, "a"), LEIA, new Note(null, "b")));

        assertThat(saved).containsExactly(new Note(1L, "a"), LEIA, new Note(2L, "b"));
        assertThat(store.findAll(Note.class)).hasSize(2);
    }

    @Test
    void misuseSaysWhatToDo() {
        record Nameless(String name) {}

        assertRefused(new Nameless("x"), "Nameless", "no id", "@Id");
        assertRefused(null, "null", "Pass a model");
        assertRefused(List.of(LEIA), "saveAll");
        assertRefused("text", "record that has an id");
        assertThatThrownBy(() -> store.findById(Note.class, "1"))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContainingAll("Long", "String");
        assertThatThrownBy(() -> store.findById(Note.class, null))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("id is null");
        assertThatThrownBy(() -> store.table(TableMapping.of(Note.class).id("txt")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Did you mean 'text'");
        assertThatThrownBy(() -> store.table(TableMapping.of(Person.class).owned("adress")))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("Did you mean 'address'");
        assertThatThrownBy(() -> store.table("_modelstore_meta", Note.class))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("cannot name its table");
    }

    @Test
    void aUniqueIndexNamesModelAndPropertyButNotTheValue() {
        record User(long id, @Indexed(unique = true) String email) {}
        store.save(new User(1, "secret@example.org"));

        assertThatThrownBy(() -> store.save(new User(2, "secret@example.org")))
                .isInstanceOf(DuplicateKeyException.class)
                .hasMessageContainingAll("User", "email")
                .hasMessageNotContaining("secret");
    }
}
