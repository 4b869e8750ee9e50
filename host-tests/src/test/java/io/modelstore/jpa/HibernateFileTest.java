package io.modelstore.jpa;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.store.StoreSettings;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HibernateFileTest {

    @Entity(name = "Note")
    static class NoteEntity {
        @Id
        Integer id = 1;

        String text = "from Hibernate";
    }

    record Note(Integer id, String text) {}

    @Test
    void hibernateAndTheStoreShareOneFile(@TempDir Path folder) {
        try (HibernateFile file = new HibernateFile(folder, NoteEntity.class)) {
            file.persist(new NoteEntity());
            ModelStore store = file.store(StoreSettings.defaults());

            assertThat(store.findAll(Note.class)).containsExactly(new Note(1, "from Hibernate"));
            store.save(new Note(1, "from the store"));

            assertThat(file.find(NoteEntity.class, 1).text).isEqualTo("from the store");
        }
    }
}
