package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** The mode in which an application's properties start the console. */
@ExtendWith(OutputCaptureExtension.class)
class StartTest extends ConsoleFixture {

    private final ApplicationContextRunner consoleAlone = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(ModelStoreConsoleAutoConfiguration.class))
            .withPropertyValues("modelstore.console.enabled=true");
    private final ApplicationContextRunner application =
            consoleAlone.withConfiguration(AutoConfigurations.of(ModelStoreAutoConfiguration.class));

    @ParameterizedTest
    @CsvSource({"port=0,read-only", "writable=false,read-only", "writable=true,writable"})
    void theLogAndThePagesNameTheMode(String property, String mode, CapturedOutput log) {
        application.withPropertyValues("modelstore.console." + property).run(context -> {
            ModelStoreConsole started = context.getBean(ModelStoreConsole.class);

            assertThat(log).contains("The " + mode + " ModelStore console is open at " + started.url());
            assertThat(get(started.url()).body()).contains(">" + mode + "<");
        });
    }

    @Test
    void aDatabaseThatIsOpenReadOnlyCannotBeWritable() {
        Path file = folder.resolve("shop.db");
        try (Database shop = Database.open(file)) {
            shop.execute("create table item (id integer primary key)");
        }

        application
                .withPropertyValues(
                        "modelstore.console.writable=true", "modelstore.path=" + file, "modelstore.read-only=true")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContaining("open read-only"));
    }

    @Test
    void snapshotsAloneCannotBeWritable() {
        consoleAlone
                .withBean(Snapshots.class, () -> snapshots)
                .withPropertyValues("modelstore.console.writable=true")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .isInstanceOf(InvalidConfigurationPropertyValueException.class)
                        .hasMessageContaining("only to a SQLite database"));
    }

    @Test
    void theReleasedConstructorMeansReadOnly() {
        assertThat(new ModelStoreConsoleProperties(true, 8001))
                .isEqualTo(new ModelStoreConsoleProperties(true, 8001, false));
    }
}
