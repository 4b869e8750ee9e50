package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.StoreFixture;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Lets different classes stand for the releases of one model, by giving them one table. */
abstract class SchemaFixture extends StoreFixture {

    /** Starts the application again, with this class as the model. */
    <T> ModelTable<T> release(Class<T> type) {
        reopen();
        return store.table("T", type);
    }

    String dump() {
        StringBuilder dump = new StringBuilder();
        database.dump(dump);
        return dump.toString();
    }

    List<String> copies() {
        return Arrays.stream(folder.toFile().list())
                .filter(name -> !name.startsWith("test.db"))
                .sorted()
                .toList();
    }

    void assertStops(Class<?> type, String... words) {
        String before = dump();
        List<String> copiesBefore = copies();

        assertThatThrownBy(() -> release(type).findAll())
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContainingAll(words);

        assertThat(dump()).isEqualTo(before);
        assertThat(copies()).isEqualTo(copiesBefore);
    }

    @AfterEach
    void theFileIsSound() {
        assertThat(database.query("pragma foreign_key_check")).isEmpty();
        assertThat(value("pragma integrity_check")).isEqualTo("ok");
    }
}
