package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Model;
import io.modelstore.testing.SqliteOnly;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Id;

/** Which stored column a property gets after a change. It never gets the values of another. */
class PropertyMatchTest extends SchemaFixture {

    record Place(String city) {}

    record Flat(long id, String city) {}

    record Home(long id, @JsonUnwrapped(prefix = "home_") Place home) {}

    @Test
    void aPropertyThatIsRetiredOnPurposeDoesNotMoveIntoAnObject() {
        @Model(retired = "city")
        record Fresh(
                long id, @JsonUnwrapped(prefix = "home_") Place home) {}
        release(Flat.class).save(new Flat(1, "Oslo"));

        assertThat(release(Fresh.class).findAll()).containsExactly(new Fresh(1, null));
        assertThat(value("select city from \"T\"")).isEqualTo("Oslo");
    }

    @Test
    void aPropertyDoesNotMoveFromOneObjectToAnother() {
        record Work(
                long id, @JsonUnwrapped(prefix = "work_") Place work) {}
        release(Home.class).save(new Home(1, new Place("Oslo")));

        assertStops(Work.class, "home_city", "looks like a rename");
    }

    @Test
    void aPropertyOutsideDoesNotTakeOneOfTwoNamesakes() {
        record Both(
                long id,
                @JsonUnwrapped(prefix = "home_") Place home,
                @JsonUnwrapped(prefix = "work_") Place work) {}
        release(Both.class).save(new Both(1, new Place("Oslo"), new Place("Bergen")));

        assertStops(Flat.class, "looks like a rename");
    }

    @Test
    void aPropertyMayBeRenamedWhileItMovesIntoAnObject() {
        record Town(@JsonAlias("city") String town) {}
        record Moved(
                long id, @JsonUnwrapped(prefix = "home_") Town home) {}
        release(Flat.class).save(new Flat(1, "Oslo"));

        assertThat(release(Moved.class).findAll()).containsExactly(new Moved(1, new Town("Oslo")));
    }

    @Test
    void ofTwoAliasesTheOneThatWasInUseGivesTheValue() {
        record Two(long id, String a, String b) {}
        record OnlyB(long id, String b) {}
        record Joined(long id, @JsonAlias({"a", "b"}) String c) {}
        release(Two.class).save(new Two(1, null, "current"));
        release(OnlyB.class).findAll();

        assertThat(release(Joined.class).findAll()).containsExactly(new Joined(1, "current"));
    }

    @Test
    void anAliasBringsBackARemovedProperty() {
        record Bare(long id) {}
        record Returned(long id, @JsonAlias("city") String town) {}
        release(Flat.class).save(new Flat(1, "Oslo"));
        release(Bare.class).findAll();

        assertThat(release(Returned.class).findAll()).containsExactly(new Returned(1, "Oslo"));
    }

    record Tag(String id) {}

    record Tagged(long id, Tag tag, List<Tag> tags) {}

    @Test
    void aReferenceThatReturnsProtectsItsTargetAgain() {
        record Bare(long id) {}
        Tagged tagged = new Tagged(1, new Tag("a"), List.of(new Tag("b")));
        release(Tagged.class).save(tagged);
        release(Bare.class).findAll();

        assertThat(release(Tagged.class).findAll()).containsExactly(tagged);
        for (String id : List.of("a", "b")) {
            assertFails(
                    DataIntegrityViolationException.class,
                    () -> store.table(Tag.class).deleteById(id),
                    "refers");
        }
    }

    @Test
    @SqliteOnly
    void aMissingLinkTableIsNotTakenForEmptyLists() {
        release(Tagged.class).save(new Tagged(1, null, List.of(new Tag("a"))));
        engine.execute(
                "alter table " + value("select name from sqlite_schema where type = 'table' and name like '%tags'")
                        + " rename to elsewhere");

        assertStops(Tagged.class, "links of", "missing");
    }

    record Seat(String row, int number) {}

    record Chair(@Id Seat seat, List<Tag> tags) {}

    record Ticket(long id, Chair chair, List<Chair> spares) {}

    @Test
    void aRenamedPartOfAnIdIsFollowedByLinksFromAndToItsTable() {
        record Spot(@JsonAlias("row") String line, int number) {}
        @Model(table = "Chair")
        record Stool(@Id Spot seat, List<Tag> tags) {}
        record Pass(long id, Stool chair, List<Stool> spares) {}
        Chair chair = new Chair(new Seat("A", 1), List.of(new Tag("a")));
        release(Ticket.class).save(new Ticket(1, chair, List.of(chair)));

        Stool stool = new Stool(new Spot("A", 1), chair.tags);
        assertThat(release(Pass.class).findAll()).containsExactly(new Pass(1, stool, List.of(stool)));
    }
}
