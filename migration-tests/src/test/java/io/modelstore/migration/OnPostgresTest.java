package io.modelstore.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class OnPostgresTest {

    static final String BOOTS_DATA_SOURCE = "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration";

    @EnableAutoConfiguration
    static class Application {}

    record Shelf(long id, String name) {}

    /** It is created before the tools' beans would be, if nothing made it wait. */
    static class EarlyReader {
        final long shelves;

        EarlyReader(ModelStore store) {
            shelves = store.table(Shelf.class).count();
        }
    }

    @Test
    void liquibaseAndThenBootsScriptsRunBeforeAnyBeanGetsTheStore(@TempDir Path folder) throws IOException {
        Path script = Files.writeString(folder.resolve("data.sql"), "insert into \"Shelf\" values (2, 'script');");
        try (EmbeddedPostgres server = startServer()) {
            new ApplicationContextRunner()
                    .withUserConfiguration(EarlyReader.class, Application.class)
                    .withPropertyValues(
                            "modelstore.data-source=dataSource",
                            "modelstore.repositories.enabled=false",
                            "spring.datasource.url=" + server.getJdbcUrl("postgres", "postgres"),
                            "spring.flyway.enabled=false",
                            "spring.liquibase.enabled=true",
                            "spring.liquibase.change-log=classpath:db/changelog/shelves.sql",
                            "spring.liquibase.analytics-enabled=false",
                            "spring.sql.init.mode=always",
                            "spring.sql.init.data-locations=" + script.toUri())
                    .run(context -> assertThat(context.getBean(EarlyReader.class).shelves)
                            .isEqualTo(2));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "spring.datasource.url=URL modelstore.data-source=dataSource",
                "spring.datasource.url=URL modelstore.connection-details=true",
                "spring.datasource.url=URL modelstore.url=URL",
                "spring.flyway.url=URL modelstore.url=URL spring.autoconfigure.exclude=" + BOOTS_DATA_SOURCE
            })
    void flywayRunsBeforeAnyBeanGetsTheStore(String properties) throws IOException {
        try (EmbeddedPostgres server = startServer()) {
            ApplicationContextRunner application = withFlyway(properties, server);

            application.withPropertyValues("spring.flyway.target=1").run(context -> {
                assertThat(context.getBean(EarlyReader.class).shelves).isEqualTo(1);
                context.getBean(ModelStore.class).save(new Shelf(2, "store"));
            });

            application.run(
                    context -> assertThat(context.getBean(ModelStore.class).findAll(Shelf.class))
                            .containsExactly(new Shelf(1, "FLYWAY"), new Shelf(2, "STORE")));
        }
    }

    @Test
    void flywayJoinsLaterFromABaseline() throws IOException {
        try (EmbeddedPostgres server = startServer()) {
            ApplicationContextRunner application =
                    withFlyway("spring.datasource.url=URL modelstore.data-source=dataSource", server);
            application
                    .withPropertyValues("spring.flyway.enabled=false")
                    .run(context -> context.getBean(ModelStore.class).save(new Shelf(2, "store")));

            application
                    .withPropertyValues("spring.flyway.baseline-on-migrate=true")
                    .run(context -> assertThat(context.getBean(ModelStore.class).findAll(Shelf.class))
                            .containsExactly(new Shelf(2, "STORE")));
        }
    }

    private static ApplicationContextRunner withFlyway(String properties, EmbeddedPostgres server) {
        return new ApplicationContextRunner()
                .withUserConfiguration(EarlyReader.class, Application.class)
                .withPropertyValues(
                        "modelstore.repositories.enabled=false",
                        "spring.liquibase.enabled=false",
                        "spring.flyway.locations=classpath:db/shelves")
                .withPropertyValues(properties
                        .replace("URL", server.getJdbcUrl("postgres", "postgres"))
                        .split(" "));
    }

    private static EmbeddedPostgres startServer() throws IOException {
        return EmbeddedPostgres.builder().setLocaleConfig("locale", "C.UTF-8").start();
    }
}
