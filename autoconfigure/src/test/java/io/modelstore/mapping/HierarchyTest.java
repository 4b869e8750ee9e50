package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import io.modelstore.Inline;
import io.modelstore.Owned;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataRetrievalFailureException;

class HierarchyTest extends StoreFixture {

    record Toy(String id) {}

    sealed interface Pet {}

    sealed interface Bird extends Pet {}

    record Dog(Long id, String name, @Owned List<Toy> toys) implements Pet {}

    record Parrot(Long id, String name, int words, Pet friend) implements Bird {}

    @JsonTypeName("hen")
    record Chicken(Long id) implements Bird {}

    record Home(
            long id,
            Pet favourite,
            List<Pet> pets,
            Bird singer,
            @Inline List<Pet> photos) {}

    static final Dog DOG = new Dog(1L, "Rex", List.of(new Toy("ball")));
    static final Parrot PARROT = new Parrot(2L, "Polly", 9, DOG);

    @Test
    void aSealedHierarchyIsOneTable() {
        List<Pet> pets = List.of(DOG, PARROT, new Chicken(3L));
        assertComesBackEqual(new Home(1, DOG, pets, PARROT, pets));

        assertThat(column("select _type from Pet")).containsExactly("Dog", "Parrot", "hen");
        assertThat(store.findAll(Pet.class)).isEqualTo(pets);
        assertThat(store.findAll(Bird.class)).containsExactly(PARROT, new Chicken(3L));
        assertThat(store.table(Dog.class).where("name like '%'").list()).containsExactly(DOG);
        assertThat(store.findById(Dog.class, 2)).isEmpty();
        assertThat(store.table(Dog.class).existsById(2)).isFalse();
        assertThat(store.table(Dog.class).deleteById(3)).isFalse();
        assertThat(store.save(new Chicken(null)).id()).isEqualTo(4);
    }

    @Test
    void aRowThatChangesItsSubtypeKeepsNothingOfTheOldOne() {
        store.save(DOG);
        store.save(new Chicken(1L));

        assertThat(store.findAll(Pet.class)).containsExactly(new Chicken(1L));
        assertThat(column("select id from Toy union all select name from Pet where name is not null"))
                .isEmpty();
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    @JsonSubTypes(@JsonSubTypes.Type(value = Truck.class, name = "truck"))
    static class Vehicle {
        public String id = "v";
    }

    static class Truck extends Vehicle {
        public int axles = 3;
    }

    static class Tanker extends Truck {
        public int litres;
    }

    record Depot(long id, List<Vehicle> fleet, @Inline Vehicle json) {}

    @Test
    void jsonTypeInfoGoesByNameAndRefusesUndeclaredSubclasses() {
        Truck truck = new Truck();
        truck.id = "t";
        Depot depot = new Depot(1, List.of(new Vehicle(), truck), truck);

        assertThat(reloaded(depot))
                .usingRecursiveComparison()
                .withStrictTypeChecking()
                .ignoringFields("fleet")
                .isEqualTo(depot);
        assertThat(store.findAll(Depot.class).get(0).fleet).hasExactlyElementsOfTypes(Vehicle.class, Truck.class);
        assertThat(value("select json from Depot")).isEqualTo("{\"_type\":\"truck\",\"id\":\"t\",\"axles\":3}");
        assertRefused(new Tanker(), "Tanker", "declared subtype");
        assertRefused(new Depot(1, List.of(new Tanker()), null), "Tanker", "declared subtype");
        assertRefused(new Depot(1, null, new Tanker()), "Depot.json", "does not declare");
    }

    @Test
    @SqliteOnly
    void aClassNameInTheFileIsNeverLoaded() {
        store.save(new Depot(1, List.of(new Truck()), new Truck()));
        engine.execute("update Depot set json = json_set(json, '$._type', ?)", Tanker.class.getName());
        assertThatThrownBy(() -> store.findAll(Depot.class))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("column json", "does not declare");

        engine.execute("update Vehicle set _type = ?", Tanker.class.getName());
        assertThatThrownBy(() -> store.findAll(Vehicle.class))
                .isInstanceOf(DataRetrievalFailureException.class)
                .hasMessageContainingAll("id v", "column _type");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXISTING_PROPERTY, property = "kind")
    sealed interface Shape {}

    record Circle(double radius) implements Shape {
        public String getKind() {
            return "Circle";
        }
    }

    enum Marker implements Shape {
        DOT
    }

    @Test
    void subtypesWithoutIdsAreJson() {
        record Drawing(long id, Shape main, Map<String, List<Shape>> layers, Optional<Shape> maybe) {}

        assertComesBackEqual(new Drawing(
                1, new Circle(2), Map.of("a", List.of(Marker.DOT, new Circle(1))), Optional.of(Marker.DOT)));
    }

    sealed interface Reading {}

    record Count(long id, int value) implements Reading {}

    record Word(long id, String value) implements Reading {}

    @Test
    void subtypesThatDisagreeOnAColumnAreRefused() {
        assertRefused(new Count(1, 1), "'value'", "@JsonProperty");
    }
}
