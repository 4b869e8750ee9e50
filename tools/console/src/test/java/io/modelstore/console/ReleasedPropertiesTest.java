package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Users' configuration files name these properties and rely on their defaults. New ones need no line here. */
class ReleasedPropertiesTest {

    private static final String RELEASED = """
            modelstore.console.enabled java.lang.Boolean = false
            modelstore.console.port java.lang.Integer = 0
            """;

    @Test
    void eachKeepsItsNameTypeAndDefault() throws IOException {
        // Every Spring jar has a file of this name, so it is looked up beside our own classes.
        URL classes =
                ModelStoreConsole.class.getProtectionDomain().getCodeSource().getLocation();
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
