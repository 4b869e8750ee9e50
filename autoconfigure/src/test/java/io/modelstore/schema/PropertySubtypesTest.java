package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonSubTypes.Type;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeInfo.Id;
import io.modelstore.SchemaMode;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

/** The subtypes of a JSON value are declared on its property, and not on its class. */
class PropertySubtypesTest extends SchemaFixture {

    interface Move {}

    record Debit(int amount, Instant at) implements Move {}

    record Credit(int amount) implements Move {}

    record Charge(@JsonAlias("amount") long cents, Instant at) implements Move {}

    record Plain(int amount) implements Move {}

    enum Hold implements Move {
        FROZEN
    }

    record Entry(
            long id,

            @JsonTypeInfo(use = Id.NAME) @JsonSubTypes({@Type(Debit.class), @Type(Credit.class), @Type(Hold.class)})
            Move move) {}

    record Page(
            @JsonTypeInfo(use = Id.NAME) @JsonSubTypes({@Type(Debit.class), @Type(Credit.class)})
            List<Move> moves) {}

    record Book(long id, Page page) {}

    private static final Debit DEBIT = new Debit(50, Instant.EPOCH);

    @Test
    void aSubtypeThatIsNoLongerListedStopsWhileItIsStored() {
        record Fewer(
                long id,

                @JsonTypeInfo(use = Id.NAME) @JsonSubTypes(@Type(Credit.class))
                Move move) {}
        release(Entry.class).save(new Entry(1, DEBIT));
        assertStops(Fewer.class, "subtype Debit", "id 1");

        release(Entry.class).save(new Entry(1, Hold.FROZEN));
        assertStops(Fewer.class, "subtype Hold", "id 1");

        release(Entry.class).save(new Entry(1, new Credit(5)));
        assertThat(release(Fewer.class).findAll()).containsExactly(new Fewer(1, new Credit(5)));
    }

    @Test
    void soDoesOneThatIsRenamedInANestedList() {
        record Renamed(
                @JsonTypeInfo(use = Id.NAME) @JsonSubTypes(@Type(value = Debit.class, name = "out"))
                List<Move> moves) {}
        record After(long id, Renamed page) {}
        release(Book.class).save(new Book(1, new Page(List.of(DEBIT))));

        assertStops(After.class, "subtype Debit", "@JsonSubTypes");
    }

    @Test
    void theAnnotationsComeOrGo() {
        record Narrowed(long id, Credit move) {}
        release(Entry.class).save(new Entry(1, DEBIT));
        assertStops(Narrowed.class, "subtype Debit");

        release(Entry.class).save(new Entry(1, new Credit(5)));
        assertThat(release(Narrowed.class).findAll()).containsExactly(new Narrowed(1, new Credit(5)));
        assertStops(Entry.class, "does not say which subtype");
    }

    @Test
    void theMembersOfASubtypeFollowItsClass() {
        record After(
                long id,

                @JsonTypeInfo(use = Id.NAME) @JsonSubTypes(@Type(value = Charge.class, name = "Debit"))
                Move move) {}
        release(Entry.class).save(new Entry(1, DEBIT));

        assertThat(release(After.class)
                        .where("cast(move ->> 'cents' as integer) = 50")
                        .list())
                .containsExactly(new After(1, new Charge(50, Instant.EPOCH)));
    }

    @Test
    void aMemberThatASubtypeLosesSurvivesItsSaves() {
        record Less(
                @JsonTypeInfo(use = Id.NAME)
                @JsonSubTypes({@Type(value = Plain.class, name = "Debit"), @Type(Credit.class)})
                List<Move> moves) {}
        record After(long id, Less page) {}
        release(Book.class).save(new Book(1, new Page(List.of(DEBIT))));

        release(After.class).save(new After(1, new Less(List.of(new Credit(50), new Plain(50)))));

        assertThat(release(Book.class).findAll())
                .containsExactly(new Book(1, new Page(List.of(new Credit(50), DEBIT))));
    }

    @Test
    void soItDoesInAColumnOfItsOwn() {
        record After(
                long id,

                @JsonTypeInfo(use = Id.NAME) @JsonSubTypes(@Type(value = Plain.class, name = "Debit"))
                Move move) {}
        release(Entry.class).save(new Entry(1, DEBIT));

        release(After.class).save(new After(1, new Plain(60)));

        assertThat(release(Entry.class).findAll()).containsExactly(new Entry(1, new Debit(60, Instant.EPOCH)));
    }

    @Test
    void aRecordOfTheFirstReleasePassesValidation() {
        release(Entry.class).save(new Entry(1, DEBIT));
        editRecord(fields -> ((ObjectNode) fields.get(1)).putObject("shape").put("kind", "any"));

        settings = settings.schema(SchemaMode.VALIDATE);

        assertThat(release(Entry.class).findAll()).containsExactly(new Entry(1, DEBIT));
    }
}
