package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.Searchable;
import io.modelstore.testing.QueryCostFixture;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Version;

/** A small edit of a large graph changes only its own rows, in at most twice the steps of loading the graph. */
class WriteCostTest extends QueryCostFixture {

    private static final int SIZE = 300;

    /** The store knows nothing of objects that another has loaded, just as if the caller had built them. */
    enum Origin {
        LOADED,
        BUILT
    }

    record Song(Long id, String name) {}

    private static Song song(long id) {
        return new Song(id, "song " + id);
    }

    private static <E> List<E> many(LongFunction<E> element) {
        return new ArrayList<>(LongStream.rangeClosed(1, SIZE).mapToObj(element).toList());
    }

    private <H> void assertEditChanges(long rows, Class<H> type, Origin origin, Consumer<H> edit) {
        H holder = origin == Origin.LOADED
                ? load(type, 1L)
                : engine.newStore(settings).findById(type, 1L).orElseThrow();
        stepsOf(() -> load(type, 1L));
        long stepsOfLoad = stepsOf(() -> load(type, 1L));
        edit.accept(holder);

        List<H> saved = new ArrayList<>();
        long steps = stepsOf(() ->
                assertThat(rowsChangedBy(() -> saved.add(store.save(holder)))).isEqualTo(rows));

        assertThat(steps).as("steps, where a load takes %d", stepsOfLoad).isLessThanOrEqualTo(2 * stepsOfLoad);
        assertThat(load(type, 1L)).usingRecursiveComparison().isEqualTo(saved.get(0));
    }

    @ParameterizedTest
    @EnumSource
    void refs(Origin origin) {
        record Queue(Long id, List<Ref<Song>> songs) {}
        store.saveAll(many(WriteCostTest::song));
        store.save(new Queue(1L, many(id -> Ref.to(Song.class, id))));

        // The holder's row has the size.
        assertEditChanges(2, Queue.class, origin, queue -> queue.songs.add(Ref.to(Song.class, 7L)));
        assertEditChanges(2, Queue.class, origin, queue -> queue.songs.remove(SIZE));
        assertEditChanges(1, Queue.class, origin, queue -> queue.songs.set(100, Ref.to(Song.class, 7L)));
    }

    @Test
    void aRefToNothingIsRefusedAtAnyPlaceOfAStoredList() {
        record Queue(Long id, List<Ref<Song>> songs) {}
        Ref<Song> known = Ref.to(Song.class, store.save(song(1)).id);
        Ref<Song> unknown = Ref.to(Song.class, 9L);
        store.save(new Queue(1L, List.of(known)));

        for (List<Ref<Song>> songs : List.of(List.of(unknown), List.of(known, unknown))) {
            assertFails(
                    DataIntegrityViolationException.class, () -> store.save(new Queue(1L, songs)), "Queue.songs", "9");
        }
    }

    @ParameterizedTest
    @EnumSource
    void ownedRecords(Origin origin) {
        record Album(Long id, @Owned List<Song> songs) {}
        store.save(new Album(1L, many(WriteCostTest::song)));

        assertEditChanges(0, Album.class, origin, album -> {});
        assertEditChanges(1, Album.class, origin, album -> album.songs.set(4, new Song(5L, "renamed")));
        assertEditChanges(3, Album.class, origin, album -> album.songs.add(song(1000)));
        assertEditChanges(3, Album.class, origin, album -> album.songs.remove(SIZE));
        assertEditChanges(3, Album.class, origin, album -> album.songs.set(100, song(1001)));
    }

    @ParameterizedTest
    @EnumSource
    void sharedRecordsInSetsAndMaps(Origin origin) {
        record Mix(Long id, Set<Song> songs) {}
        record Rated(Long id, Map<String, Song> songs) {}
        store.save(new Mix(1L, new LinkedHashSet<>(many(WriteCostTest::song))));
        Map<String, Song> byName = new LinkedHashMap<>();
        many(WriteCostTest::song).forEach(song -> byName.put(song.name, song));
        store.save(new Rated(1L, byName));

        assertEditChanges(3, Mix.class, origin, mix -> mix.songs.add(song(1000)));
        assertEditChanges(2, Mix.class, origin, mix -> mix.songs.remove(song(1000)));
        assertEditChanges(3, Rated.class, origin, rated -> rated.songs.put("new", song(1001)));
        assertEditChanges(1, Rated.class, origin, rated -> rated.songs.put("song 9", song(1001)));
    }

    static class Line {
        public Long id;
        public int count;

        @Version
        public Long version;
    }

    static class Invoice {
        public Long id;
        public String note;

        @Version
        public Long version;

        @Owned
        public List<Line> lines = many(id -> new Line());
    }

    @ParameterizedTest
    @EnumSource
    void ownedBeansWithVersions(Origin origin) {
        store.save(new Invoice());

        assertEditChanges(1, Invoice.class, origin, invoice -> invoice.note = "paid");
        // The model that is passed to the save always gets a new version.
        assertEditChanges(2, Invoice.class, origin, invoice -> invoice.lines.get(4).count++);
        assertEditChanges(3, Invoice.class, origin, invoice -> invoice.lines.add(new Line()));
        assertThat(column("select id from Line where version > 0")).containsExactly(5L);
    }

    static class Team {
        public Long id;
        public String name;

        @MappedBy("team")
        public List<Player> players = many(id -> new Player());
    }

    static class Player {
        public Long id;
        public int goals;
        public Team team;
    }

    @ParameterizedTest
    @EnumSource
    void mappedBy(Origin origin) {
        store.save(new Team());

        assertEditChanges(1, Team.class, origin, team -> team.name = "renamed");
        assertEditChanges(1, Team.class, origin, team -> team.players.get(4).goals++);
        assertEditChanges(1, Team.class, origin, team -> team.players.add(new Player()));
        assertEditChanges(1, Team.class, origin, team -> team.players.remove(100));
    }

    static class Club {
        public Long id;
        public String name;

        @JsonManagedReference
        public List<Fan> fans = many(id -> new Fan());
    }

    static class Fan {
        public Long id;
        public int visits;

        @JsonBackReference
        public Club club;
    }

    @ParameterizedTest
    @EnumSource
    void backReferences(Origin origin) {
        store.save(new Club());

        assertEditChanges(1, Club.class, origin, club -> club.name = "renamed");
        assertEditChanges(1, Club.class, origin, club -> club.fans.get(4).visits++);
        assertEditChanges(3, Club.class, origin, club -> club.fans.add(new Fan()));
    }

    record Page(Long id, @Searchable String text, int views) {}

    record Book(Long id, @Owned List<Page> pages) {}

    @ParameterizedTest
    @EnumSource
    void searchableTextThatStaysIsNotIndexedAgain(Origin origin) {
        store.save(new Book(1L, many(id -> new Page(id, "Größe " + id, 0))));

        assertEditChanges(1, Book.class, origin, book -> book.pages.set(4, new Page(5L, "Größe 5", 1)));
    }

    @Test
    void aSaveLooksOnlyAtTheSearchIndexesOfTablesThatItWrites() {
        store.save(new Book(1L, List.of()));

        assertThat(statementsOf(() -> store.save(new Book(2L, List.of())))).noneMatch(sql -> sql.contains("search"));
    }

    @Test
    void theLinksBehindARemovedElementMoveUpAndNothingElseChanges() {
        record Mix(Long id, List<Song> songs) {}
        store.save(new Mix(1L, many(WriteCostTest::song)));
        Mix mix = load(Mix.class, 1L);
        mix.songs.remove(SIZE - 10);

        assertThat(rowsChangedBy(() -> store.save(mix))).isEqualTo(1 + 10);
        assertThat(value("select max(position) from Mix_songs")).isEqualTo(SIZE - 2L);
    }

    @Test
    void saveEachLooksUpTheRecordsOfASharedHolderOnce() {
        record Mix(Long id, List<Song> songs) {}
        record Play(Long id, Mix mix) {}
        store.save(new Play(null, new Mix(1L, many(WriteCostTest::song))));
        Mix mix = load(Mix.class, 1L);
        List<Play> plays = Stream.generate(() -> new Play(null, mix)).limit(500).toList();

        long ofSaveAll = stepsOf(() -> store.saveAll(plays));
        long ofSaveEach = stepsOf(() -> store.table(Play.class).saveEach(plays.iterator()));

        assertThat(ofSaveEach).isLessThanOrEqualTo(ofSaveAll * 3 / 2);
    }
}
