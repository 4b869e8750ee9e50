package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.Searchable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.SystemEnvironmentPropertySource;

@ExtendWith(OutputCaptureExtension.class)
class SetUpWarningsTest {

    private static final String URL = "spring.datasource.url=jdbc:sqlite:app.db";

    @TempDir
    Path folder;

    record Note(long id, @Searchable String text) {}

    static void saveTwo(ApplicationContext context) {
        context.getBean(ModelStore.class).saveAll(List.of(new Note(1, "one"), new Note(2, "two")));
    }

    /** As in production, with none of Spring's test support among the callers. */
    static void runApplication(Map<String, Object> variables, String... properties) {
        try (var context = new AnnotationConfigApplicationContext()) {
            context.getEnvironment()
                    .getPropertySources()
                    .addFirst(new SystemEnvironmentPropertySource("test-systemEnvironment", variables));
            ConfigurationPropertySources.attach(context.getEnvironment());
            TestPropertyValues.of(properties).applyTo(context);
            context.register(ModelStoreAutoConfiguration.class);
            context.refresh();
            saveTwo(context);
        }
    }

    static void runApplication(String... properties) {
        runApplication(Map.of(), properties);
    }

    static void runTest(String... properties) {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(ModelStoreAutoConfiguration.class))
                .withPropertyValues(properties)
                .run(SetUpWarningsTest::saveTwo);
    }

    static List<String> warnings(CapturedOutput output) {
        return output.getAll().lines().filter(line -> line.contains("WARN")).toList();
    }

    @Test
    void aPostgresUrlGetsThePropertyThatWouldUseIt(CapturedOutput output) {
        runApplication("spring.datasource.url=jdbc:postgresql:shop?password=secret", "modelstore.strict=true");

        assertThat(warnings(output).get(0))
                .contains("in memory", "set modelstore.data-source=dataSource")
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"app.db", "app.db?busy_timeout=10", "file:app.db?cache=shared"})
    void aSqliteUrlGetsThePathThatItMeant(String address, CapturedOutput output) {
        runApplication("spring.datasource.url=jdbc:sqlite:" + address);

        assertThat(warnings(output))
                .satisfiesExactly(
                        start -> assertThat(start).contains("in memory", "set modelstore.path=app.db to"),
                        end -> assertThat(end).contains("dropping 2 rows"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "modelstore.pth",
                "modelStore.Paht",
                "modelstore.file",
                "modelstore.db-path",
                "modelstor.path",
                "model.store.path",
                "spring.modelstore.path"
            })
    void aMisspeltPathIsNamedButNotItsValue(String name, CapturedOutput output) {
        runTest(name + "=secret.db");

        assertThat(warnings(output).get(0))
                .contains("in memory", "Did you mean modelstore.path?")
                .containsIgnoringCase(name)
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"MODELSTORE_PTH", "MODEL_STORE_PATH"})
    void soIsAMisspeltVariable(String name, CapturedOutput output) {
        runApplication(Map.of(name, "app.db"));

        assertThat(warnings(output).get(0)).contains("in memory", "Did you mean modelstore.path?");
    }

    @ParameterizedTest
    @CsvSource({
        "modelstore.strikt, modelstore.strict",
        "modelstore.busy.timeout, modelstore.busy-timeout",
        "modelstore.fail-safe.kep, modelstore.fail-safe.keep",
        "modelstore.pragma.cache_size, modelstore.pragmas"
    })
    void anyOtherMisspeltPropertyIsNamedOnAFileToo(String name, String meant, CapturedOutput output) {
        runApplication("modelstore.path=" + folder.resolve("app.db"), name + "=1");

        assertThat(warnings(output)).singleElement().asString().contains("Did you mean " + meant + "?");
    }

    @Test
    void everySpellingThatBindsPassesAndSoDoOtherPeoplesNames(CapturedOutput output) {
        runApplication(
                Map.of(
                        "MODELSTORE_PATH", folder.resolve("app.db").toString(),
                        "MODELSTORE_BUSY_TIMEOUT", "2s",
                        "MODELSTORE_MAXDEPTH", "9",
                        "MODELSTORE_FAIL_SAFE_KEEP", "3",
                        "MODELSTORE_CONSOLE_PORT", "0",
                        "MODELSTORE_PORT", "80",
                        "MODELSTORE_SERVICE_HOST", "name"),
                "modelstore.readOnly=false",
                "modelstore.shared_saves=always",
                "model-store.failsafe.max-per-minute=3",
                "modelstore.pragmas.cache_size=-77",
                "modelstore.extensions=",
                "modelstore.console.enabled=false",
                URL);

        assertThat(warnings(output)).isEmpty();
        assertThat(output).doesNotContain("dropping");
    }

    @Test
    void withNoSettingsOnlyTheLossIsAWarning(CapturedOutput output) {
        runApplication();

        assertThat(warnings(output)).singleElement().asString().contains("dropping 2 rows", "modelstore.path");
    }

    @Test
    void memoryThatIsMeantGetsNoWarning(CapturedOutput output) {
        runTest();
        runTest("modelstore.path=", URL);
        runTest("spring.datasource.url=jdbc:sqlite::memory:");
        runTest("spring.datasource.url=jdbc:h2:file:app");
        runTest("spring.datasource.url=${NEVER_SET}");
        runApplication("modelstore.in-memory=true", "modelstore.strict=true", URL);

        assertThat(warnings(output)).isEmpty();
        assertThat(output).contains("dropping 2 rows");
    }

    @Test
    void aStrictStoreDoesNotStartInMemoryByMistake() {
        for (String mistake : List.of(URL, "modelstore.pth=app.db")) {
            assertThatThrownBy(() -> runApplication("modelstore.strict=true", mistake))
                    .isInstanceOf(BeanCreationException.class)
                    .rootCause()
                    .isInstanceOf(DatabaseFileException.class)
                    .hasMessageContaining("modelstore.path");
        }
    }
}
