package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.modelstore.ModelStore;
import io.modelstore.Searchable;
import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import io.modelstore.testing.shop.Till;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;

class FailSafeTest {

    @TempDir
    Path folder;

    @FailSafe
    static class Importer {
        void run() throws IOException {
            throw new IOException("disk");
        }
    }

    ApplicationContextRunner onFile() {
        return ShopApplication.runner().withPropertyValues("modelstore.path=" + folder.resolve("x.db"));
    }

    @Test
    void theSnapshotHasTheRowThatTheLiveDatabaseRolledBack() {
        onFile().run(context -> {
            Till till = context.getBean(Till.class);
            till.checkout(new Item("sold", 1), null);
            RuntimeException failure = new IllegalStateException("card declined");

            assertThatThrownBy(() -> till.checkout(new Item("pending", 2), failure))
                    .isSameAs(failure)
                    .hasNoSuppressedExceptions();

            assertThat(context.getBean(Items.class).findAll()).containsExactly(new Item("sold", 1));
            Path alone = Files.copy(
                    folder.resolve("x_snapshot.db"),
                    Files.createDirectory(folder.resolve("away")).resolve("s.db"));
            try (Database snapshot =
                    Database.open(alone, ConnectionSettings.defaults().readOnly(true))) {
                assertThat(new SqliteModelStore(snapshot).findAll(Item.class))
                        .containsExactly(new Item("sold", 1), new Item("pending", 2));
                Map<String, Object> recorded =
                        snapshot.query("select * from _modelstore_failure").get(0);
                assertThat(recorded)
                        .containsEntry("method", Till.class.getName() + ".checkout")
                        .containsEntry("exception", "java.lang.IllegalStateException");
                assertThat((String) recorded.get("stack_trace")).contains("card declined", "FailSafeTest");
                assertThat(Instant.parse((String) recorded.get("time"))).isBeforeOrEqualTo(Instant.now());
            }
            context.getBean(ModelStore.class).loadFrom(alone);
            assertThat(context.getBean(Items.class).count()).isEqualTo(2);
        });
    }

    @Test
    void laterSnapshotsAreNumbered() {
        onFile().run(context -> {
            catchThrowable(() -> context.getBean(Till.class).checkout(new Item("a", 1), new IllegalStateException()));
            catchThrowable(() -> context.getBean(Till.class).checkout(new Item("b", 1), new IllegalStateException()));
        });

        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("x.db", "x_snapshot.db", "x_snapshot(1).db");
    }

    @Test
    void aClassIsCoveredAndAnUnnamedStoreHasADefaultName() {
        ShopApplication.runner()
                .withBean(Importer.class)
                .withPropertyValues("modelstore.fail-safe.directory=" + folder)
                .run(context ->
                        assertThatThrownBy(context.getBean(Importer.class)::run).isInstanceOf(IOException.class));

        assertThat(folder.toFile().list()).containsExactly("modelstore_snapshot.db");
    }

    @Test
    void itCanBeSwitchedOff() {
        onFile().withPropertyValues("modelstore.fail-safe.enabled=false")
                .run(context -> catchThrowable(
                        () -> context.getBean(Till.class).checkout(new Item("a", 1), new IllegalStateException())));

        assertThat(folder.toFile().list()).containsExactly("x.db");
    }

    record Note(long id, @Searchable String text) {}

    static class Scribe {
        @FailSafe
        @Transactional
        public void write(Database database) {
            new JdbcTemplate(database.dataSource()).update("insert into Note values (2, 'Łódź'), (3, 'banana')");
            throw new IllegalStateException("out of ink");
        }
    }

    @Test
    void theSnapshotFindsRowsThatPlainSqlWroteInTheTransaction() {
        onFile().withBean(Scribe.class).run(context -> {
            ModelStore store = context.getBean(ModelStore.class);
            store.save(new Note(1, "apple"));

            assertThatThrownBy(() -> context.getBean(Scribe.class).write(context.getBean(Database.class)))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessage("out of ink")
                    .hasNoSuppressedExceptions();

            assertThat(store.table(Note.class).search("banana").list()).isEmpty();
            store.loadFrom(folder.resolve("x_snapshot.db"));
            assertThat(store.table(Note.class).search("banana").list()).containsExactly(new Note(3, "banana"));
            assertThat(store.table(Note.class).search("lodz").list()).containsExactly(new Note(2, "Łódź"));
        });
    }
}
