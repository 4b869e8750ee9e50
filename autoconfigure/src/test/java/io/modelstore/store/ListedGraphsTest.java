package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Ref;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.data.domain.Sort;

/** A query reads each table once where it can, which must give what a load of each model by itself gives. */
class ListedGraphsTest extends StoreFixture {

    /** SQLite loads fewer results as it does single models. */
    private static final int MANY = 40;

    record Town(String id, int people) {}

    record Place(String hall, int seat) {}

    record Seat(Place id, Town town) {}

    record Guide(long id, Guide teacher, Town home) {}

    record Stop(long id, Town town) {}

    /** Towns lie on three levels. */
    record Trip(long id, Town start, List<Stop> stops, Set<Seat> seats, Optional<Town> end, List<Ref<Town>> nearby) {}

    record Tour(long id, Stop first, Guide guide) {}

    record Atlas(long id, Map<String, Town> capitals) {}

    record Shelf(long id, Stop nearest, Atlas atlas) {}

    record Day(LocalDate id, String weather) {}

    record Ticket(UUID id) {}

    record Visit(long id, Town town, Day day, Ticket ticket, Seat seat) {}

    static class Part {
        public long id;
        public String name;
    }

    static class Machine {
        public long id;
        public Part motor;
        public List<Part> spares = new ArrayList<>();
    }

    private static Town town(long number) {
        return new Town("town " + number % 7, (int) (number % 7));
    }

    private static Trip trip(long id) {
        List<Stop> stops = Arrays.asList(new Stop(id + 1, town(id + 1)), null, new Stop(id, town(id)));
        return new Trip(
                id,
                id % 5 == 0 ? null : town(id),
                id % 4 == 0 ? null : id % 4 == 1 ? List.of() : stops,
                Set.of(new Seat(new Place("hall", (int) id), town(id + 2))),
                Optional.of(town(id + 3)).filter(town -> id % 2 == 0),
                List.of(Ref.to(Town.class, town(id + 2).id())));
    }

    private static List<Trip> trips(int count) {
        return LongStream.rangeClosed(1, count).mapToObj(id -> trip(id)).toList();
    }

    private static Machine machine(long id) {
        Machine machine = new Machine();
        machine.id = id;
        machine.motor = part(id);
        machine.spares.add(part(100 + id));
        return machine;
    }

    private static Part part(long id) {
        Part part = new Part();
        part.id = id;
        part.name = "as built";
        return part;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 8, 300})
    void everyKindOfHolderComesBackEqual(int count) {
        List<Trip> trips = trips(count);
        store.saveAll(trips);

        assertThat(store.findAll(Trip.class)).isEqualTo(trips);
        assertThat(store.table(Trip.class).where("id % 3 = 1").list())
                .isEqualTo(trips.stream().filter(trip -> trip.id() % 3 == 1).toList());
    }

    @Test
    void keysOfAnyTypeShareALevel() {
        List<Visit> visits = new ArrayList<>();
        for (int id = 1; id <= MANY; id++) {
            Day day = new Day(LocalDate.of(500 * id - 4000, 2, 1), "fair");
            visits.add(new Visit(id, town(id), day, new Ticket(new UUID(1, id)), new Seat(new Place("?;", id), null)));
        }
        store.saveAll(visits);

        assertThat(store.findAll(Visit.class)).isEqualTo(visits);
        assertThat(store.findById(Visit.class, 1L)).contains(visits.get(0));
    }

    @Test
    void aTableOnSeveralLevelsIsReadOnceAndGivesOneObjectForAnId() {
        store.saveAll(trips(MANY));
        store.findAll(Trip.class);
        List<Trip> trips = new ArrayList<>();

        List<String> statements = statementsOf(() -> trips.addAll(store.findAll(Trip.class)));

        assertThat(statements).filteredOn(sql -> sql.contains("\"Town\" AS")).hasSize(1);
        assertThat(trips.get(2).start()).isSameAs(trips.get(1).stops().get(0).town());
    }

    @Test
    void aChainBelowSharesItsModelsWithTheRest() {
        Guide guide = new Guide(2, new Guide(1, null, town(1)), town(2));
        List<Tour> tours = List.of(new Tour(1, new Stop(1, town(1)), guide), new Tour(2, null, guide.teacher()));
        store.saveAll(tours);

        List<Tour> loaded = store.findAll(Tour.class);

        assertThat(loaded).isEqualTo(tours);
        assertThat(loaded.get(1).guide()).isSameAs(loaded.get(0).guide().teacher());
        assertThat(loaded.get(1).guide().home()).isSameAs(loaded.get(0).first().town());
    }

    @Test
    void aMapBelowSharesItsModelsWithTheRest() {
        Shelf shelf = new Shelf(1, new Stop(1, town(1)), new Atlas(1, Map.of("north", town(1))));
        store.save(shelf);

        List<Shelf> loaded = store.findAll(Shelf.class);

        assertThat(loaded).containsExactly(shelf);
        assertThat(loaded.get(0).atlas().capitals().get("north"))
                .isSameAs(loaded.get(0).nearest().town());

        reopen(settings.maxDepth(2));
        assertFails(DataRetrievalFailureException.class, () -> store.findAll(Shelf.class), "deeper than 2");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 600})
    void aChainOfTheQueriedTableAddsNoResults(int length) {
        reopen(settings.maxDepth(1000));
        Guide last = null;
        for (long id = length; id >= 1; id--) {
            last = new Guide(id, last, town(id));
        }
        store.save(last);

        List<Guide> loaded =
                store.table(Guide.class).where("id <= 2").orderBy(Sort.by("id")).list();

        assertThat(loaded).extracting(Guide::id).containsExactly(1L, 2L);
        assertThat(loaded.get(0).teacher()).isSameAs(loaded.get(1));
        assertThat(Stream.iterate(loaded.get(0), Objects::nonNull, Guide::teacher))
                .hasSize(length);
    }

    @Test
    void aCycleOfRecordsThatOtherSqlHasMadeIsNamed() {
        store.save(new Guide(2, new Guide(1, null, null), null));
        engine.execute("update \"Guide\" set teacher = 2 where id = 1");

        assertFails(DataRetrievalFailureException.class, () -> store.findAll(Guide.class), "Guide 1", "Guide 2");
    }

    @Test
    void theDepthCountsFromTheRootExactly() {
        Tour tour = new Tour(1, new Stop(1, null), new Guide(3, new Guide(2, new Guide(1, null, null), null), null));
        store.save(tour);

        reopen(settings.maxDepth(4));
        assertThat(store.findAll(Tour.class)).containsExactly(tour);

        reopen(settings.maxDepth(3));
        assertFails(DataRetrievalFailureException.class, () -> store.findAll(Tour.class), "deeper than 3", "Tour 1");
    }

    @Test
    void aStaleCopyWritesOnlyWhatWasEdited() {
        store.saveAll(
                LongStream.rangeClosed(1, MANY).mapToObj(id -> machine(id)).toList());
        List<Machine> stale = store.findAll(Machine.class);
        store.table(Part.class).query().update(Map.of("name", "newer"));

        stale.get(0).spares.get(0).name = "edited";
        store.saveAll(stale);

        assertThat(store.findAll(Part.class))
                .filteredOn(part -> !part.name.equals("newer"))
                .extracting(part -> part.id + " " + part.name)
                .containsExactly("101 edited");
    }

    @SqliteOnly
    @ParameterizedTest
    @ValueSource(strings = {"Stop", "Town", "Seat"})
    void aRowThatIsGoneIsNamed(String table) throws SQLException {
        store.saveAll(trips(MANY));
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + file());
                Statement statement = other.createStatement()) {
            statement.execute("delete from " + table);
        }

        assertFails(
                DataRetrievalFailureException.class,
                () -> store.findAll(Trip.class),
                "not in table " + table,
                "foreign keys off");
    }
}
