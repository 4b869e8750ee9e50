package io.modelstore.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class OnPostgresTest {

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
        try (EmbeddedPostgres server =
                EmbeddedPostgres.builder().setLocaleConfig("locale", "C.UTF-8").start()) {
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
}
