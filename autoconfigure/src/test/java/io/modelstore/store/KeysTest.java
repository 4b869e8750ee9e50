package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ForeignTable;
import io.modelstore.Inline;
import io.modelstore.ModelTable;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Id;
import tools.jackson.databind.json.JsonMapper;

class KeysTest extends StoreFixture {

    record Place(String hall, int number) {}

    record Seat(@Id Place place, String label, @Owned List<Ticket> sold) {}

    record Ticket(Long id) {}

    record Booking(long id, Seat first, List<Seat> all, Ref<Seat> favourite) {}

    @Test
    @SqliteOnly
    void aRecordIdIsACompoundKey() {
        Seat one = new Seat(new Place("007", 1), "aisle", List.of(new Ticket(1L)));
        Seat two = new Seat(new Place("7", 1), "window", List.of());
        assertComesBackEqual(new Booking(1, one, List.of(two, one), Ref.to(Seat.class, two.place)));
        ModelTable<Seat> seats = store.table(Seat.class);

        assertThat(seats.findById(new Place("007", 1))).contains(one);
        assertThat(seats.findAllById(List.of(two.place, new Place("7", 2)))).containsExactly(two);
        assertThat(column("select name from pragma_table_info('Seat') where pk"))
                .containsExactly("hall", "number");
        assertThatThrownBy(() -> seats.deleteById(one.place))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Booking.first_hall, first_number");
        assertRefused(new Seat(new Place(null, 1), "", null), "'hall'", "null");
        store.table(Booking.class).deleteAll();
        assertThat(seats.delete(one)).isTrue();
        assertThat(store.findAll(Ticket.class)).isEmpty();
    }

    record Author(Long id, String name) {}

    record Credit(Ref<Author> to) {}

    record Book(
            long id,
            Ref<Author> author,
            List<Ref<Author>> editors,
            Credit credit,
            @ForeignTable("Guests") Ref<Author> guest) {}

    @Test
    void aRefIsARealKeyThatIsNotLoaded() {
        Author author = store.save(new Author(null, "Own"));
        Author guest = store.table("Guests", Author.class).save(new Author(null, "Guest"));
        Ref<Author> ref = Ref.to(Author.class, 1);
        Book loaded = reloaded(new Book(1, ref, List.of(ref, ref), new Credit(ref), ref));

        assertThat(loaded).isEqualTo(new Book(1, ref, List.of(ref, ref), new Credit(ref), ref));
        assertThat(statementsOf(() -> store.findAll(Book.class))).noneMatch(sql -> sql.contains("\"Author\""));
        assertThat(store.resolve(loaded.author)).contains(author);
        assertThat(store.resolve(loaded.guest)).contains(guest);
        assertThat(store.table(Book.class).where("author = ?", ref).count()).isEqualTo(1);
        store.inTransaction(() -> {
            assertThatThrownBy(() -> store.table(Author.class).deleteById(1))
                    .isInstanceOf(DataIntegrityViolationException.class)
                    .hasMessageContaining("Book.author");
            assertThatThrownBy(() -> store.save(new Book(2, Ref.to(Author.class, 9), null, null, null)))
                    .isInstanceOf(DataIntegrityViolationException.class)
                    .hasMessageContainingAll("Book.author", "Author 9");
        });
    }

    @Test
    void aRefIsItsIdInAnyMappersJson() {
        String json = JsonMapper.shared().writeValueAsString(new Credit(Ref.to(Author.class, 7L)));

        assertThat(json).isEqualTo("{\"to\":7}");
        assertThat(JsonMapper.shared().readValue(json, Credit.class).to.id()).isEqualTo(7L);
    }

    record Team(String id, @Owned Captain captain) {}

    record Captain(String id, Ref<Team> team) {}

    @Test
    void aRefMayPointBackToItsHolder() {
        assertComesBackEqual(new Team("t", new Captain("c", Ref.to(Team.class, "t"))));

        assertThat(store.table(Team.class).deleteById("t")).isTrue();
        assertThat(store.findAll(Captain.class)).isEmpty();
    }

    @Test
    void inlineKeepsACopyThatDoesNotFollowTheTable() {
        record Receipt(long id, @Inline Author author) {}
        store.save(new Receipt(1, new Author(1L, "Then")));
        store.save(new Author(1L, "Now"));

        assertThat(store.findAll(Receipt.class)).containsExactly(new Receipt(1, new Author(1L, "Then")));
    }
}
