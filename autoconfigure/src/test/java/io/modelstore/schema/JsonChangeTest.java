package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonTypeName;
import io.modelstore.Model;
import io.modelstore.SchemaMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Changes to subtypes, keys, times and members, most of them inside JSON. */
class JsonChangeTest extends SchemaFixture {

    sealed interface Move {
        record Credit(int amount) implements Move {}

        record Debit(int amount) implements Move {}
    }

    sealed interface Fewer {
        record Credit(int amount) implements Fewer {}

        record Charge(int amount) implements Fewer {}
    }

    sealed interface Named {
        @JsonTypeName("Debit")
        record Charge(int amount) implements Named {}
    }

    record Moves(long id, Move last, Map<String, List<Move>> all) {}

    record Credits(long id, Move.Credit last, Map<String, List<Move.Credit>> all) {}

    @Test
    void aSubtypeNeverReadsAsAnother() {
        record Removed(long id, Fewer last, Map<String, List<Fewer>> all) {}
        record Kept(long id, Named last, Map<String, List<Named>> all) {}
        release(Moves.class).save(new Moves(1, new Move.Debit(50), null));
        assertStops(Credits.class, "id 1", "subtype Debit");
        assertStops(Removed.class, "@JsonTypeName(\"Debit\")");

        release(Moves.class).save(new Moves(1, null, Map.of("a", List.of(new Move.Debit(50)))));
        assertStops(Credits.class, "subtype Debit");
        assertThat(release(Kept.class).findAll())
                .containsExactly(new Kept(1, null, Map.of("a", List.of(new Named.Charge(50)))));
    }

    @Test
    void aPropertyNarrowsToTheSubtypeThatItHoldsAndWidensAgain() {
        record Debits(long id, Move.Debit last, Map<String, List<Move.Debit>> all) {}
        Move.Credit credit = new Move.Credit(5);
        Moves moves = new Moves(1, credit, Map.of("a", List.of(credit)));
        release(Moves.class).save(moves);

        assertThat(release(Credits.class).findAll())
                .containsExactly(new Credits(1, credit, Map.of("a", List.of(credit))));
        assertStops(Debits.class, "subtype Credit");
        assertThat(release(Moves.class).findAll()).containsExactly(moves);
    }

    record TextKeys(long id, Map<String, Integer> value) {}

    record IntKeys(long id, Map<Integer, Integer> value) {}

    record UuidKeys(long id, Map<UUID, Integer> value) {}

    record InstantKeys(long id, Map<Instant, Integer> value) {}

    record Cell(int row, int col) {}

    record CellKeys(long id, Map<Cell, Integer> value) {}

    record Row(int row) {}

    record RowKeys(long id, Map<Row, Integer> value) {}

    record Texts(long id, String value) {}

    record Instants(long id, Instant value) {}

    record Offsets(long id, OffsetDateTime value) {}

    record Zoned(long id, ZonedDateTime value) {}

    record Dates(long id, Date value) {}

    record TextLists(long id, List<String> value) {}

    record InstantSets(long id, Set<Instant> value) {}

    record Untyped(long id, Object value) {}

    record Ints(long id, Integer value) {}

    record Flags(long id, Boolean value) {}

    record Rows(long id, Row value) {}

    record CellSets(long id, Set<Cell> value) {}

    record RowSets(long id, Set<Row> value) {}

    static Stream<Arguments> guessesAndLosses() {
        String local = "2024-03-01 12:00:00";
        return Stream.of(
                Arguments.of(new TextKeys(7, Map.of("01", 1, "1", 2)), IntKeys.class),
                Arguments.of(new TextKeys(7, Map.of("01", 1)), IntKeys.class),
                Arguments.of(new TextKeys(7, Map.of("one", 1)), IntKeys.class),
                Arguments.of(new TextKeys(7, Map.of("1-1-1-1-1", 1)), UuidKeys.class),
                Arguments.of(new TextKeys(7, Map.of(local, 1)), InstantKeys.class),
                Arguments.of(
                        new TextKeys(7, Map.of("2024-03-01T12:00Z", 1, "2024-03-01T13:00+01:00", 2)),
                        InstantKeys.class),
                Arguments.of(new CellKeys(7, Map.of(new Cell(1, 2), 1)), RowKeys.class),
                Arguments.of(new CellSets(7, Set.of(new Cell(1, 2), new Cell(1, 3))), RowSets.class),
                Arguments.of(new Texts(7, local), Instants.class),
                Arguments.of(new Texts(7, local), Offsets.class),
                Arguments.of(new Texts(7, local), Dates.class),
                Arguments.of(new Texts(7, "2024-03-01"), Instants.class),
                Arguments.of(new Texts(7, "2024-03-01T12:00[Europe/Oslo]"), Zoned.class),
                Arguments.of(new TextLists(7, List.of(local)), InstantSets.class),
                Arguments.of(new Untyped(7, local), Instants.class),
                Arguments.of(new Untyped(7, "007"), Ints.class),
                Arguments.of(new Instants(7, Instant.ofEpochSecond(1, 1)), Dates.class),
                Arguments.of(new Texts(7, "01"), Flags.class),
                Arguments.of(new Ints(7, 5), Rows.class));
    }

    @ParameterizedTest
    @MethodSource("guessesAndLosses")
    @SuppressWarnings("unchecked")
    void aConversionThatWouldGuessOrLoseStops(Object model, Class<?> next) {
        release((Class<Object>) model.getClass()).save(model);

        assertStops(next, ".value", "id 7", "would not survive");
    }

    static Stream<Arguments> clearConversions() {
        Instant noon = Instant.parse("2024-03-01T12:00:00Z");
        return Stream.of(
                Arguments.of(new TextKeys(7, Map.of("1", 1, "-2", 2)), new IntKeys(7, Map.of(1, 1, -2, 2))),
                Arguments.of(new IntKeys(7, Map.of(1, 1)), new TextKeys(7, Map.of("1", 1))),
                Arguments.of(new TextKeys(7, Map.of("2024-03-01T12:00Z", 1)), new InstantKeys(7, Map.of(noon, 1))),
                Arguments.of(new RowKeys(7, Map.of(new Row(1), 1)), new CellKeys(7, Map.of(new Cell(1, 0), 1))),
                Arguments.of(new Texts(7, "2024-03-01 13:00:00+01:00"), new Instants(7, noon)),
                Arguments.of(new Instants(7, noon), new Dates(7, Date.from(noon))),
                Arguments.of(new Untyped(7, 5L), new Texts(7, "5")));
    }

    @ParameterizedTest
    @MethodSource("clearConversions")
    @SuppressWarnings("unchecked")
    void aConversionThatIsClearIsMade(Object model, Object expected) {
        release((Class<Object>) model.getClass()).save(model);

        assertThat(release((Class<Object>) expected.getClass()).findAll()).containsExactly(expected);
    }

    @Test
    void timesWithoutAZoneInAColumnOfAnotherProgramAreUtcUnlessStrict() {
        record Bare(long id) {}
        release(Bare.class).save(new Bare(1));
        engine.execute("alter table \"T\" add column value text");
        engine.execute("update \"T\" set value = '2024-03-01 12:00:00'");

        settings = settings.strict(true);
        assertStops(Instants.class, "no zone", "UTC");
        settings = settings.strict(false);
        assertThat(release(Instants.class).findAll())
                .containsExactly(new Instants(1, Instant.parse("2024-03-01T12:00:00Z")));
    }

    record Both(String name, String fullName) {}

    record Joined(@JsonAlias("name") String fullName) {}

    record WithBoth(long id, List<Both> people) {}

    record WithJoined(long id, List<Joined> people) {}

    @Test
    void anAliasOntoAMemberThatExistsTooTakesTheOneValueOrStops() {
        release(WithBoth.class).save(new WithBoth(1, List.of(new Both("Al", "Alan"))));
        assertStops(WithJoined.class, "[fullName, name]", "@JsonAlias");

        release(WithBoth.class)
                .save(new WithBoth(1, List.of(new Both("Al", null), new Both(null, "Bo"), new Both("Cy", "Cy"))));
        assertThat(release(WithJoined.class)
                        .where("people -> 0 ->> 'fullName' = 'Al'")
                        .list())
                .containsExactly(new WithJoined(1, List.of(new Joined("Al"), new Joined("Bo"), new Joined("Cy"))));
    }

    @Test
    void anAliasNeverBringsBackAStaleMember() {
        record Name(String name) {}
        record WithName(long id, List<Name> people) {}
        record Shifted(String name, @JsonAlias("name") String fullName) {}
        record WithShifted(long id, List<Shifted> people) {}
        release(WithBoth.class).save(new WithBoth(1, List.of(new Both("current", "stale"))));
        release(WithName.class).findAll();

        assertStops(WithJoined.class, "different values");
        assertStops(WithShifted.class, "both a property and an alias");
    }

    @Test
    void aRemovedMemberStaysThroughConversionsAndIsConvertedWhenItReturns() {
        enum Old {
            @JsonAlias("NO")
            NB
        }
        enum Older {
            NO
        }
        record Full(int size, Old lang) {}
        record Small(String size) {}
        record Wider(String size, int zoom) {}
        record Again(String size, int zoom, Older lang) {}
        record First(long id, Full prefs) {}
        record Second(long id, Small prefs) {}
        record Third(long id, List<Wider> prefs) {}
        record Fourth(long id, List<Again> prefs) {}
        release(First.class).save(new First(1, new Full(3, Old.NB)));

        release(Second.class).findAll();
        release(Third.class).findAll();
        String settled = dump();
        release(Third.class).findAll();

        assertThat(dump()).isEqualTo(settled);
        assertThat(release(Fourth.class).findAll())
                .containsExactly(new Fourth(1, List.of(new Again("3", 0, Older.NO))));
    }

    @Test
    void jsonWithAMemberThatATableCouldNotKeepStaysJson() {
        record Plain(String name, String fax) {}
        @Model(retired = "fax")
        record Office(Long id, String name) {}
        record Before(long id, Plain office) {}
        record After(long id, Office office) {}
        release(Before.class).save(new Before(1, new Plain("Oslo", "123")));

        assertStops(After.class, "[fax]");
    }

    @Test
    @SqliteOnly
    void aRecordWithoutDetailsOpensInEveryModeAndRewritesNothing() {
        record Inner(DayOfWeek day, char[] code, Move.Credit credit, Map<BigDecimal, Date> rates) {}
        record Old(long id, DayOfWeek day, Inner inner, Map<Cell, Map<LocalDate, Map<Double, DayOfWeek>>> keys) {}
        Old old = new Old(
                1,
                DayOfWeek.MONDAY,
                new Inner(
                        DayOfWeek.FRIDAY,
                        new char[] {'a'},
                        new Move.Credit(1),
                        Map.of(new BigDecimal("1E-7"), new Date(5))),
                Map.of(new Cell(1, 2), Map.of(LocalDate.EPOCH, Map.of(1e10, DayOfWeek.SUNDAY))));
        release(Old.class).save(old);
        engine.execute("update \"T\" set \"inner\" = replace(\"inner\", ',\"', ', \"')");
        List<Map<String, Object>> rows = engine.query("select * from \"T\"");
        forgetDetails();

        try (Database readOnly =
                Database.open(file(), ConnectionSettings.defaults().readOnly(true))) {
            assertThat(new SqliteModelStore(readOnly).table("T", Old.class).count())
                    .isEqualTo(1);
        }
        for (SchemaMode mode : List.of(SchemaMode.VALIDATE, SchemaMode.UPDATE)) {
            settings = settings.schema(mode);
            assertThat(release(Old.class).findAll())
                    .usingRecursiveFieldByFieldElementComparator()
                    .containsExactly(old);
        }
        assertThat(engine.query("select * from \"T\"")).isEqualTo(rows);
        assertThat(copies()).isEmpty();
    }
}
