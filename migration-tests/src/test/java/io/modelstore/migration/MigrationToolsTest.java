package io.modelstore.migration;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelStore;
import io.modelstore.database.Database;
import io.modelstore.schema.Migration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.migration.Context;
import org.flywaydb.core.api.migration.JavaMigration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.ConfigDataApplicationContextInitializer;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.support.TransactionTemplate;

class MigrationToolsTest {

    private static final Book SEEDED = new Book(1L, "Seeded");
    private static final String NO_DATA_SOURCE =
            "spring.autoconfigure.exclude=org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration";

    @TempDir
    Path folder;

    @EnableAutoConfiguration
    static class Library {
        final List<Book> atStart;

        /** The application's beans come before Boot's, so nothing but ModelStore has run a tool by now. */
        Library(Books books) {
            atStart = books.findAll();
        }
    }

    static class OurDataSource {
        @Bean
        DataSource dataSource(Database database) {
            return database.dataSource();
        }
    }

    static ApplicationContextRunner inMemory(Class<?>... configurations) {
        return new ApplicationContextRunner()
                .withInitializer(new ConfigDataApplicationContextInitializer())
                .withUserConfiguration(Library.class)
                .withUserConfiguration(configurations);
    }

    ApplicationContextRunner onFile(Class<?>... configurations) {
        return inMemory(configurations).withPropertyValues("modelstore.path=" + folder.resolve("data/app.db"));
    }

    String url(String file) {
        return "jdbc:sqlite:" + folder.resolve(file);
    }

    static String enabled(String tool) {
        return "spring." + tool + ".enabled=true";
    }

    static void assertSetUpFirst(AssertableApplicationContext context) {
        assertThat(context.getBean(Library.class).atStart).containsExactly(SEEDED);
        assertThat(context.getBean(Database.class).schema()).contains("title <> ''");
    }

    static void assertSetUpOnceAndKept(ApplicationContextRunner runner) {
        runner.run(context -> {
            assertSetUpFirst(context);
            context.getBean(Books.class).save(new Book(2L, "Added"));
            context.getBean(TransactionTemplate.class).executeWithoutResult(status -> {
                context.getBean(Books.class).save(new Book(3L, "Undone"));
                status.setRollbackOnly();
            });
            context.getBean(TransactionTemplate.class)
                    .execute(status -> context.getBean(Books.class).save(new Book(4L, "Committed")));
        });
        runner.run(context -> assertThat(context.getBean(Library.class).atStart)
                .containsExactly(SEEDED, new Book(2L, "Added"), new Book(4L, "Committed")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flyway", "liquibase"})
    void onOurDataSource(String tool) {
        assertSetUpOnceAndKept(onFile(OurDataSource.class).withPropertyValues(enabled(tool)));
        inMemory(OurDataSource.class).withPropertyValues(enabled(tool)).run(MigrationToolsTest::assertSetUpFirst);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flyway", "liquibase"})
    void onItsOwnUrlOfOurFile(String tool) {
        assertSetUpOnceAndKept(onFile().withPropertyValues(
                        enabled(tool), NO_DATA_SOURCE, "spring." + tool + ".url=" + url("data/../data/app.db")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flyway", "liquibase"})
    void onAPoolOfOurFile(String tool) {
        String uri = folder.resolve("data/app.db").toUri() + "?busy_timeout=2000";
        assertSetUpOnceAndKept(onFile().withPropertyValues(enabled(tool), "spring.datasource.url=jdbc:sqlite:" + uri));
    }

    ApplicationContextRunner withMigration(String tool, String name) {
        return onFile(OurDataSource.class)
                .withPropertyValues(
                        enabled(tool),
                        "spring.flyway.locations=classpath:db/migration,classpath:db/" + name,
                        "spring.liquibase.change-log=classpath:db/" + name + "/V2__" + name + ".sql");
    }

    void reviewTheBook(String tool) {
        onFile(OurDataSource.class)
                .withPropertyValues(enabled(tool))
                .run(context -> context.getBean(Database.class).executeScript("""
                        create table review (book integer references Book on delete cascade);
                        insert into review values (1);
                        """));
    }

    @ParameterizedTest
    @ValueSource(strings = {"flyway", "liquibase"})
    void rebuildingATableKeepsTheRowsThatReferToIt(String tool) {
        reviewTheBook(tool);

        withMigration(tool, "rebuild").run(context -> {
            Database database = context.getBean(Database.class);
            assertThat(database.query("select note from Book")).hasSize(1);
            assertThat(database.query("select * from review")).hasSize(1);
            assertThat(database.query("pragma foreign_keys")).containsExactly(Map.of("foreign_keys", 1L));
        });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aMigrationThatBreaksAReferenceGetsAWarning(CapturedOutput output) {
        reviewTheBook("flyway");

        withMigration("flyway", "delete").run(context -> assertThat(context).hasNotFailed());

        assertThat(output).contains("refer to missing rows of Book");
    }

    static class OwnFlyway {
        @Bean(initMethod = "migrate")
        Flyway flyway(Database database) {
            return Flyway.configure().dataSource(database.dataSource()).load();
        }

        @Bean
        Migration addABook() {
            return database -> database.execute("insert into Book values (2, 'After Flyway')");
        }
    }

    @Test
    void theApplicationsOwnFlywayBeanRunsBeforeOurMigrations() {
        onFile(OwnFlyway.class)
                .withPropertyValues(NO_DATA_SOURCE)
                .run(context -> assertThat(context.getBean(Library.class).atStart)
                        .containsExactly(SEEDED, new Book(2L, "After Flyway")));
    }

    static class CopyTheCount implements JavaMigration {
        private final Supplier<ModelStore> store;

        CopyTheCount(Supplier<ModelStore> store) {
            this.store = store;
        }

        @Override
        public MigrationVersion getVersion() {
            return MigrationVersion.fromVersion("2");
        }

        @Override
        public String getDescription() {
            return "copy the count";
        }

        @Override
        public Integer getChecksum() {
            return null;
        }

        @Override
        public boolean canExecuteInTransaction() {
            return true;
        }

        @Override
        public void migrate(Context context) throws Exception {
            try (var statement = context.getConnection().createStatement()) {
                statement.execute("create table counted as select "
                        + store.get().table(Book.class).count() + " as n");
            }
        }
    }

    static class TakesTheStore {
        @Bean
        CopyTheCount copy(ModelStore store) {
            return new CopyTheCount(() -> store);
        }
    }

    static class LooksUpTheStore {
        @Bean
        CopyTheCount copy(ObjectProvider<ModelStore> store) {
            return new CopyTheCount(store::getObject);
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {TakesTheStore.class, LooksUpTheStore.class})
    void aMigrationOfAnotherDatabaseMayStillReadTheStore(Class<?> configuration) {
        onFile(configuration)
                .withPropertyValues(enabled("flyway"), "spring.datasource.url=" + url("other.db"))
                .run(context -> {
                    assertThat(context.getBean(Library.class).atStart).isEmpty();
                    assertThat(context.getBean(JdbcTemplate.class).queryForList("select n from counted"))
                            .containsExactly(Map.of("n", 0));
                });
    }

    @Test
    void aUrlOfTheFileThatACopyInMemoryWillReplaceIsRefusedWhenStrict() {
        onFile().withPropertyValues(enabled("flyway"), NO_DATA_SOURCE, "spring.flyway.url=" + url("data/app.db"))
                .withPropertyValues("modelstore.in-memory=true", "modelstore.strict=true")
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContaining("modelstore.in-memory"));
        assertThat(folder.resolve("data/app.db")).doesNotExist();
    }

    @Test
    void bootsScriptsKeepToTheirDataSource() throws IOException {
        Path data = Files.writeString(folder.resolve("data.sql"), "insert into Book (id, title) values (1, 'Seeded');");
        String[] dataScript = {"spring.sql.init.mode=always", "spring.sql.init.data-locations=" + data.toUri()};
        String schemaScript = "spring.sql.init.schema-locations=classpath:db/migration/V1__books.sql";

        onFile().withPropertyValues("spring.sql.init.mode=always", schemaScript)
                .withPropertyValues("spring.datasource.url=" + url("other.db"))
                .run(context -> {
                    assertThat(context.getBean(Books.class).findAll()).isEmpty();
                    assertThat(context.getBean(JdbcTemplate.class).queryForList("select * from Book"))
                            .hasSize(1);
                });
        onFile().withPropertyValues(dataScript)
                .withPropertyValues(NO_DATA_SOURCE)
                .run(context ->
                        assertThat(context.getBean(Books.class).findAll()).isEmpty());
        inMemory(OurDataSource.class)
                .withPropertyValues(dataScript)
                .run(context ->
                        assertThat(context.getBean(Library.class).atStart).containsExactly(SEEDED));
        inMemory(OurDataSource.class)
                .withPropertyValues("spring.sql.init.mode=always", schemaScript)
                .run(MigrationToolsTest::assertSetUpFirst);
    }
}
