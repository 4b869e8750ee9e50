package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.Inline;
import io.modelstore.Ref;
import io.modelstore.database.Transform;
import io.modelstore.testing.SqliteOnly;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.data.annotation.Id;

class TypeChangeTest extends SchemaFixture {

    record Ints(long id, int value) {}

    record Longs(long id, Long value) {}

    record Texts(long id, String value) {}

    record Decimals(long id, BigDecimal value) {}

    record Lists(long id, List<String> value) {}

    @Test
    void valuesThatSurviveAreConverted() {
        release(Ints.class).saveAll(List.of(new Ints(1, 10), new Ints(2, -9)));
        engine.execute("create index mine on \"T\" (value)");

        assertThat(release(Longs.class).findAll()).containsExactly(new Longs(1, 10L), new Longs(2, -9L));
        assertThat(copies()).as("nothing was rewritten").isEmpty();
        assertThat(release(Decimals.class).where("value > 9").list()).containsExactly(new Decimals(1, BigDecimal.TEN));
        assertThat(release(Texts.class).where("value = ?", "10").list()).containsExactly(new Texts(1, "10"));
        assertThat(indexesOf("T")).containsOnlyKeys("mine");

        // PostgreSQL has no plain index for JSON.
        engine.execute("drop index mine");
        assertThat(release(Lists.class).findAll())
                .containsExactly(new Lists(1, List.of("10")), new Lists(2, List.of("-9")));
        assertThat(release(Ints.class).where("value < 0").list()).containsExactly(new Ints(2, -9));
    }

    @Test
    @SqliteOnly
    void eachRewriteKeepsACopyAndNeverOverAnEarlierOne() {
        release(Ints.class).save(new Ints(1, 10));
        release(Texts.class).findAll();
        release(Lists.class).findAll();

        assertThat(copies()).containsExactly("test_before-migration(1).db", "test_before-migration.db");
        store.loadFrom(folder.resolve("test_before-migration.db"));
        assertThat(value("select value from T")).isEqualTo(10L);
    }

    record Seat(String row, int number) {}

    record SeatTexts(@Id Seat id, String value) {}

    record SeatInts(@Id Seat id, int value) {}

    @Test
    void aValueThatWouldBeLostIsNamedByEachPartOfItsId() {
        release(SeatTexts.class).save(new SeatTexts(new Seat("A\"1", 7), "007"));

        assertStops(SeatInts.class, "id \"A\\\"1\",7, would not survive");
    }

    record Reals(long id, double value) {}

    record Days(long id, LocalDate value) {}

    record Times(long id, LocalDateTime value) {}

    record Instants(long id, Instant value) {}

    static Stream<Arguments> losses() {
        return Stream.of(
                Arguments.of(new Texts(7, "007"), Ints.class),
                Arguments.of(new Texts(7, "seven"), Longs.class),
                Arguments.of(new Longs(7, 1L << 40), Ints.class),
                Arguments.of(new Longs(7, null), Ints.class),
                Arguments.of(new Longs(7, (1L << 53) + 1), Reals.class),
                Arguments.of(new Reals(7, 1.5), Longs.class),
                Arguments.of(new Decimals(7, new BigDecimal("0.12345678901234567890")), Reals.class),
                Arguments.of(new Lists(7, List.of("a", "b")), Texts.class),
                Arguments.of(new Times(7, LocalDateTime.of(2024, 1, 1, 9, 0)), Days.class),
                Arguments.of(new Times(7, LocalDateTime.of(2024, 1, 1, 9, 0)), Instants.class));
    }

    @ParameterizedTest
    @MethodSource("losses")
    @SuppressWarnings("unchecked")
    void aValueThatWouldNotSurviveStopsTheChange(Object model, Class<?> next) {
        release((Class<Object>) model.getClass()).save(model);

        assertStops(next, ".value", "id 7", "would not survive", "Migration");
    }

    enum OldColour {
        RED,
        GRAY
    }

    enum NewColour {
        RED,
        @JsonAlias("GRAY")
        GREY
    }

    @Test
    void datesEnumsAndJsonMembers() {
        record OldSize(int width, String unit) {}
        record NewSize(String width, List<String> unit) {}
        record Before(long id, LocalDate at, OldColour colour, OldSize size, boolean flag) {}
        record After(long id, LocalDateTime at, NewColour colour, NewSize size, String flag) {}
        release(Before.class).save(new Before(1, LocalDate.of(2024, 1, 2), OldColour.GRAY, new OldSize(3, "cm"), true));
        LocalDateTime midnight = LocalDateTime.of(2024, 1, 2, 0, 0);

        assertThat(release(After.class)
                        .where("at = ? and colour = ?", midnight, NewColour.GREY)
                        .list())
                .containsExactly(new After(1, midnight, NewColour.GREY, new NewSize("3", List.of("cm")), "true"));
    }

    record Town(Long id, String name) {}

    @Test
    void referencesChangeTheirForm() {
        record Raw(long id, Long value) {}
        record One(long id, Town value) {}
        record Many(long id, List<Town> value) {}
        record Lazy(long id, Ref<Town> value) {}
        Town town = store.save(new Town(5L, "Oslo"));
        release(Raw.class).saveAll(List.of(new Raw(1, 5L), new Raw(2, null)));

        assertThat(release(One.class).findAll()).containsExactly(new One(1, town), new One(2, null));
        assertThat(release(Many.class).findAll()).containsExactly(new Many(1, List.of(town)), new Many(2, null));
        assertThat(release(Lazy.class).findAll())
                .containsExactly(new Lazy(1, Ref.to(Town.class, 5)), new Lazy(2, null));
        assertThat(release(Raw.class).findAll()).containsExactly(new Raw(1, 5L), new Raw(2, null));
    }

    @Test
    void aRenamedTargetClassStops() {
        record City(Long id, String name) {}
        record Before(long id, Town value) {}
        record After(long id, City value) {}
        release(Before.class).save(new Before(1, new Town(5L, "Oslo")));

        assertStops(After.class, "@Model(table = \"Town\")");
    }

    @Test
    void aNestedTypeGainsAnIdAndLosesItAgain() {
        record Plain(String name) {}
        record Before(long id, Plain home, Map<String, Plain> visits) {}
        record After(long id, Town home, Map<String, Town> visits) {}
        Before before = new Before(1, new Plain("Oslo"), Map.of("May", new Plain("Riga")));
        release(Before.class).saveAll(List.of(before, new Before(2, null, null)));

        assertThat(release(After.class).findAll())
                .containsExactly(
                        new After(1, new Town(1L, "Oslo"), Map.of("May", new Town(2L, "Riga"))),
                        new After(2, null, null));
        assertThat(store.findAll(Town.class)).hasSize(2);
        assertThat(release(Before.class).findAll()).containsExactly(before, new Before(2, null, null));
    }

    record Stop(String id, Instant at, Town town) {}

    record Linked(long id, List<Stop> stops) {}

    record Inlined(long id, @Inline List<Stop> stops) {}

    @Test
    void inlineComesAndGoes() {
        Stop stop = new Stop("s", Instant.EPOCH, new Town(1L, "Oslo"));
        List<Stop> stops = Arrays.asList(stop, null, stop);
        release(Linked.class).saveAll(List.of(new Linked(1, stops), new Linked(2, List.of())));

        assertThat(release(Inlined.class).findAll()).containsExactly(new Inlined(1, stops), new Inlined(2, List.of()));
        assertThat(release(Linked.class).findAll()).containsExactly(new Linked(1, stops), new Linked(2, List.of()));
    }

    @Test
    void inlineCopiesThatDisagreeStop() {
        release(Inlined.class).save(new Inlined(9, List.of(new Stop("s", null, new Town(1L, "Christiania")))));
        store.save(new Town(1L, "Oslo"));

        assertStops(Linked.class, "id 9", "copy of Town 1");
    }

    @Test
    @SqliteOnly
    void aChangedIdStopsUntilAMigrationConvertsIt() {
        record TextId(String id, int value) {}
        record OtherId(long id, @Id int value) {}
        release(Ints.class).save(new Ints(1, 10));

        assertStops(TextId.class, "id String", "id INTEGER", "Migration");
        assertStops(OtherId.class, "never changed automatically");

        settings = settings.migration("key", db -> db.table("T").transform(new Transform().primaryKey("value")));
        assertThat(release(OtherId.class).findById(10)).contains(new OtherId(1, 10));
    }
}
