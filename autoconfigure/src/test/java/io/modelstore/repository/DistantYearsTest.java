package io.modelstore.repository;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.StoreFixture;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;

/** Years before 1 and after 9999, as far as every engine holds them. */
class DistantYearsTest extends StoreFixture {

    /** In their order, from the first moment that PostgreSQL holds to the last. */
    private static final List<LocalDateTime> TIMES = Stream.of(
                    "-4713-11-24T00:00",
                    "-0043-03-15T11:00:00.000000001",
                    "-0004-02-29T12:00:00.123456789",
                    "-0001-12-31T23:59:59.999999999",
                    "0000-02-29T12:00",
                    "0001-01-01T00:00",
                    "9999-12-31T23:59:59.999999999",
                    "+10000-01-01T00:00",
                    "+294276-12-31T23:59:59.999999999")
            .map(LocalDateTime::parse)
            .toList();

    record Detail(LocalDate day, Instant at) {}

    record Event(
            long id,
            @Indexed LocalDate day,
            LocalDateTime local,
            Instant at,
            OffsetDateTime offset,
            ZonedDateTime zoned,
            Date old,
            Detail detail) {}

    record Moment(LocalDate day, LocalDateTime local, ZonedDateTime zoned) {}

    interface Events extends ModelRepository<Event, Long> {
        List<Event> findByDayAndLocalAndAtAndZonedAndOld(
                LocalDate day, LocalDateTime local, Instant at, ZonedDateTime zoned, Date old);

        long countByAtBeforeAndDayBefore(Instant at, LocalDate day);

        long countByDetailDayBeforeAndDetailAtBefore(LocalDate day, Instant at);

        long countByDayInAndAtIn(Collection<LocalDate> days, Collection<Instant> instants);

        Moment findMomentById(long id);

        Window<Event> findFirst2By(ScrollPosition position, Sort sort);

        @Query("select at from Event where day = :day and local = :local")
        Instant instantOf(LocalDate day, LocalDateTime local);

        @Query("select local from Event where day in (:days) order by day")
        List<LocalDateTime> timesOf(List<LocalDate> days);
    }

    private static Event event(LocalDateTime time) {
        Instant at = time.toInstant(ZoneOffset.UTC);
        return new Event(
                TIMES.size() - TIMES.indexOf(time),
                time.toLocalDate(),
                time,
                at,
                at.atOffset(ZoneOffset.ofHours(-5)),
                at.atZone(ZoneId.of("Europe/Rome")),
                Date.from(at),
                new Detail(time.toLocalDate(), at));
    }

    private final List<Event> all = TIMES.stream().map(DistantYearsTest::event).toList();

    private Events events() {
        store.saveAll(all);
        return new ModelRepositoryFactory(store).getRepository(Events.class);
    }

    @Test
    void eachComesBackEqual() {
        all.forEach(store::save);

        // A driver may change to a binary form once a statement has run a few times.
        for (int read = 0; read < 8; read++) {
            assertThat(store.findAll(Event.class)).containsExactlyInAnyOrderElementsOf(all);
        }
    }

    @Test
    void queriesFindAndReadThem() {
        Events events = events();

        for (Event one : all) {
            assertThat(events.findByDayAndLocalAndAtAndZonedAndOld(one.day, one.local, one.at, one.zoned, one.old))
                    .containsExactly(one);
            assertThat(events.countByAtBeforeAndDayBefore(one.at, one.day)).isEqualTo(all.indexOf(one));
            assertThat(events.countByDetailDayBeforeAndDetailAtBefore(one.day, one.at))
                    .isEqualTo(all.indexOf(one));
            assertThat(events.findMomentById(one.id)).isEqualTo(new Moment(one.day, one.local, one.zoned));
            assertThat(events.instantOf(one.day, one.local)).isEqualTo(one.at);
        }
        List<LocalDate> days = all.stream().map(Event::day).toList();
        assertThat(events.countByDayInAndAtIn(days, all.stream().map(Event::at).toList()))
                .isEqualTo(all.size());
        assertThat(events.timesOf(days)).isEqualTo(TIMES);
    }

    @Test
    void sortsAndScrollsKeepTheirOrder() {
        Events events = events();

        for (String property : List.of("day", "local", "at", "offset", "zoned", "old", "detail.day", "detail.at")) {
            Sort sort = Sort.by(property);
            Window<Event> window = events.findFirst2By(ScrollPosition.keyset(), sort);
            List<Event> seen = new ArrayList<>(window.getContent());
            while (window.hasNext()) {
                window = events.findFirst2By(window.positionAt(window.size() - 1), sort);
                seen.addAll(window.getContent());
            }
            assertThat(seen).as(property).isEqualTo(all);
        }
    }

    record Day(LocalDate id, String name) {}

    record Slot(LocalDate day, String room) {}

    record Booking(Slot id, List<Day> days) {}

    record Plan(String id, Day day, Booking booking, Map<LocalDate, Booking> byDay) {}

    interface Plans extends ModelRepository<Plan, String> {
        List<Plan> findByDayAndBooking(Day day, Booking booking);
    }

    @Test
    void aDateInAnIdMayHaveAnyOfThem() {
        List<LocalDate> dates = new ArrayList<>(List.of(LocalDate.MIN, LocalDate.MAX, LocalDate.of(5_874_897, 12, 31)));
        TIMES.forEach(time -> dates.add(time.toLocalDate()));
        Plans plans = new ModelRepositoryFactory(store).getRepository(Plans.class);
        for (LocalDate date : dates) {
            Day day = new Day(date, "day");
            // Text that looks like the stored form of such a date stays text.
            Booking booking = new Booking(new Slot(date, "0000-02-29"), List.of(day));
            Plan plan = new Plan("0000-01-" + (10 + dates.indexOf(date)), day, booking, Map.of(date, booking));

            store.save(plan);

            assertThat(load(Plan.class, plan.id())).isEqualTo(plan);
            assertThat(load(Day.class, date)).isEqualTo(day);
            assertThat(load(Booking.class, booking.id())).isEqualTo(booking);
            assertThat(plans.findByDayAndBooking(day, booking)).containsExactly(plan);
            store.inTransaction(() -> store.save(new Day(load(Day.class, date).id(), "renamed")));
        }

        try (Stream<Day> days = store.table(Day.class).query().stream()) {
            assertThat(days.toList()).hasSameSizeAs(dates).allMatch(day -> day.name.equals("renamed"));
        }
        plans.deleteAll();
        for (LocalDate date : dates) {
            store.table(Booking.class).deleteById(new Slot(date, "0000-02-29"));
            store.table(Day.class).deleteById(date);
        }
        assertThat(store.findAll(Day.class)).isEmpty();
    }
}
