package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Owned;
import io.modelstore.SharedSaves;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** What {@code saveEach} does between one model and the next, and once more than 100,000 things wait for its end. */
class EndlessSaveTest extends StoreFixture {

    private static final int TOO_MANY = 100_001;

    record Part(Long id) {}

    record Box(Long id, @Owned List<Part> parts, Part shared) {}

    private static Box box(long id, Part... parts) {
        return new Box(id, List.of(parts), null);
    }

    private void fillBoxOne() {
        store.save(new Box(
                1L, LongStream.rangeClosed(1, TOO_MANY + 1).mapToObj(Part::new).toList(), null));
    }

    /** Each model is made only when the save asks for it. */
    private static <T> Iterator<T> lazily(List<Supplier<T>> models) {
        return models.stream().map(Supplier::get).iterator();
    }

    @Test
    @Tag("slow")
    void itSettlesWhatWaitsAndGoesOn() {
        fillBoxOne();
        Part kept = load(Part.class, 5L);
        Part deleted = load(Part.class, 6L);
        List<Object> partsMidway = new ArrayList<>();

        store.table(Box.class)
                .saveEach(lazily(List.of(
                        () -> new Box(2L, List.of(), deleted),
                        () -> box(2),
                        () -> box(1),
                        // This copy has the last one written, and is itself still waiting when the orphans go.
                        () -> box(1, kept),
                        () -> {
                            partsMidway.addAll(column("select id from Part"));
                            return new Box(3L, List.of(), deleted);
                        },
                        () -> box(1),
                        () -> box(1, new Part(8L)),
                        () -> box(4, kept))));

        assertThat(partsMidway).containsExactly(5L);
        assertThat(store.findAll(Box.class))
                .containsExactly(box(1, new Part(8L)), box(2), new Box(3L, List.of(), deleted), box(4, kept));
        assertThat(column("select id from Part order by id")).containsExactly(5L, 6L, 8L);
    }

    @Test
    @Tag("slow")
    void afterThatItWaitsAgainSoThatAChildCanStillMove() {
        fillBoxOne();
        Part moving = new Part(-1L);
        store.save(box(2, moving));
        List<Object> partsMidway = new ArrayList<>();

        store.table(Box.class)
                .saveEach(lazily(List.of(
                        () -> box(1), () -> box(1, new Part(1L)), () -> box(2), () -> box(2, new Part(2L)), () -> {
                            partsMidway.addAll(column("select id from Part order by id"));
                            return box(3, moving);
                        })));

        assertThat(partsMidway).startsWith(-1L, 1L).doesNotContain(3L);
    }

    @Test
    @Tag("slow")
    void saveAllWaitsForItsEndHoweverMuchThatIs() {
        fillBoxOne();
        engine.execute("alter table Part add column note text");
        engine.execute("update Part set note = 'of another program' where id = 7");

        store.saveAll(List.of(box(1), box(1, new Part(1L)), box(2, new Part(7L))));

        assertThat(column("select note from Part order by id")).containsExactly(null, "of another program");
    }

    @Test
    @Tag("slow")
    void aLaterFailureTakesBackWhatWasSettled() {
        fillBoxOne();
        Iterator<Box> boxes = lazily(List.of(() -> box(1), () -> box(1, new Part(1L)), () -> null));

        assertThatThrownBy(() -> store.table(Box.class).saveEach(boxes))
                .isInstanceOf(InvalidDataAccessApiUsageException.class);

        assertThat(value("select count(*) from Part")).isEqualTo(TOO_MANY + 1L);
    }

    @Test
    @Tag("slow")
    void aLoadedRecordThatWasDeletedMidwayIsPutBack() {
        record Tray(Long id, List<Part> parts) {}
        record Load(Long id, Box box, Tray tray) {}
        fillBoxOne();
        store.save(new Tray(1L, List.of(new Part(6L))));
        Tray stale = load(Tray.class, 1L);
        store.save(new Tray(1L, List.of()));
        Box sharing = new Box(2L, List.of(), stale.parts.get(0));

        store.table(Load.class)
                .saveEach(List.of(
                                new Load(1L, box(1), null),
                                new Load(2L, box(1, new Part(1L)), stale),
                                new Load(3L, sharing, null))
                        .iterator());

        assertThat(load(Box.class, 2L)).isEqualTo(sharing);
    }

    static class Cover {
        public Long id = 1L;
        public String colour = "red";
    }

    record Sleeve(Long id, Cover cover) {}

    record Album(Long id, Sleeve sleeve) {}

    record Play(Long id, Album album) {}

    @Test
    void itSeesAnEditOfALoadedBeanBehindRecords() {
        store.save(new Album(1L, new Sleeve(1L, new Cover())));
        Album album = load(Album.class, 1L);

        store.table(Play.class).saveEach(lazily(List.of(() -> new Play(1L, album), () -> {
            album.sleeve.cover.colour = "blue";
            return new Play(2L, album);
        })));

        assertThat(load(Cover.class, 1L).colour).isEqualTo("blue");
    }

    @Test
    void andBehindARecordThatCannotChange() {
        record Mix(Long id, List<Part> parts) {}
        record Slot(Long id, Mix mix) {}
        record Show(Long id, Slot slot) {}
        store.save(new Slot(1L, new Mix(1L, List.of())));
        Slot slot = load(Slot.class, 1L);

        store.table(Show.class).saveEach(lazily(List.of(() -> new Show(1L, slot), () -> {
            slot.mix.parts.add(new Part(1L));
            return new Show(2L, slot);
        })));

        assertThat(load(Mix.class, 1L).parts).containsExactly(new Part(1L));
    }

    @Test
    void aRecordThatIsAlwaysWrittenIsWrittenAgainAfterAnotherCopy() {
        record Label(Long id, String name) {}
        record Crate(Long id, Label label) {}
        reopen(settings.sharedSaves(SharedSaves.ALWAYS));
        store.save(new Label(1L, "loaded"));
        Label loaded = load(Label.class, 1L);

        store.table(Crate.class)
                .saveEach(List.of(new Crate(1L, loaded), new Crate(2L, new Label(1L, "built")), new Crate(3L, loaded))
                        .iterator());

        assertThat(store.findAll(Label.class)).containsExactly(loaded);
    }
}
