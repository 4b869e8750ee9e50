package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Model;
import org.junit.jupiter.api.Test;

/** Which stored column an alias leads to, where several could be meant. */
class AliasMatchTest extends SchemaFixture {

    record Both(long id, String name, String nick) {}

    @Test
    void anAliasIgnoresCaseAsColumnsDo() {
        record Renamed(long id, @JsonAlias("NAME") String title, String nick) {}
        release(Both.class).save(new Both(1, "Ann", "A"));

        assertThat(release(Renamed.class).findAll()).containsExactly(new Renamed(1, "Ann", "A"));
    }

    @Test
    void aRetiredColumnStartsNoChainOfRenames() {
        @Model(retired = "name")
        record Chained(
                long id,
                @JsonAlias("name") String nick,
                @JsonAlias("nick") String handle) {}
        release(Both.class).save(new Both(1, "retired", "A"));

        assertThat(release(Chained.class).findAll()).map(Chained::nick).containsExactly("A");
    }

    @Test
    void anAliasTakesNothingFromAPropertyThatIsStillThere() {
        record Address(String city) {}
        record Before(long id, @JsonUnwrapped(prefix = "a_") Address home) {}
        record Wider(@JsonAlias("city") String town, String city) {}
        record After(long id, @JsonUnwrapped(prefix = "b_") Wider home) {}
        release(Before.class).save(new Before(1, new Address("Oslo")));

        assertThat(release(After.class).findAll()).containsExactly(new After(1, new Wider(null, "Oslo")));
    }

    record Place(int row, int seat) {}

    record Seat(Place id) {}

    @Test
    void anAliasOfAReferenceWithMoreColumnsStops() {
        record Booking(long id, Seat seat) {}
        record Numbered(long id, @JsonAlias("seat") Integer number) {}
        release(Booking.class).save(new Booking(1, new Seat(new Place(2, 3))));

        assertStops(Numbered.class, "seat");
    }
}
