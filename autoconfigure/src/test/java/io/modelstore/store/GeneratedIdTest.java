package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.GeneratedId;
import io.modelstore.testing.StoreFixture;
import java.time.LocalDate;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Reference;

class GeneratedIdTest extends StoreFixture {

    record Note(Long id, String text) {}

    record Tag(UUID id, String label) {}

    record Page(String id, Note note, List<Tag> tags) {}

    static class Counter {
        public Integer id;
        public Note note;
    }

    static class Ticket {
        @GeneratedId
        public long id;
    }

    record Stamp(Long id, @Reference Ticket ticket) {}

    @Test
    void aGeneratedIdThatIsZeroAgainNamesNoRow() {
        Ticket rolledBack = new Ticket();
        store.save(new Ticket());
        engine.execute("insert into Ticket (id) values (0)");
        catchThrowable(() -> store.inTransaction(() -> {
            store.save(rolledBack);
            throw new IllegalStateException();
        }));
        Ticket copied = load(Ticket.class, 1);
        copied.id = 0;

        for (Ticket unsaved : List.of(rolledBack, copied)) {
            assertRefused(new Stamp(1L, unsaved), "has no id");
            store.table(Ticket.class).delete(unsaved);
            assertThat(column("select id from Ticket order by id")).containsExactly(0L, 1L);
        }

        store.table(Ticket.class).delete(load(Ticket.class, 0));
        assertThat(column("select id from Ticket")).containsExactly(1L);
    }

    @Test
    void idsAreFilledInAtEveryLevel() {
        Page saved = store.save(new Page(null, new Note(null, "n"), List.of(new Tag(null, "a"), new Tag(null, "b"))));
        reopen();

        assertThat(UUID.fromString(saved.id()).version()).isEqualTo(7);
        assertThat(saved.note().id()).isEqualTo(1L);
        assertThat(saved.tags())
                .extracting(tag -> tag.id().toString())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(store.findAll(Page.class)).containsExactly(saved);
    }

    @Test
    void anIntegerIdIsNeverReused() {
        store.saveAll(List.of(new Note(null, "1"), new Note(10L, "10"), new Note(null, "11")));
        store.table(Note.class).deleteById(11);
        reopen();
        catchThrowable(() -> store.inTransaction(() -> {
            assertThat(store.save(new Note(null, "rolled back")).id()).isEqualTo(12L);
            throw new IllegalStateException();
        }));

        assertThat(store.save(new Note(null, "next")).id()).isEqualTo(13L);
    }

    @Test
    void zeroIsAnOrdinaryPrimitiveId() {
        record PropertyMapping(int id, String text) {}

        assertComesBackEqual(new PropertyMapping(0, "zero"));
    }

    @Test
    void aMutableModelIsFilledInPlaceAndPutBackOnRollback() {
        Counter counter = new Counter();
        counter.note = new Note(null, "n");
        catchThrowable(() -> store.inTransaction(() -> {
            store.save(counter);
            throw new IllegalStateException();
        }));
        assertThat(counter.id).isNull();
        assertThat(counter.note.id()).isNull();

        assertThat(store.save(counter)).isSameAs(counter);
        assertThat(store.findById(Counter.class, counter.id).orElseThrow().note).isEqualTo(counter.note);
    }

    @Test
    void anIdThatCannotBeGeneratedIsRefused() {
        record Day(LocalDate id) {}
        Counter last = new Counter();
        last.id = Integer.MAX_VALUE;
        store.save(last);

        assertRefused(new Day(null), "Day", "Give it an id");
        assertRefused(new Counter(), "largest Integer");
    }
}
