package io.modelstore.store;

import static java.util.Collections.singletonMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.ModelQuery;
import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** {@link ModelQuery#update} on references. */
class QueryUpdateRelationsTest extends StoreFixture {

    record Author(Long id, String name) {}

    record Cover(Long id, String color) {}

    record Book(
            long id,
            Author author,
            Ref<Author> editor,
            List<Author> readers,
            @Owned Cover cover) {}

    record Step(long id, Step next) {}

    record Place(int row, String hall) {}

    record Seat(Place id, boolean free) {}

    record Ticket(long id, Seat seat) {}

    static class Team {
        public Long id;

        @MappedBy("team")
        public List<Player> players = new ArrayList<>();
    }

    static class Player {
        public Long id;
        public Team team;
    }

    static class Folder {
        public Long id;

        @JsonManagedReference
        public List<Sheet> sheets = new ArrayList<>();
    }

    static class Sheet {
        public Long id;

        @JsonBackReference
        public Folder folder;
    }

    private final Author ann = new Author(1L, "Ann");
    private final Author bo = new Author(2L, "Bo");

    private ModelQuery<Book> books() {
        store.save(new Book(1, ann, null, List.of(bo), new Cover(1L, "red")));
        return store.table(Book.class).query();
    }

    private void assertRefused(ModelQuery<?> query, Map<String, ?> values, String... words) {
        assertFails(InvalidDataAccessApiUsageException.class, () -> query.update(values), words);
    }

    @Test
    void aReferenceTakesAModelARefAnIdOrNullAndOnlyLinks() {
        ModelQuery<Book> books = books();

        books.update(Map.of("author", new Author(2L, "Edited"), "editor", Ref.to(Author.class, 1)));
        assertThat(load(Book.class, 1))
                .isEqualTo(new Book(1, bo, Ref.to(Author.class, 1), List.of(bo), new Cover(1L, "red")));
        books.update(Map.of("author", 1));
        assertThat(load(Book.class, 1).author()).isEqualTo(ann);
        books.update(singletonMap("author", null));
        assertThat(load(Book.class, 1).author()).isNull();
    }

    @Test
    void aReferenceMustNameAStoredModelOfItsType() {
        ModelQuery<Book> books = books();

        for (String property : List.of("author", "editor")) {
            assertFails(DataIntegrityViolationException.class, () -> books.update(Map.of(property, 9)), "Author 9");
        }
        assertRefused(books, Map.of("author", new Author(null, "New")), "Save it first");
        assertRefused(books, Map.of("author", new Cover(1L, "red")), "Book.author", "Cover");
        assertRefused(books, Map.of("editor", Ref.to(Cover.class, 1)), "Ref to Author");
        assertRefused(books, Map.of("author.name", "Al"), "no property 'author.name'");
    }

    @Test
    void refusesCollectionsAndOwnedModels() {
        ModelQuery<Book> books = books();

        assertRefused(books, Map.of("readers", List.of(ann)), "Book.readers", "save them");
        assertRefused(books, singletonMap("cover", null), "Book.cover", "save them");
    }

    @Test
    void aSharedModelFromBeforeIsNotPutBack() {
        Book before = books().first().orElseThrow();
        store.table(Author.class).query().update(Map.of("name", "Newer"));

        store.save(before);

        assertThat(store.findAll(Author.class)).extracting(Author::name).containsOnly("Newer");
    }

    @Test
    void refusesACycleOfRecordsInAnyRow() {
        store.saveAll(List.of(new Step(1, null), new Step(3, new Step(2, null))));
        ModelTable<Step> steps = store.table(Step.class);

        assertRefused(steps.where("id < 3"), Map.of("next", 3), "could then not be loaded");
        assertThat(steps.where("id = 1").update(Map.of("next", 3))).isEqualTo(1);
        assertThat(load(Step.class, 1).next().next().id()).isEqualTo(2);
    }

    @Test
    void worksWithCompoundIds() {
        Seat back = store.save(new Seat(new Place(9, "A"), true));
        store.save(new Ticket(1, new Seat(new Place(1, "A"), true)));

        store.table(Ticket.class).query().update(Map.of("seat", back));
        store.table(Seat.class).where("\"row\" = 9").update(Map.of("free", false));

        assertThat(load(Ticket.class, 1).seat()).isEqualTo(new Seat(back.id(), false));
    }

    @Test
    void aMappedCollectionFollowsItsMembers() {
        Team first = new Team();
        first.players.add(new Player());
        Team second = new Team();
        store.saveAll(List.of(first, second));

        store.table(Player.class).query().update(Map.of("team", second));

        assertThat(load(Team.class, first.id).players).isEmpty();
        assertThat(load(Team.class, second.id).players).hasSize(1);
        assertRefused(store.table(Team.class).query(), Map.of("players", List.of()), "Team.players");
    }

    @Test
    void refusesAnEndWhoseOtherEndIsStoredToo() {
        Folder folder = new Folder();
        folder.sheets.add(new Sheet());
        store.save(folder);

        assertRefused(store.table(Sheet.class).query(), singletonMap("folder", null), "the other end");
    }
}
