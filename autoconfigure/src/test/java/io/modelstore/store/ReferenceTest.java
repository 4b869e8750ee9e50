package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ForeignTable;
import io.modelstore.Owned;
import io.modelstore.testing.StoreFixture;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;

class ReferenceTest extends StoreFixture {

    record Song(String id, String title) {}

    record Mix(String id, Song opener, List<Song> songs) {}

    record Part(String id, @Owned Song jingle) {}

    record Show(String id, @Owned Part intro, @Owned List<Part> parts) {}

    static Song song(String id) {
        return new Song(id, "Title " + id);
    }

    static Part part(String id) {
        return new Part(id, song("j" + id));
    }

    @Test
    void savingASharedChildAgainNeverDeletesOrCascades() {
        store.save(new Mix("m", song("a"), List.of(song("a"), song("b"))));
        engine.execute("create table plays (song text references Song on delete cascade)");
        engine.execute("insert into plays values ('a')");

        store.save(new Song("a", "Renamed"));

        Song renamed = new Song("a", "Renamed");
        assertThat(store.findById(Mix.class, "m")).contains(new Mix("m", renamed, List.of(renamed, song("b"))));
        assertThat(column("select song from plays")).containsExactly("a");
    }

    @Test
    void savingAHolderAgainWritesOnlyTheLinksThatChanged() {
        List<Song> songs = new ArrayList<>(
                IntStream.range(0, 100).mapToObj(i -> song("s" + i)).toList());
        Runnable save = () -> store.save(new Mix("m", null, songs));
        save.run();

        assertThat(rowsChangedBy(save)).isZero();
        songs.set(50, songs.get(3));
        assertThat(rowsChangedBy(save)).isEqualTo(1);
        songs.add(songs.get(4));
        assertThat(rowsChangedBy(save))
                .as("the link, and the size in the holder's row")
                .isEqualTo(2);
        songs.subList(98, 101).clear();
        assertThat(rowsChangedBy(save)).isEqualTo(4);
        assertThat(store.findById(Mix.class, "m").orElseThrow().songs()).isEqualTo(songs);
    }

    @Test
    void sharedTargetsOutliveHoldersAndCannotBeDeletedWhileReferenced() {
        store.save(new Mix("m", song("a"), List.of(song("b"))));

        assertThatThrownBy(() -> store.table(Song.class).deleteById("a"))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContainingAll("Song a", "Mix.opener");
        assertThatThrownBy(() -> store.table(Song.class).where("id = 'b'").delete())
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContaining("Mix_songs");
        assertThat(store.table(Mix.class).deleteById("m")).isTrue();
        assertThat(store.table(Mix.class).deleteById("m")).isFalse();
        assertThat(store.table(Song.class).deleteAll()).isEqualTo(2);
        assertThat(column("select * from Mix_songs")).isEmpty();
    }

    @Test
    void ownedChildrenGoWhenTakenOutOrWithTheirHolder() {
        store.save(new Show("s", part("0"), List.of(part("1"), part("2"), part("3"))));

        store.save(new Show("s", part("4"), List.of(part("3"), part("1"))));
        assertThat(column("select id from Part order by id")).containsExactly("1", "3", "4");
        assertThat(column("select id from Song order by id")).containsExactly("j1", "j3", "j4");

        store.table(Show.class).deleteAll();
        assertThat(column("select id from Part union all select id from Song")).isEmpty();
    }

    @Test
    void anOwnedChildCanMoveToAnotherHolderInEitherOrder() {
        store.save(new Show("a", null, List.of(part("1"))));

        store.save(new Show("b", part("1"), List.of()));
        store.save(new Show("a", null, List.of()));
        assertThat(store.findAll(Part.class)).containsExactly(part("1"));

        store.saveAll(List.of(new Show("b", null, List.of()), new Show("a", null, List.of(part("1")))));
        assertThat(store.findById(Show.class, "a").orElseThrow().parts()).containsExactly(part("1"));
    }

    @Test
    void anOwnedChildThatOthersReferToBlocksTheWholeDelete() {
        Show show = store.save(new Show("s", part("1"), List.of()));
        store.save(new Mix("m", song("j1"), null));

        assertThatThrownBy(() -> store.table(Show.class).delete(show))
                .isInstanceOf(DataIntegrityViolationException.class)
                .hasMessageContainingAll("Song j1", "Mix.opener");
        assertThat(store.findAll(Show.class)).containsExactly(show);
    }

    @Test
    void anInsertOnlyTargetIsNeverOverwritten() {
        record Play(
                long id,

                @ForeignTable(value = "Mixes", update = false)
                Mix mix) {}
        Mix first = new Mix("m", song("a"), List.of(song("b")));
        Mix stale = new Mix("m", new Song("a", "Stale"), List.of());

        store.saveAll(List.of(new Play(1, first), new Play(2, stale)));
        store.save(new Play(3, stale));

        assertThat(store.findAll(Play.class)).extracting(Play::mix).containsExactly(first, first, first);
        assertThat(store.table("Mixes", Mix.class).findAll()).containsExactly(first);
    }

    record Hen(String id, Egg from) {}

    record Egg(String id, Hen from) {}

    @Test
    void tablesMayPointAtEachOther() {
        Hen hen = new Hen("h2", new Egg("e2", new Hen("h1", new Egg("e1", null))));
        store.save(hen);
        reopen();

        assertThat(store.findById(Hen.class, "h2")).contains(hen);
    }

    @Test
    @Tag("slow")
    void statementsFollowTheDepthAndNotTheRows() {
        store.save(new Show("first", part("i"), List.of(part("p"))));
        store.findAll(Show.class);
        int forOne = statementsOf(() -> store.findAll(Show.class)).size();
        store.saveAll(IntStream.range(0, 5000)
                .mapToObj(i -> new Show("s" + i, part("i" + i), List.of(part("p" + i), part("q" + i))))
                .toList());

        assertThat(statementsOf(() -> assertThat(store.findAll(Show.class)).hasSize(5001)))
                .hasSize(forOne);
    }
}
