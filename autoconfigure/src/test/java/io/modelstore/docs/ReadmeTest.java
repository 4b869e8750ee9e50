package io.modelstore.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The examples of the README and of docs/models.md. */
@SqliteOnly
class ReadmeTest extends StoreFixture {

    record Address(String uuid, String town) {}

    record Person(String uuid, String name, Address address, List<String> tags) {}

    interface People extends ModelRepository<Person, String> {
        List<Person> findByNameStartingWith(String prefix);
    }

    @Test
    void firstExample() {
        People people = new ModelRepositoryFactory(store).getRepository(People.class);

        store.save(new Person("p1", "Mara", new Address("a1", "Tromsø"), List.of("pilot")));
        Optional<Person> mara = store.findById(Person.class, "p1"); // equal to what was saved
        List<Person> found = people.findByNameStartingWith("Ma");

        assertThat(mara).contains(new Person("p1", "Mara", new Address("a1", "Tromsø"), List.of("pilot")));
        assertThat(found).containsExactly(mara.orElseThrow());
    }

    @Test
    void withoutSpring() {
        Path path = folder.resolve("people.db");

        try (Database database = Database.open(path)) {
            ModelStore store = new SqliteModelStore(database);
            store.save(new Address("a1", "Tromsø"));
        }

        store.loadFrom(path);
        assertThat(store.findAll(Address.class)).containsExactly(new Address("a1", "Tromsø"));
    }
}
