package io.modelstore.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.SchemaMode;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A store on a copy of a file that the release wrote; see {@link SampleWriter}. Add files and tests, but never change a
 * file or what is expected of it. Each test runs in every schema mode, since an application that only validates must
 * survive an upgrade too.
 */
@ParameterizedClass
@EnumSource(SchemaMode.class)
@SqliteOnly
abstract class ReleasedFileFixture extends StoreFixture {

    @Parameter
    SchemaMode mode;

    void openCopyOf(String sample) {
        close();
        copy(sample, file());
        settings = settings.schema(mode);
        open();
    }

    static Path copy(String sample, Path target) {
        try (InputStream committed = ReleasedFileFixture.class.getResourceAsStream("/format-1/" + sample + ".sqlite")) {
            assertThat(committed).as(sample).isNotNull();
            Files.copy(committed, target, StandardCopyOption.REPLACE_EXISTING);
            return target;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void reopenAndCheckIntegrity() {
        reopen();
        assertThat(column("pragma integrity_check")).containsExactly("ok");
        assertThat(database.query("pragma foreign_key_check")).isEmpty();
    }

    /** Asserts that the table holds these models and no others. They are compared field by field, as beans need. */
    @SafeVarargs
    final <T> void assertHolds(Class<T> type, T... expected) {
        assertThat(store.findAll(type))
                .usingRecursiveFieldByFieldElementComparator()
                .containsExactlyInAnyOrderElementsOf(List.of(expected));
    }

    <T> T find(Class<T> type, Object id) {
        return store.findById(type, id).orElseThrow();
    }

    void delete(Class<?> type, Object id) {
        assertThat(store.table(type).deleteById(id)).as("deleted " + id).isTrue();
    }
}
