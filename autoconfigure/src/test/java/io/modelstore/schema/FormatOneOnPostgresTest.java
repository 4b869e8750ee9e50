package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Ref;
import io.modelstore.testing.CopyFixture;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;

/** The committed file that holds every stored type goes to PostgreSQL and back. */
class FormatOneOnPostgresTest extends CopyFixture {

    @Test
    void everyStoredTypeComesAlongButAYearBeforeOne() throws IOException {
        Path file = folder.resolve("source.db");
        try (InputStream committed = getClass().getResourceAsStream("/format-1.sqlite")) {
            Files.copy(committed, file);
        }
        assertFails(
                DataIntegrityViolationException.class,
                () -> store.loadFrom(file),
                "Table Everything, id all, column early",
                "year");
        // Neither can the default of a char come along, which is NUL.
        fileOf("update Everything set early = '0001-01-01'; pragma writable_schema = on;"
                + " update sqlite_schema set sql = replace(sql, ' DEFAULT (CAST(X''00'' AS TEXT))', '')");

        store.loadFrom(file);

        assertSameContent(savedFile(), file);
        Class<FormatOneTest.Everything> type = FormatOneTest.Everything.class;
        assertThat(server.newStore(validating()).findAll(type))
                .usingRecursiveComparison()
                .withEqualsForType(Object::equals, FormatOneTest.Plain.class)
                .withEqualsForType(Object::equals, Ref.class)
                .isEqualTo(modelsIn(file, validating(), type));
    }
}
