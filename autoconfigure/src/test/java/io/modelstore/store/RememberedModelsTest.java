package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.MappedBy;
import io.modelstore.Ref;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.Persistable;

/** A nested model is compared with what the store remembers of it, and with its row, before it is written. */
class RememberedModelsTest extends StoreFixture {

    record Label(Long id, String name) {}

    record Crate(Long id, Label label) {}

    private void assertIsOnlyLinkedTo(Label label) {
        store.save(new Label(label.id, "newer"));
        store.save(new Crate(1L, label));

        assertThat(load(Label.class, label.id).name).isEqualTo("newer");
    }

    @Test
    void aRecordThatIsSavedAgainAfterARollbackIsKnownAgain() {
        List<Label> saved = new ArrayList<>();
        store.save(new Crate(1L, null));
        assertThatThrownBy(() -> store.inTransaction(() -> {
                    saved.add(store.save(new Label(null, "old")));
                    throw new IllegalStateException();
                }))
                .isInstanceOf(IllegalStateException.class);
        store.save(new Crate(1L, saved.get(0)));

        assertIsOnlyLinkedTo(saved.get(0));
    }

    @Test
    void anyNumberOfModelsIsRememberedOnceAClassIsKnownToHoldThem() {
        store.table(Label.class)
                .saveEach(Stream.generate(() -> new Label(null, "old"))
                        .limit(10_001)
                        .iterator());
        store.table(Crate.class);
        store.findAll(Label.class);

        assertIsOnlyLinkedTo(load(Label.class, 1L));
    }

    record Note(String text) {}

    record Sheet(
            Long id, Note note, List<Label> labels, @Version Long version) {}

    record Binder(Long id, Sheet sheet) {}

    @Test
    void theCopyThatASaveGivesBackIsKnownInPlaceOfTheLoadedRecord() {
        store.save(new Sheet(1L, new Note("old"), null, null));
        Sheet copy = store.save(load(Sheet.class, 1L));
        store.save(new Sheet(1L, new Note("newer"), null, 1L));

        store.save(new Binder(1L, copy));

        assertThat(load(Sheet.class, 1L)).isEqualTo(new Sheet(1L, new Note("newer"), null, 2L));
    }

    @Test
    void aCollectionThatStopsBeingNullRaisesANestedVersion() {
        store.save(new Sheet(1L, null, null, null));

        store.save(new Binder(1L, new Sheet(1L, null, List.of(), 0L)));

        assertThat(load(Sheet.class, 1L)).isEqualTo(new Sheet(1L, null, List.of(), 1L));
    }

    @Test
    void aMemberThatTheClassDoesNotKnowDoesNot() {
        store.save(new Sheet(1L, new Note("a"), null, null));
        engine.execute("update Sheet set note = ?", "{\"text\":\"a\",\"by\":\"ann\"}");

        store.save(new Binder(1L, new Sheet(1L, new Note("a"), null, 0L)));

        assertThat(load(Sheet.class, 1L).version).isZero();
        assertThat(value("select note from Sheet")).asString().contains("ann");
    }

    @Test
    void anUntouchedMapDoesNotPutItsOldEntriesBack() {
        record Shelf(Long id, Map<String, Label> labels) {}
        record Wall(Long id, Shelf shelf) {}
        Label label = new Label(1L, "a");
        store.save(new Shelf(1L, Map.of("old", label)));
        Shelf stale = load(Shelf.class, 1L);
        store.save(new Shelf(1L, Map.of("newer", label)));

        store.save(new Wall(1L, stale));

        assertThat(load(Shelf.class, 1L).labels).containsOnlyKeys("newer");
    }

    record Team(Long id, @MappedBy("team") List<Ref<Player>> players) {}

    static class Player {
        public Long id = 7L;
        public Ref<Team> team;
    }

    record Card(Long id, Player player) {}

    private void movePlayerTo(long team) {
        Player player = new Player();
        player.team = Ref.to(Team.class, team);
        store.saveAll(List.of(new Team(team, null), player));
    }

    @Test
    void anEditThatTheFileHadAlreadyIsNotRepeatedLater() {
        movePlayerTo(1);
        Player player = load(Player.class, 7L);
        movePlayerTo(2);
        player.team = Ref.to(Team.class, 2L);
        store.save(new Card(1L, player));
        movePlayerTo(3);

        store.save(new Card(1L, player));

        assertThat(value("select team from Player")).isEqualTo(3L);
    }

    static class Ticket implements Persistable<Long> {
        public Long id = 1L;
        public int uses;

        @Override
        public Long getId() {
            return id;
        }

        @Override
        public boolean isNew() {
            return true;
        }
    }

    @Test
    void aLoadedModelIsNotNewHoweverOftenItIsSaved() {
        reopen(settings.strict(true));
        store.save(new Ticket());
        Ticket ticket = load(Ticket.class, 1L);

        for (ticket.uses = 1; ticket.uses <= 2; ticket.uses++) {
            store.save(ticket);
        }

        assertThat(load(Ticket.class, 1L).uses).isEqualTo(2);
    }
}
