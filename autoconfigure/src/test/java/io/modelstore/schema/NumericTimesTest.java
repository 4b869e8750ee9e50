package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Model;
import io.modelstore.NumericTime;
import io.modelstore.SchemaMismatchException;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.repository.Modifying;
import io.modelstore.repository.Query;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Times that another program's table keeps as numbers. SQLite's own date functions say what is right. */
@SqliteOnly
class NumericTimesTest extends StoreFixture {

    private static final Instant NOON = Instant.parse("2024-03-01T12:00:00Z");

    record Event(Long id, Instant at) {}

    interface Events extends ModelRepository<Event, Long> {
        List<Event> findByAt(Instant at);

        List<Event> findByAtIn(List<Instant> times);

        List<Event> findByAtBetweenOrderByAt(Instant from, Instant to);

        long countByAtBefore(Instant at);

        Window<Event> findFirst1ByOrderByAt(ScrollPosition position);

        @Query("select max(at) from Event where at < :limit")
        Instant latestBefore(Instant limit);

        @Query("select date(at) from Event order by at")
        List<LocalDate> days();

        @Modifying
        @Query("update Event set at = datetime(at, '+1 day')")
        void postpone();

        @Modifying
        @Query("insert into Event (id, at) values (:id, :at)")
        void add(long id, Instant at);
    }

    private Events events(String type, String number) {
        engine.execute("create table Event (id integer primary key, at " + type + ")");
        for (String time : List.of("2024-03-01 12:00:00", "1999-12-31 23:59:59", "2024-03-02 08:30:00")) {
            engine.execute("insert into Event (at) values (" + number.replace("#", "'" + time + "'") + ")");
        }
        return new ModelRepositoryFactory(store).getRepository(Events.class);
    }

    private List<Long> idsWhere(String condition, Object... parameters) {
        return store.table(Event.class).where(condition, parameters).orderBy(Sort.by("id")).list().stream()
                .map(Event::id)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "integer, unixepoch(#)",
        "real, unixepoch(#)",
        "timestamp, unixepoch(#) * 1000",
        "real, julianday(#)",
        "'', julianday(#)"
    })
    void eachUnitIsReadWrittenAndComparedInItsOwnForm(String type, String number) {
        Events events = events(type, number);
        Event first = new Event(1L, NOON);

        assertThat(events.findAll(Sort.by("at"))).extracting(Event::id).containsExactly(2L, 1L, 3L);
        assertThat(events.findByAt(NOON)).containsExactly(first);
        assertThat(events.findByAt(NOON.plusNanos(1000))).isEmpty();
        assertThat(events.findByAtIn(List.of(NOON, Instant.EPOCH))).containsExactly(first);
        assertThat(events.findByAtBetweenOrderByAt(NOON, Instant.MAX)).hasSize(2);
        assertThat(events.countByAtBefore(NOON)).isEqualTo(1);
        assertThat(events.countByAtBefore(NOON.plusNanos(1000))).isEqualTo(2);
        Window<Event> window = events.findFirst1ByOrderByAt(ScrollPosition.keyset());
        assertThat(events.findFirst1ByOrderByAt(window.positionAt(0))).containsExactly(first);
        assertThat(idsWhere("at = ?", NOON.atOffset(ZoneOffset.ofHours(2)))).containsExactly(1L);
        assertThat(idsWhere("at >= '2024' and at < ?", "2024-03-02")).containsExactly(1L);
        assertThat(idsWhere("at > datetime(?, '+1 hour')", NOON)).containsExactly(3L);
        assertThat(idsWhere("strftime('%Y', at) = '1999'")).containsExactly(2L);
        assertThat(idsWhere("coalesce(at, ?) = " + number.replace("#", "'2024-03-01 12:00'"), NOON))
                .containsExactly(1L);
        assertThat(events.latestBefore(NOON.plusSeconds(1))).isEqualTo(NOON);
        assertThat(events.days()).startsWith(LocalDate.of(1999, 12, 31));

        events.save(new Event(4L, NOON.plusSeconds(61)));
        events.add(5, NOON.plusSeconds(61));
        events.postpone();

        assertThat(column("select id from Event where at = " + number.replace("#", "'2024-03-02 12:01:01'")))
                .containsExactly(4L, 5L);
    }

    record Room(Long id) {}

    interface Rooms extends ModelRepository<Room, Long> {
        @Query("select Room.* from Room join Event on Event.id = Room.id where at < :limit")
        List<Room> usedBefore(Instant limit);
    }

    @Test
    void theTableOfAnotherModelIsComparedByTimeToo() {
        events("integer", "unixepoch(#)");
        store.saveAll(List.of(new Room(1L), new Room(2L)));

        assertThat(new ModelRepositoryFactory(store).getRepository(Rooms.class).usedBefore(NOON))
                .containsExactly(new Room(2L));
        assertThat(store.table(Room.class)
                        .where("id in (select id from Event where at = ?)", NOON)
                        .list())
                .containsExactly(new Room(1L));
    }

    @Test
    void aComparisonUsesTheColumnsIndex() {
        events("integer", "unixepoch(#)");
        engine.execute("create index by_time on Event (at)");

        String sql =
                statementsOf(() -> store.table(Event.class)
                                .where("at > datetime('now', '-1 day')")
                                .list())
                        .stream()
                        .filter(statement -> statement.contains("datetime("))
                        .findFirst()
                        .orElseThrow();

        assertThat(engine.query("explain query plan " + sql).toString()).contains("SEARCH", "by_time");
    }

    @Test
    void whatTheNumbersCannotHoldIsRefused() {
        @Model(table = "Zoned")
        record Zoned(Long id, Optional<OffsetDateTime> at) {}
        Events events = events("integer", "unixepoch(#)");
        engine.execute("create table Zoned (id integer primary key, at integer default (unixepoch()))");
        OffsetDateTime elsewhere = NOON.atOffset(ZoneOffset.ofHours(1));

        assertRefused(new Event(1L, NOON.plusMillis(1)), "Event.at", "whole seconds");
        assertRefused(new Event(1L, Instant.parse("9999-01-01T00:00:00Z")), "Event.at", "@NumericTime");
        assertRefused(new Event(1L, Instant.MAX), "Event.at");
        assertRefused(new Zoned(1L, Optional.of(elsewhere)), "Zoned.at", "no zone or offset");
        assertFails(InvalidDataAccessApiUsageException.class, () -> events.add(9, NOON.plusMillis(1)), "whole seconds");
        assertFails(DataAccessException.class, () -> idsWhere("at > 'soon'"), "does not fit");
        assertComesBackEqual(new Zoned(1L, Optional.of(NOON.atOffset(ZoneOffset.UTC))));
    }

    @Test
    void secondsWithAFractionKeepTheirMicroseconds() {
        Events events = events("real", "unixepoch(#) + 0.25");

        assertThat(load(Event.class, 1).at).isEqualTo(NOON.plusMillis(250));
        for (int micros = 1; micros < 1_000_000; micros += 49_999) {
            Event event = events.save(new Event(1L, NOON.plusNanos(micros * 1000L)));
            assertThat(events.findByAt(event.at)).containsExactly(event);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'(1709294400), (1709294400000)', do not show one unit",
        "'(0), (19783)', do not show one unit",
        "(1709294400000000), do not show one unit",
        "'(1709294400), (''2024-03-01'')', both as text and as numbers"
    })
    void valuesThatShowNoSingleUnitStop(String rows, String words) {
        engine.execute("create table Event (id integer primary key, at integer)");
        engine.execute("insert into Event (at) values " + rows);

        assertFails(SchemaMismatchException.class, () -> store.findAll(Event.class), "Event.at", words);
        assertFails(SchemaMismatchException.class, () -> store.save(new Event(9L, NOON)), words);
    }

    @Test
    void aValueOfAnotherUnitInTheMiddleOfALargeTableIsNotMisread() {
        engine.execute("create table Event (id integer primary key, at integer)");
        engine.execute("with recursive n (i) as (select 1 union all select i + 1 from n where i < 2000)"
                + " insert into Event select i, iif(i = 1000, 1709294400000, 1709294400) from n");

        assertThat(load(Event.class, 1).at).isEqualTo(NOON);
        assertFails(DataRetrievalFailureException.class, () -> load(Event.class, 1000), "another unit");
    }

    @Test
    void anEmptyColumnOfNumbersTakesNoTimeUntilItsUnitShows() {
        engine.execute("create table Event (id integer primary key, at integer)");

        assertThat(idsWhere("at > ?", NOON)).isEmpty();
        assertRefused(new Event(1L, NOON), "Event.at", "@NumericTime");

        engine.execute("insert into Event values (1, 1709294400000)");
        store.save(new Event(2L, NOON.plusMillis(1)));
        assertThat(column("select at from Event")).containsExactly(1709294400000L, 1709294400001L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "integer default (strftime('%s', 'now'))|1709294400",
                "timestamp default (cast(unixepoch('subsec') * 1000 as integer))|1709294400000",
                "real default (julianday('now'))|2460371.0",
                "timestamp|2024-03-01 12:00:00"
            })
    void theDeclarationOfAnEmptyColumnShowsItsForm(String declaration, String stored) {
        engine.execute("create table Event (id integer primary key, at " + declaration + ")");

        assertComesBackEqual(new Event(1L, NOON));
        assertThat(value("select at from Event")).hasToString(stored);
    }

    // The example in docs/schema-changes.md.
    record Visit(
            Long id,
            @NumericTime(NumericTime.Unit.SECONDS) Instant booked,

            @NumericTime(value = NumericTime.Unit.MILLISECONDS, zone = "Europe/Berlin")
            LocalDate day) {}

    @Test
    void anAnnotationNamesTheUnitAndTheZone() {
        engine.execute("create table Visit (id integer primary key, booked integer, day integer)");

        assertComesBackEqual(new Visit(1L, Instant.ofEpochSecond(5), LocalDate.of(1970, 2, 1)));
        assertThat(value("select booked || ' ' || datetime(day / 1000, 'unixepoch') from Visit"))
                .isEqualTo("5 1970-01-31 23:00:00");
        assertThat(store.table(Visit.class)
                        .where("day = '1970-02-01' and date(day) = '1970-02-01' and day > booked")
                        .count())
                .isEqualTo(1);
    }

    @Test
    void localTypesAreNotReadInAZoneThatIsOnlyGuessed() {
        record Day(Long id, LocalDate at) {}
        record Moment(Long id, LocalDateTime at) {}
        database.executeScript("""
                create table Day (id integer primary key, at integer);
                insert into Day values (1, unixepoch('2024-03-01')), (2, unixepoch('2024-02-29 23:00'));
                create table Moment (id integer primary key, at integer);
                insert into Moment values (1, unixepoch('2024-03-01 12:00'))""");

        assertThat(load(Day.class, 1).at).isEqualTo(LocalDate.of(2024, 3, 1));
        assertFails(DataRetrievalFailureException.class, () -> load(Day.class, 2), "no midnight", "@NumericTime");

        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
        try {
            assertThat(load(Moment.class, 1).at).isEqualTo(LocalDateTime.of(2024, 3, 1, 12, 0));
            reopen(StoreSettings.defaults().strict(true));
            assertFails(InvalidDataAccessApiUsageException.class, () -> load(Moment.class, 1), "in which zone");
        } finally {
            TimeZone.setDefault(before);
        }
    }
}
