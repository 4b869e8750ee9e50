package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.Model;
import io.modelstore.ModelStore;
import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.Transform;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.ModelRepositoryFactory;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import io.modelstore.testing.ChildJvm;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.ShopApplication;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.transaction.support.TransactionTemplate;

@ExtendWith(OutputCaptureExtension.class)
@SqliteOnly
class MigrationTest extends SchemaFixture {

    record First(long id, String name) {}

    record Second(long id, List<String> name, int age) {}

    ApplicationContextRunner application() {
        return ShopApplication.runner().withPropertyValues("modelstore.path=" + file());
    }

    static class Migrations {
        @Bean
        Migration a2FillStock() {
            return database -> database.execute("update Item set stock = stock + 1");
        }

        @Bean
        @Order(1)
        Migration renameAmount() {
            return database -> database.table("Item").transform(new Transform().rename("amount", "stock"));
        }

        @Bean
        Migration a1DoubleStock() {
            return database -> database.execute("update Item set stock = stock * 2");
        }
    }

    @Model(table = "Item")
    record OldItem(String id, int amount) {}

    @Test
    void migrationBeansRunOnceInOrderBeforeTheAutomaticStep() {
        store.save(new OldItem("a", 10));

        for (int start = 0; start < 2; start++) {
            application()
                    .withUserConfiguration(Migrations.class)
                    .run(context -> assertThat(context.getBean(ModelStore.class).findAll(Item.class))
                            .containsExactly(new Item("a", 21)));
        }

        assertThat(column("select name from _modelstore_migrations order by rowid"))
                .containsExactly("renameAmount", "a1DoubleStock", "a2FillStock");
        assertThat(copies()).containsExactly("test_before-migration.db");
    }

    static class Documented {
        @Bean
        Migration trimNames() {
            return database -> {
                Table people = database.table("Person");
                if (people.exists()) {
                    people.convert("name", name -> name.toString().strip());
                }
            };
        }
    }

    @Test
    void theDocumentedMigrationRuns() {
        database.table("Person").insert(Map.of("name", " a "));

        application()
                .withUserConfiguration(Documented.class)
                .run(context -> assertThat(value("select name from Person")).isEqualTo("a"));
    }

    @Test
    void aFailedMigrationLeavesTheFileAsItWas() {
        release(First.class).save(new First(1, "a"));
        String before = dump();
        StoreSettings failing = settings.migration("broken", db -> {
            db.execute("delete from T");
            db.execute("update nowhere set x = 1");
        });

        assertThatThrownBy(() -> new SqliteModelStore(database, failing))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContainingAll("broken", "nowhere");
        assertThat(dump()).isEqualTo(before);
    }

    @Test
    void aStopIsPrintedAsDescriptionAndActionAtStartUp(CapturedOutput output) {
        store.save(new OldItem("a", 10));

        catchThrowable(() -> SpringApplication.run(ShopApplication.class, "--modelstore.path=" + file()));

        assertThat(output.getAll())
                .containsSubsequence(
                        "APPLICATION FAILED TO START",
                        "Description:",
                        "looks like a rename",
                        "Action:",
                        "@JsonAlias(\"amount\")")
                .doesNotContain("\tat ");
    }

    @Test
    void validateChangesNothingAndFailsWithThePlan() {
        release(First.class).save(new First(1, "a"));
        settings = settings.schema(SchemaMode.VALIDATE);

        assertStops(Second.class, "- T: convert name", "- T: add age", "modelstore.schema=update");
        assertThat(release(First.class).save(new First(2, "b")).id()).isEqualTo(2);
        application()
                .withPropertyValues("modelstore.schema=validate")
                .run(context ->
                        assertThat(context).getFailure().rootCause().hasMessageContaining("Item: create the table"));
        assertThatThrownBy(() -> new SqliteModelStore(database, settings.migration("later", db -> {})))
                .isInstanceOf(SchemaMismatchException.class)
                .hasMessageContaining("run the migration later");
    }

    @Test
    void aReadOnlyFileIsReadIfItNeedsNoChange() {
        record Fewer(long id) {}
        release(First.class).save(new First(1, "a"));

        try (Database readOnly =
                Database.open(file(), ConnectionSettings.defaults().readOnly(true))) {
            assertThat(new SqliteModelStore(readOnly).table("T", Fewer.class).findAll())
                    .containsExactly(new Fewer(1));
            assertThatThrownBy(() -> new SqliteModelStore(readOnly)
                            .table("T", Second.class)
                            .findAll())
                    .isInstanceOf(SchemaMismatchException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void firstUseMayBeInsideAReadOnlyTransaction(boolean inMemory) {
        try (Database other = inMemory ? Database.inMemory() : Database.open(folder.resolve("test.db2"))) {
            new SqliteModelStore(other).table("T", First.class).save(new First(1, "a"));
            TransactionTemplate reading = new TransactionTemplate(other.transactionManager());
            reading.setReadOnly(true);

            List<Second> found = reading.execute(status ->
                    new SqliteModelStore(other).table("T", Second.class).findAll());

            assertThat(found).containsExactly(new Second(1, List.of("a"), 0));
        }
    }

    static class Starter {
        interface Seconds extends ModelRepository<Latest, Long> {}

        @Model(table = "T")
        record Latest(long id, List<String> name, int age) {}

        public static void main(String[] arguments) throws IOException {
            System.out.println("ready");
            System.in.read();
            // A wait far shorter than the migration takes.
            try (Database database = Database.open(
                    Path.of(arguments[0]), ConnectionSettings.defaults().busyTimeout(Duration.ofMillis(300)))) {
                StoreSettings settings = StoreSettings.defaults()
                        .migration("once", db -> db.table("runs").insert(Map.of("at", Instant.now())));
                System.out.println(new ModelRepositoryFactory(new SqliteModelStore(database, settings))
                        .getRepository(Seconds.class)
                        .count());
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 60_000})
    @Tag("slow")
    void twoProcessesThatStartAtOnceBothSucceed(int rows) throws Exception {
        Path shared = folder.resolve("test.db2");
        if (rows > 0) {
            release(First.class)
                    .saveEach(LongStream.range(0, rows)
                            .mapToObj(id -> new First(id, "n"))
                            .iterator());
            store.saveTo(shared);
        }
        List<Process> both = List.of(
                ChildJvm.builder("256m", Starter.class, shared).start(),
                ChildJvm.builder("256m", Starter.class, shared).start());
        for (Process process : both) {
            process.inputReader().readLine();
        }
        for (Process process : both) {
            process.getOutputStream().close();
        }

        for (Process process : both) {
            assertThat(process.inputReader().lines()).last().isEqualTo(String.valueOf(rows));
            assertThat(process.waitFor()).isZero();
        }
        store.loadFrom(shared);
        assertThat(database.table("runs").count()).isEqualTo(1);
    }
}
