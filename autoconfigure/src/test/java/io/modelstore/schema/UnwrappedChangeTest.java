package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.modelstore.Indexed;
import io.modelstore.ModelTable;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnwrappedChangeTest extends SchemaFixture {

    record Tag(String id) {}

    record Address(String street, String city) {}

    record Flat(long id, String street, String city) {}

    record Plain(long id, @JsonUnwrapped Address address) {}

    record Prefixed(
            long id, @JsonUnwrapped(prefix = "home_") Address address) {}

    private static final Address OSLO = new Address("Storgata", "Oslo");

    @Test
    void propertiesMoveInAndOutWithAndWithoutAPrefix() {
        List<Flat> flat = List.of(new Flat(1, "Storgata", "Oslo"), new Flat(2, null, null));
        release(Flat.class).saveAll(flat);

        assertThat(release(Plain.class).findAll()).containsExactly(new Plain(1, OSLO), new Plain(2, null));
        assertThat(release(Prefixed.class).findAll()).containsExactly(new Prefixed(1, OSLO), new Prefixed(2, null));
        assertThat(release(Flat.class).findAll()).isEqualTo(flat);
        release(Flat.class).save(new Flat(2, null, "Riga"));
        assertThat(release(Prefixed.class).findAll())
                .containsExactly(new Prefixed(1, OSLO), new Prefixed(2, new Address(null, "Riga")));
    }

    @Test
    void theyMoveTwoLevelsDeep() {
        record Contact(@JsonUnwrapped Address address, int floor) {}
        record Deep(long id, @JsonUnwrapped Contact contact) {}
        release(Flat.class).saveAll(List.of(new Flat(1, "Storgata", "Oslo"), new Flat(2, null, null)));

        ModelTable<Deep> table = release(Deep.class);

        assertThat(table.findAll()).containsExactly(new Deep(1, new Contact(OSLO, 0)), new Deep(2, null));
        assertThat(table.where("floor = 0").count()).isEqualTo(1);
    }

    @Test
    void onePropertyJoinsAnObjectThatIsNull() {
        record Small(int floor) {}
        record Large(int floor, String city) {}
        record Before(long id, String city, @JsonUnwrapped Small flat) {}
        record After(long id, @JsonUnwrapped Large flat) {}
        release(Before.class).saveAll(List.of(new Before(1, "Oslo", null), new Before(2, null, null)));

        ModelTable<After> table = release(After.class);

        assertThat(table.findAll()).containsExactly(new After(1, new Large(0, "Oslo")), new After(2, null));
        assertThat(table.where("floor = 0").count()).isEqualTo(1);
    }

    @Test
    void propertiesOfANullObjectGetTheirDefaultsOutsideIt() {
        record Extras(int floor, List<Tag> tags) {}
        record Inside(long id, @JsonUnwrapped(prefix = "x_") Extras extras) {}
        record Outside(long id, int floor, List<Tag> tags) {}
        List<Inside> inside = List.of(new Inside(1, new Extras(3, List.of(new Tag("t")))), new Inside(2, null));
        release(Inside.class).saveAll(inside);

        ModelTable<Outside> table = release(Outside.class);

        assertThat(table.findAll())
                .containsExactly(new Outside(1, 3, List.of(new Tag("t"))), new Outside(2, 0, List.of()));
        assertThat(table.where("floor = 0").count()).isEqualTo(1);
        assertThat(release(Inside.class).findAll()).isEqualTo(inside);
    }

    @Test
    void swappedPrefixesKeepEachObjectsValues() {
        record Place(@Indexed String city, List<Tag> tags) {}
        record Before(
                long id,
                @JsonUnwrapped(prefix = "a_") Place home,
                @JsonUnwrapped(prefix = "b_") Place work) {}
        record After(
                long id,
                @JsonUnwrapped(prefix = "b_") Place home,
                @JsonUnwrapped(prefix = "a_") Place work) {}
        Place home = new Place("Oslo", List.of(new Tag("h")));
        Place work = new Place("Riga", List.of(new Tag("w")));
        release(Before.class).save(new Before(1, home, work));

        assertThat(release(After.class).findAll()).containsExactly(new After(1, home, work));
        assertThat(indexesOf("T"))
                .hasSize(2)
                .allSatisfy((name, columns) -> assertThat(name).contains(columns.get(0)));
    }

    @Test
    void aRenamedObjectStaysPresentEvenIfEmpty() {
        record Renamed(long id, @JsonUnwrapped Address home) {}
        Address empty = new Address(null, null);
        release(Plain.class).saveAll(List.of(new Plain(1, empty), new Plain(2, null)));

        assertThat(release(Renamed.class).findAll()).containsExactly(new Renamed(1, empty), new Renamed(2, null));
    }

    @Test
    void aMoveThatCouldMeanEitherObjectStops() {
        record Two(
                long id,
                @JsonUnwrapped(prefix = "a_") Address home,
                @JsonUnwrapped(prefix = "b_") Address work) {}
        record Json(long id, Address address) {}
        release(Flat.class).save(new Flat(1, "Storgata", "Oslo"));

        assertStops(Two.class, "looks like a rename");
        assertStops(Json.class, "looks like a rename");
    }

    @Test
    void theRowsOfAnotherProgramsTableKeepTheirValues() {
        engine.execute("create table \"T\" (id integer primary key, street text, city text)");
        engine.execute("insert into \"T\" values (1, 'Storgata', 'Oslo')");

        assertThat(release(Plain.class).findAll()).containsExactly(new Plain(1, OSLO));
    }

    @Test
    void anObjectOfKnownPropertiesIsNoRenameOfARemovedOne() {
        record Town(String city) {}
        record Before(long id, String city, String fax) {}
        record After(long id, @JsonUnwrapped Town town) {}
        release(Before.class).save(new Before(1, "Oslo", "123"));

        assertThat(release(After.class).findAll()).containsExactly(new After(1, new Town("Oslo")));
        assertThat(release(Before.class).findAll()).containsExactly(new Before(1, "Oslo", "123"));
    }
}
