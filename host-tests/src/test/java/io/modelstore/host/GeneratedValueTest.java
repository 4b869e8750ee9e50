package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import jakarta.persistence.GeneratedValue;
import java.util.List;
import org.junit.jupiter.api.Test;

class GeneratedValueTest {

    record Note(@GeneratedValue long id, String text) {}

    @Test
    void jpasAnnotationMakesZeroAnIdToGenerate() {
        try (Database database = Database.inMemory()) {
            ModelStore store = new SqliteModelStore(database);
            store.saveAll(List.of(new Note(0, "a"), new Note(0, "b")));

            assertThat(store.findAll(Note.class)).containsExactly(new Note(1, "a"), new Note(2, "b"));
        }
    }
}
