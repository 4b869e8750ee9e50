package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import io.modelstore.Ref;
import io.modelstore.mapping.BeforeSaveCallback;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Version;

/** A later model of a save sees what the earlier ones have left waiting, in the batch or for the save's end. */
class WaitingWritesTest extends StoreFixture {

    record Team(Long id, @MappedBy("team") List<Ref<Player>> players) {}

    record Player(Long id, Ref<Team> team) {}

    record News(Long id, Team team, Player player) {}

    private static Team team(long id, Long... players) {
        return new Team(
                id,
                Stream.of(players).map(player -> Ref.to(Player.class, player)).toList());
    }

    private static Player player(long id, long team) {
        return new Player(id, Ref.to(Team.class, team));
    }

    @Test
    void aMemberThatOneCopyLetsGoAndTheNextTakesBackStays() {
        store.saveAll(List.of(team(1), player(7, 1)));

        store.saveAll(List.of(team(1), team(1, 7L)));

        assertThat(store.findAll(Player.class)).containsExactly(player(7, 1));
    }

    @Test
    void aMemberThatAHolderTakesCanBeWrittenBackByTheNextModel() {
        store.saveAll(List.of(team(1), team(2), player(7, 1)));

        store.saveAll(List.of(new News(1L, team(2, 7L), null), new News(2L, null, player(7, 1))));

        assertThat(store.findAll(Player.class)).containsExactly(player(7, 1));
    }

    @Test
    void aHolderCanTakeAMemberThatIsNotWrittenYet() {
        store.saveAll(List.of(new News(1L, null, new Player(7L, null)), new News(2L, team(2, 7L), null)));

        assertThat(store.findAll(Player.class)).containsExactly(player(7, 2));
    }

    record Desk(
            Long id,
            @Indexed(unique = true) String user,
            @Version Long version) {}

    record Room(Long id, @Owned Desk desk) {}

    @Test
    void aValueThatWaitsForAUniqueIndexCountsAsStored() {
        store.saveAll(List.of(new Room(1L, new Desk(1L, "ann", null)), new Room(2L, new Desk(2L, "bo", null))));

        store.saveAll(List.of(
                new Room(1L, new Desk(1L, "bo", 0L)),
                new Room(1L, new Desk(1L, "bo", 1L)),
                new Room(2L, new Desk(2L, "ann", 0L))));

        assertThat(store.findAll(Desk.class)).containsExactly(new Desk(1L, "bo", 1L), new Desk(2L, "ann", 1L));
    }

    @Test
    void eachSaveOfAVersionedModelRaisesItsVersion() {
        record Order(Long id, @Version Long version, List<Player> players) {}
        store.saveAll(List.of(new Order(1L, null, null), new Order(1L, 0L, null)));

        assertThat(load(Order.class, 1L).version).isEqualTo(1L);
    }

    record Car(Long id, @MappedBy("car") List<Ref<Driver>> drivers) {}

    record Driver(
            Long id,
            @Indexed(unique = true) String name,
            @Indexed(unique = true) Ref<Car> car) {}

    private static Car carOf(long id, long driver) {
        return new Car(id, List.of(Ref.to(Driver.class, driver)));
    }

    private static Driver driver(long id, String name, long car) {
        return new Driver(id, name, Ref.to(Car.class, car));
    }

    private void saveTwoDrivers() {
        store.saveAll(List.of(new Car(1L, null), new Car(2L, null), driver(1, "ann", 1), driver(2, "bo", 2)));
    }

    @Test
    void holdersSwapMembersWhoseWayBackIsUnique() {
        saveTwoDrivers();

        store.saveAll(List.of(carOf(1, 2), carOf(2, 1)));

        assertThat(store.findAll(Driver.class)).containsExactly(driver(1, "ann", 2), driver(2, "bo", 1));
    }

    @Test
    void aSecondClashOfARowKeepsTheValueThatWaitsSinceItsFirst() {
        saveTwoDrivers();

        store.saveAll(List.of(driver(2, "ann", 2), carOf(1, 2), driver(1, "bo", 2)));

        assertThat(store.findAll(Driver.class)).containsExactly(driver(1, "bo", 2), driver(2, "ann", 1));
    }

    static class Dancer {
        public Long id;

        @Indexed(unique = true)
        public String name;

        @Indexed(unique = true)
        public Dancer partner;
    }

    private static Dancer dancer(long id, String name) {
        Dancer dancer = new Dancer();
        dancer.id = id;
        dancer.name = name;
        return dancer;
    }

    private static Dancer couple(Dancer one, Dancer other) {
        one.partner = other;
        other.partner = one;
        return one;
    }

    @Test
    void aCycleOfNewRowsIsClosedAlthoughTheirValuesClashForAWhile() {
        store.saveAll(List.of(dancer(1, "ann"), dancer(2, "bo")));

        store.saveAll(List.of(couple(dancer(3, "ann"), dancer(4, "bo")), dancer(1, "anna"), dancer(2, "bob")));

        assertThat(column("select name from Dancer order by id")).containsExactly("anna", "bob", "ann", "bo");
        assertThat(column("select partner from Dancer order by id")).containsExactly(null, null, 4L, 3L);
    }

    @Test
    void andIsRefusedIfTheClashStays() {
        store.save(dancer(1, "ann"));

        assertFails(DuplicateKeyException.class, () -> store.save(couple(dancer(3, "ann"), dancer(4, "bo"))), "name");
    }

    record Song(Long id, String name) {}

    record Album(Long id, @Owned List<Song> songs) {}

    @Test
    void anOwnedChildIsWrittenOverWhatACallbackHasJustStored() {
        store.save(new Album(1L, List.of(new Song(1L, "own"))));
        class Meddler implements BeforeSaveCallback<Album> {
            @Override
            public Album onBeforeSave(Album album) {
                engine.execute("update Song set name = 'other'");
                return album;
            }
        }
        reopen(settings.beans(new StaticListableBeanFactory(Map.of("meddler", new Meddler()))));

        store.save(load(Album.class, 1L));

        assertThat(store.findAll(Song.class)).containsExactly(new Song(1L, "own"));
    }
}
