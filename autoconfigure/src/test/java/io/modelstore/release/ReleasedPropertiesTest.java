package io.modelstore.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import java.io.IOException;
import java.net.URL;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Users' configuration files name these properties and rely on their defaults. New ones need no line here. */
class ReleasedPropertiesTest {

    private static final String RELEASED = """
            modelstore.busy-timeout java.time.Duration = 5s
            modelstore.extensions java.util.List<java.lang.String>
            modelstore.fail-safe.directory java.lang.String
            modelstore.fail-safe.enabled java.lang.Boolean = true
            modelstore.fail-safe.keep java.lang.Integer = 20
            modelstore.fail-safe.max-per-minute java.lang.Integer = 10
            modelstore.fail-safe.suffix java.lang.String = _snapshot.db
            modelstore.in-memory java.lang.Boolean = false
            modelstore.max-depth java.lang.Integer = 500
            modelstore.path java.lang.String
            modelstore.pragmas java.util.Map<java.lang.String,java.lang.String>
            modelstore.read-only java.lang.Boolean = false
            modelstore.readers java.lang.Integer
            modelstore.repositories.enabled java.lang.Boolean = true
            modelstore.schema io.modelstore.SchemaMode = update
            modelstore.synchronous io.modelstore.connection.Synchronous = full
            """;

    @Test
    void eachKeepsItsNameTypeAndDefault() throws IOException {
        // Every Spring jar has a file of this name, so it is looked up beside our own classes.
        URL classes = ModelStore.class.getProtectionDomain().getCodeSource().getLocation();
        JsonNode metadata = JsonMapper.shared()
                .readTree(new URL(classes, "META-INF/spring-configuration-metadata.json").openStream());

        List<String> present = metadata.path("properties")
                .valueStream()
                .map(ReleasedPropertiesTest::describe)
                .toList();

        assertThat(present).containsAll(RELEASED.lines().toList());
    }

    private static String describe(JsonNode property) {
        return property.path("name").asString() + " " + property.path("type").asString()
                + (property.has("defaultValue")
                        ? " = " + property.path("defaultValue").asString()
                        : "");
    }
}
