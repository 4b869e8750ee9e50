package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelTable;
import io.modelstore.SchemaMismatchException;
import io.modelstore.testing.StoreFixture;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Lets different classes stand for the releases of one model, by giving them one table. */
abstract class SchemaFixture extends StoreFixture {

    /** Starts the application again, with this class as the model. */
    <T> ModelTable<T> release(Class<T> type) {
        reopen();
        return store.table("T", type);
    }

    String dump() {
        return engine.dump();
    }

    List<String> copies() {
        return Arrays.stream(folder.toFile().list())
                .filter(name -> !name.startsWith("test.db"))
                .sorted()
                .toList();
    }

    /** Leaves of the recorded shapes only what the first release wrote. */
    void forgetDetails() {
        JsonNode fields = JsonMapper.shared()
                .readTree(value("select shape from _modelstore_tables where name = 'T'")
                        .toString());
        fields.forEach(field -> forgetDetails(field.get("shape")));
        engine.execute("update _modelstore_tables set shape = ? where name = 'T'", fields.toString());
    }

    private static void forgetDetails(JsonNode shape) {
        if (shape instanceof ObjectNode object) {
            object.retain("kind", "primitive", "parts", "aliases");
            object.path("parts").forEach(SchemaFixture::forgetDetails);
        }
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
    void theDatabaseIsSound() {
        engine.assertSound();
    }
}
