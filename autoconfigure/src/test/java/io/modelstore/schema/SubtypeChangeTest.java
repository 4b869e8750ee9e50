package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.ModelTable;
import io.modelstore.SchemaMode;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.node.ObjectNode;

class SubtypeChangeTest extends SchemaFixture {

    record Toy(String id) {}

    private static final List<Toy> BALL = List.of(new Toy("ball"));
    private static final List<Toy> YARN = List.of(new Toy("yarn"));

    sealed interface Both {
        record Dog(long id, String name, int age, List<Toy> toys) implements Both {}

        record Cat(long id, String name, int age, List<Toy> toys) implements Both {}
    }

    sealed interface Aliased {
        record Dog(long id, String name, int age, List<Toy> toys) implements Aliased {}

        record Cat(
                long id,
                @JsonAlias("name") String nick,
                @JsonAlias("age") int years,
                @JsonAlias("toys") List<Toy> prey) implements Aliased {}
    }

    sealed interface DogOnly {
        record Dog(long id, String name, int age, List<Toy> toys) implements DogOnly {}

        record Cat(long id) implements DogOnly {}
    }

    sealed interface Unaliased {
        record Dog(long id, String name, int age, List<Toy> toys) implements Unaliased {}

        record Cat(long id, String nick, int age, List<Toy> toys) implements Unaliased {}
    }

    sealed interface Retyped {
        record Dog(long id, String name, String age, List<Toy> toys) implements Retyped {}

        record Cat(long id, String name, List<Toy> toys) implements Retyped {}
    }

    sealed interface AliasedAndRetyped {
        record Dog(long id, String name, int age, List<Toy> toys) implements AliasedAndRetyped {}

        record Cat(long id, String name, @JsonAlias("age") String years, List<Toy> toys) implements AliasedAndRetyped {}
    }

    sealed interface NoCat {
        record Dog(long id, String name, int age, List<Toy> toys) implements NoCat {}
    }

    private static final List<Both> PETS = List.of(new Both.Dog(1, "Rex", 3, BALL), new Both.Cat(2, "Tom", 5, YARN));

    /** Makes the record one of the first release, which does not say which subtypes have a property. */
    private void forgetSubtypes() {
        editRecord(fields -> fields.forEach(field -> ((ObjectNode) field).remove("subtypes")));
    }

    @Test
    void oneSubtypeRenamesWhatAnotherKeeps() {
        release(Both.class).saveAll(PETS);

        for (int round = 0; round < 2; round++) {
            ModelTable<Aliased> table = release(Aliased.class);
            assertThat(table.findAll())
                    .containsExactly(new Aliased.Dog(1, "Rex", 3, BALL), new Aliased.Cat(2, "Tom", 5, YARN));
            assertThat(table.where("name = 'Tom' or age = 5").count()).isZero();
            assertThat(release(Both.class).findAll()).isEqualTo(PETS);
        }
    }

    @Test
    void soItDoesInAnOlderFile() {
        release(Both.class).saveAll(PETS);
        forgetSubtypes();

        assertStops(Unaliased.class, "Cat", "[name]", "[nick]", "looks like a rename");
        assertThat(release(Aliased.class).findById(2)).contains(new Aliased.Cat(2, "Tom", 5, YARN));
    }

    @Test
    void aRenameWithoutAnAliasOrWithAnotherTypeStops() {
        release(Both.class).saveAll(PETS);

        assertStops(Unaliased.class, "Cat", "[name]", "[nick]", "looks like a rename");
        assertStops(AliasedAndRetyped.class, "Cat.years", "one after the other");
    }

    @Test
    void aSubtypeGainsWhatItsSiblingHas() {
        release(DogOnly.class).saveAll(List.of(new DogOnly.Dog(1, "Rex", 3, null), new DogOnly.Cat(2)));

        ModelTable<Both> table = release(Both.class);

        assertThat(table.findAll())
                .containsExactly(new Both.Dog(1, "Rex", 3, null), new Both.Cat(2, null, 0, List.of()));
        assertThat(table.where("age = 0").count()).isEqualTo(1);
    }

    @Test
    void anOlderRecordPassesValidationAndFiltersAgreeAfterAnUpdate() {
        release(DogOnly.class).save(new DogOnly.Cat(2));
        forgetSubtypes();

        settings = settings.schema(SchemaMode.VALIDATE);
        assertThat(release(DogOnly.class).findAll()).containsExactly(new DogOnly.Cat(2));
        settings = settings.schema(SchemaMode.UPDATE);
        assertThat(release(Both.class).where("age = 0").count()).isEqualTo(1);
    }

    @Test
    void whatASubtypeLosesSurvivesItsSavesAndComesBack() {
        release(Both.class).saveAll(PETS);

        ModelTable<DogOnly> table = release(DogOnly.class);
        assertThat(table.where("age = 5").count()).isZero();
        table.saveAll(List.of(new DogOnly.Cat(2), new DogOnly.Cat(3)));

        assertThat(release(Both.class).findAll())
                .containsExactly(PETS.get(0), PETS.get(1), new Both.Cat(3, null, 0, List.of()));
        assertThat(dump()).doesNotContain("_kept_");
    }

    @Test
    void itAlsoSurvivesAConversionOfTheSiblingsValues() {
        release(Both.class).saveAll(PETS);

        assertThat(release(Retyped.class).findAll())
                .containsExactly(new Retyped.Dog(1, "Rex", "3", BALL), new Retyped.Cat(2, "Tom", YARN));
        assertThat(release(Both.class).findAll()).isEqualTo(PETS);
    }

    @Test
    void keptLinksBlockNoDeleteAndStopTheirReturnIfTheTargetIsGone() {
        release(Both.class).saveAll(PETS);
        release(DogOnly.class).findAll();

        store.table(Toy.class).deleteById("yarn");

        assertStops(Both.class, "Cat.toys", "rows that are gone");
    }

    @Test
    void aRemovedSubtypeStopsWhileItHasRows() {
        release(Both.class).saveAll(PETS);

        assertStops(NoCat.class, "[Cat]", "@JsonTypeName", "Migration");

        release(Both.class).deleteById(2);
        assertThat(release(NoCat.class).findAll()).containsExactly(new NoCat.Dog(1, "Rex", 3, BALL));
    }

    sealed interface Tagged {
        record Cat(long id, List<String> tags, String name) implements Tagged {}

        record Dog(long id, List<String> tags) implements Tagged {}
    }

    @Test
    void aNullListInAnOlderFileStaysNull() {
        Tagged dog = new Tagged.Dog(1, List.of("good"));
        List<Tagged> anotherRowHasOne = List.of(dog, new Tagged.Cat(2, null, null), new Tagged.Cat(3, List.of(), null));
        List<Tagged> noSubtypeHasOne = List.of(new Tagged.Dog(1, null), new Tagged.Cat(2, null, null));
        List<Tagged> itIsRecordedAmongTheSubtypesOwn = List.of(dog, new Tagged.Cat(2, null, "Tom"));

        List<Tagged> noRowOfItsSubtypeHasOne = List.of(dog, new Tagged.Cat(2, null, null));

        for (List<Tagged> pets :
                List.of(noRowOfItsSubtypeHasOne, anotherRowHasOne, noSubtypeHasOne, itIsRecordedAmongTheSubtypesOwn)) {
            release(Tagged.class).deleteAll();
            release(Tagged.class).saveAll(pets);
            forgetSubtypes();

            assertThat(release(Tagged.class).findAll()).isEqualTo(pets);
        }
    }
}
