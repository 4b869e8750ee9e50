package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Model;
import io.modelstore.Ref;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.CopyFixture;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The committed file that holds every stored type goes to PostgreSQL and back. */
class FormatOneOnPostgresTest extends CopyFixture {

    @Test
    void everyStoredTypeComesAlong() throws IOException {
        Path file = folder.resolve("source.db");
        try (InputStream committed = getClass().getResourceAsStream("/format-1.sqlite")) {
            Files.copy(committed, file);
        }

        store.loadFrom(file);

        assertSameContent(savedFile(), file);
        Class<FormatOneTest.Everything> type = FormatOneTest.Everything.class;
        assertThat(server.newStore(validating()).findAll(type))
                .usingRecursiveComparison()
                .withEqualsForType(Object::equals, FormatOneTest.Plain.class)
                .withEqualsForType(Object::equals, Ref.class)
                .isEqualTo(modelsIn(file, validating(), type));
    }

    @Model(table = "Mark")
    record WithChar(long id, char sign) {}

    @Model(table = "Mark")
    record WithText(long id, String sign) {}

    @Test
    void theNulDefaultOfACharComesBackUntilThePropertyChangesItsType() {
        String defaultOfSign = "select dflt_value from pragma_table_info('Mark') where dflt_value not null";
        Path file = fileWith(source -> source.save(new WithChar(1, 'x')));

        server.newStore(StoreSettings.defaults().strict(true)).loadFrom(file);

        assertThat(columnIn(savedFile(), defaultOfSign)).containsExactly("CAST(X'00' AS TEXT)");
        store.save(new WithText(2, "yz"));
        assertThat(columnIn(savedFile(), defaultOfSign)).isEmpty();
    }
}
