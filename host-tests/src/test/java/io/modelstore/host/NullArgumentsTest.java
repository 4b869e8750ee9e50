package io.modelstore.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.Searchable;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/** This package is not {@code @NullMarked}, so Spring Data lets a null through to the repository. */
class NullArgumentsTest {

    record Note(Long id, @Searchable String text) {}

    interface Notes extends ModelRepository<Note, Long> {}

    @Test
    void aRepositoryRefusesNullWithARemedy(@TempDir Path folder) {
        try (StoreDatabase database = new StoreDatabase(folder, "notes")) {
            Notes notes = new ModelRepositoryFactory(database.newStore()).getRepository(Notes.class);
            Note kept = notes.save(new Note(null, "kept"));
            List<Runnable> calls = List.of(
                    () -> notes.findAllById(null),
                    () -> notes.deleteAllById(null),
                    () -> notes.deleteAll(null),
                    () -> notes.saveAll(null),
                    () -> notes.findAll((Sort) null),
                    () -> notes.findAll((Pageable) null),
                    () -> notes.search(null),
                    () -> notes.search("kept", null));

            calls.forEach(call -> assertThatThrownBy(call::run)
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("null. Pass"));
            assertThat(notes.findAll()).containsExactly(kept);
        }
    }
}
