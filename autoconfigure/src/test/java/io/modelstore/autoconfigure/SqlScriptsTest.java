package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.DatabaseFileException;
import io.modelstore.ModelStore;
import io.modelstore.RegisterModels;
import io.modelstore.database.Database;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

@ExtendWith(OutputCaptureExtension.class)
class SqlScriptsTest {

    private static final String ALWAYS = "spring.sql.init.mode=always";
    private static final String ITEM_TABLE =
            "create table if not exists Item (id text primary key, stock integer not null check (stock < 100));";
    private static final String ONE_ITEM = "insert or ignore into Item (id, stock) values ('a', 1);";

    @TempDir
    Path folder;

    ClassLoader classPath;
    ApplicationContextRunner inMemory;
    ApplicationContextRunner onFile;

    @BeforeEach
    void putTheFolderOnTheClassPath() throws IOException {
        URL[] resources = {folder.toUri().toURL()};
        classPath = new URLClassLoader(resources, getClass().getClassLoader());
        inMemory = ShopApplication.runner().withClassLoader(classPath);
        onFile = inMemory.withPropertyValues("modelstore.path=" + folder.resolve("shop.db"));
    }

    void script(String name, String sql) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), sql);
    }

    static List<Item> items(AssertableApplicationContext context) {
        return context.getBean(Items.class).findAll();
    }

    static void assertStops(AssertableApplicationContext context, String... words) {
        assertThat(new ModelStoreFailureAnalyzer()
                        .analyze(context.getStartupFailure())
                        .getCause())
                .isInstanceOf(DatabaseFileException.class)
                .hasMessageContainingAll(words);
    }

    @Test
    void theSchemaScriptMakesTheTablesAndEditsOutliveARestart() throws IOException {
        script("schema.sql", "\uFEFF" + ITEM_TABLE + """
                create table if not exists log (id text);
                create trigger if not exists logged after insert on Item begin insert into log values (new.id); end;
                """);
        script("data.sql", ONE_ITEM);

        onFile.withPropertyValues(ALWAYS).run(context -> {
            assertThat(items(context)).containsExactly(new Item("a", 1));
            assertThat(context.getBean(Database.class).schema()).contains("stock < 100");
            assertThat(context.getBean(Database.class).query("select * from log"))
                    .hasSize(1);
            context.getBean(Items.class).save(new Item("a", 2));
        });
        onFile.withPropertyValues(ALWAYS)
                .run(context -> assertThat(items(context)).containsExactly(new Item("a", 2)));
    }

    record Colour(String id) {}

    @RegisterModels(Colour.class)
    static class Palette {
        final List<Colour> atStart;

        Palette(ModelStore store) {
            atStart = store.findAll(Colour.class);
        }
    }

    @Test
    void aDataScriptAloneFillsTheModelsTablesBeforeAnyBeanGetsTheStore() throws IOException {
        script("data.sql", ONE_ITEM + "insert into Colour (id) values ('red');");

        onFile.withPropertyValues(ALWAYS).withBean(Palette.class).run(context -> {
            assertThat(items(context)).containsExactly(new Item("a", 1));
            assertThat(context.getBean(Palette.class).atStart).containsExactly(new Colour("red"));
        });
    }

    @Test
    void aSchemaScriptThatNeedsTheModelsTablesIsDeferred() throws IOException {
        script("schema.sql", "create index by_stock on Item (stock);");

        inMemory.withPropertyValues(ALWAYS)
                .run(context -> assertStops(context, "schema.sql", "defer-datasource-initialization"));
        inMemory.withPropertyValues(ALWAYS, "spring.jpa.defer-datasource-initialization=true")
                .run(context ->
                        assertThat(context.getBean(Database.class).schema()).contains("by_stock"));
    }

    @Test
    void locationsAloneAreEnoughInMemoryButNotOnAFile(CapturedOutput output) throws IOException {
        script("db/1.sql", ONE_ITEM);
        script("db/2.sql", "update Item set stock = 7");
        String locations = "spring.sql.init.data-locations=classpath*:db/?.sql,optional:classpath:none.sql";

        inMemory.withPropertyValues(locations)
                .run(context -> assertThat(items(context)).containsExactly(new Item("a", 7)));
        assertThat(output).doesNotContain("does not run");
        onFile.withPropertyValues(locations)
                .run(context -> assertThat(items(context)).isEmpty());
        onFile.withPropertyValues(locations, "modelstore.in-memory=true")
                .run(context -> assertThat(items(context)).isEmpty());
        assertThat(output).contains("spring.sql.init.mode=always");
    }

    @Test
    void aScriptThatNoPropertyAsksForIsOnlyMentioned(CapturedOutput output) throws IOException {
        script("data.sql", ONE_ITEM);

        inMemory.withPropertyValues("spring.sql.init.mode=never")
                .run(context -> assertThat(items(context)).isEmpty());
        assertThat(output).doesNotContain("does not run");
        inMemory.run(context -> assertThat(items(context)).isEmpty());
        assertThat(output).contains("WARN", "spring.sql.init.mode=always");
    }

    @Test
    void theScriptsOfAnotherDatabaseNeverTouchOurs() throws IOException {
        onFile.run(context -> context.getBean(Items.class).save(new Item("kept", 1)));
        script("schema.sql", "drop table if exists Item;");
        String other = "jdbc:sqlite:" + folder.resolve("other.db");

        onFile.withPropertyValues(ALWAYS)
                .withBean(DataSource.class, () -> new DriverManagerDataSource(other))
                .run(context -> assertThat(items(context)).hasSize(1));
        onFile.withPropertyValues(ALWAYS, "spring.datasource.url=" + other)
                .run(context -> assertThat(items(context)).hasSize(1));
    }

    @Test
    void aScriptThatFailsIsNamedAndUndone() throws IOException {
        script("data.sql", ONE_ITEM + "insert into Item (id, stock) values ('a', 2);");

        onFile.withPropertyValues(ALWAYS).run(context -> assertStops(context, "data.sql", "INSERT OR IGNORE"));
        onFile.run(context -> assertThat(items(context)).isEmpty());
        onFile.withPropertyValues(ALWAYS, "spring.sql.init.continue-on-error=true")
                .run(context -> assertThat(items(context)).containsExactly(new Item("a", 1)));
        onFile.withPropertyValues(ALWAYS, "spring.sql.init.data-locations=classpath:dta.sql")
                .run(context -> assertStops(context, "dta.sql", "data-locations"));
    }

    @Test
    void platformEncodingAndSeparatorApply() throws IOException {
        Files.writeString(
                folder.resolve("data-lite.sql"),
                "insert into Item (id, stock) values ('é', 1)@@update Item set stock = 2@@",
                StandardCharsets.ISO_8859_1);
        ApplicationContextRunner runner =
                inMemory.withPropertyValues(ALWAYS, "spring.sql.init.platform=lite", "spring.sql.init.separator=@@");

        runner.run(context -> assertStops(context, "data-lite.sql", "spring.sql.init.encoding"));
        runner.withPropertyValues("spring.sql.init.encoding=ISO-8859-1")
                .run(context -> assertThat(items(context)).containsExactly(new Item("é", 2)));
    }

    static class OwnStore {
        @Bean
        ModelStore store(Database database) {
            return new SqliteModelStore(database);
        }
    }

    @Test
    void theApplicationsOwnStoreIsSetUpToo() throws IOException {
        script("data.sql", ONE_ITEM);

        new ApplicationContextRunner()
                .withClassLoader(classPath)
                .withUserConfiguration(OwnStore.class, ShopApplication.class)
                .withPropertyValues(ALWAYS)
                .run(context -> {
                    assertThat(context).doesNotHaveBean("modelStore");
                    assertThat(items(context)).hasSize(1);
                });
    }
}
