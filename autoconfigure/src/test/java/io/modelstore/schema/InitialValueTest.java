package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.ModelTable;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A bean gains properties that have field initialisers. */
class InitialValueTest extends SchemaFixture {

    static class Gained {
        public String name;
        public int limit = 10;
        public boolean active = true;
        public DayOfWeek day = DayOfWeek.MONDAY;
        public List<String> roles = new ArrayList<>(List.of("user"));
        public Optional<String> note = Optional.of("none");

        @JsonProperty(defaultValue = "1")
        public int declared = 2;

        public UUID token = UUID.randomUUID();
        public Instant created = Instant.now();
        public long millis = System.currentTimeMillis();
        public LocalDate due = LocalDate.now().plusDays(30);
        public Year year = Year.now();
        public int lot = 1 + new Random().nextInt(1);
        public LocalDate since = LocalDate.of(2020, 1, 1);
    }

    static class GainedModel extends Gained {
        public long id;
    }

    @Test
    void oldRowsReadTheInitialValuesAndFiltersAgree() {
        record Before(long id, String name) {}
        release(Before.class).save(new Before(1, "a"));

        ModelTable<GainedModel> table = release(GainedModel.class);

        assertThat(table.where("\"limit\" = 10 and active and day = 'MONDAY' and token is null and millis = 0")
                        .list())
                .singleElement()
                .satisfies(InitialValueTest::assertHasOnlyTheConstants);
    }

    @Test
    void theSameHoldsInsideJson() {
        record Named(String name) {}
        record Before(long id, List<Named> users) {}
        record After(long id, List<Gained> users) {}
        release(Before.class).save(new Before(1, List.of(new Named("a"))));

        ModelTable<After> table = release(After.class);

        assertThat(table.where(
                                "cast(users -> 0 ->> 'limit' as integer) = 10 and cast(users -> 0 -> 'active' as text) = 'true'"
                                        + " and users -> 0 ->> 'token' is null")
                        .list())
                .singleElement()
                .satisfies(after -> assertHasOnlyTheConstants(after.users().get(0)));
    }

    private static void assertHasOnlyTheConstants(Gained bean) {
        assertThat(List.of(
                        bean.name, bean.limit, bean.active, bean.day, bean.roles, bean.note, bean.declared, bean.since))
                .containsExactly(
                        "a",
                        10,
                        true,
                        DayOfWeek.MONDAY,
                        List.of("user"),
                        Optional.of("none"),
                        1,
                        LocalDate.of(2020, 1, 1));
        assertThat(new Object[] {bean.token, bean.created, bean.due, bean.year}).containsOnlyNulls();
        assertThat(bean.millis).isZero();
        assertThat(bean.lot).isZero();
    }

    sealed interface Bare {
        record Cat(long id) implements Bare {}

        record Dog(long id) implements Bare {}
    }

    sealed interface CatFirst {
        record Cat(long id, int lives, String sound) implements CatFirst {}

        record Dog(long id) implements CatFirst {}
    }

    abstract static sealed class Pet {
        public long id;
    }

    static final class Cat extends Pet {
        public int lives = 9;
        public String sound = "meow";
        public String trick;
    }

    static final class Dog extends Pet {
        public int lives = 1;
        public String sound;
        public String trick = "sit";
    }

    private List<Object> pets() {
        release(Pet.class).findAll();
        return column("select concat_ws(' ', _type, lives, sound, trick) from \"T\" order by id");
    }

    @Test
    void subtypesThatShareANewColumnEachGetTheirOwn() {
        release(Bare.class).saveAll(List.of(new Bare.Cat(1), new Bare.Dog(2)));

        assertThat(pets()).containsExactly("Cat 9 meow", "Dog 1 sit");

        release(Bare.class).save(new Bare.Dog(3));
        assertThat(pets()).last().asString().startsWith("Dog 1").doesNotContain("meow");
    }

    @Test
    void soDoesOneThatJoinsItsSiblingsColumn() {
        release(CatFirst.class).saveAll(List.of(new CatFirst.Cat(1, 7, null), new CatFirst.Dog(2)));

        assertThat(pets()).containsExactly("Cat 7", "Dog 1 sit");
    }
}
