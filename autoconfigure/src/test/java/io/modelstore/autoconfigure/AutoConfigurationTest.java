package io.modelstore.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.ValueConverter;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.testing.shop.Item;
import io.modelstore.testing.shop.Items;
import io.modelstore.testing.shop.ShopApplication;
import io.modelstore.testing.shop.Till;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

@ExtendWith(OutputCaptureExtension.class)
class AutoConfigurationTest {

    @TempDir
    Path folder;

    ApplicationContextRunner onFile() {
        return ShopApplication.runner().withPropertyValues("modelstore.path=" + folder.resolve("data/shop.db"));
    }

    @Test
    void withNoSettingsItRunsInMemoryAndSaysSo(CapturedOutput output) {
        ShopApplication.runner().run(context -> {
            context.getBean(Items.class).save(new Item("a", 3));

            assertThat(context.getBean(ModelStore.class).findAll(Item.class)).containsExactly(new Item("a", 3));
            assertThat(context.getBean(Items.class).findByStockGreaterThan(2)).hasSize(1);
            assertThat(context).doesNotHaveBean(DataSource.class);
        });
        assertThat(output.getAll()).containsOnlyOnce("keeps its data in memory");
    }

    @Test
    void theSaveRulesFollowTheirProperties() {
        record Label(String id, String text) {}
        record Box(String id, Label label) {}
        List<Box> fullThenStub = List.of(new Box("a", new Label("l", "kept")), new Box("b", new Label("l", null)));
        ShopApplication.runner().withPropertyValues("modelstore.strict=true").run(context -> {
            ModelStore store = context.getBean(ModelStore.class);
            assertThatThrownBy(() -> store.saveAll(fullThenStub))
                    .isInstanceOf(InvalidDataAccessApiUsageException.class)
                    .hasMessageContaining("@Reference");
            assertThat(store.findAll(Box.class)).isEmpty();
        });
        ShopApplication.runner()
                .withPropertyValues("modelstore.shared-saves=always")
                .run(context -> {
                    ModelStore store = context.getBean(ModelStore.class);
                    store.saveAll(fullThenStub);
                    assertThat(store.findAll(Label.class)).containsExactly(new Label("l", null));
                });
    }

    @Test
    void transactionalRollsBack() {
        onFile().run(context -> {
            assertThatThrownBy(() -> context.getBean(Till.class)
                            .saveThenThrow(new Item("a", 1), new IllegalStateException("no")))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessage("no");
            context.getBean(TransactionTemplate.class)
                    .execute(status -> context.getBean(Items.class).save(new Item("b", 1)));

            assertThat(context.getBean(Items.class).findAll()).containsExactly(new Item("b", 1));
        });
    }

    @Test
    void propertiesReachTheConnections() {
        onFile().withPropertyValues(
                        "modelstore.synchronous=normal",
                        "modelstore.busy-timeout=2s",
                        "modelstore.pragmas.cache_size=-77")
                .run(context -> assertThat(context.getBean(Database.class)
                                .query("select * from pragma_synchronous, pragma_busy_timeout, pragma_cache_size"))
                        .containsExactly(Map.of("synchronous", 1L, "timeout", 2000L, "cache_size", -77L)));
        onFile().withPropertyValues("modelstore.read-only=true")
                .run(context -> assertThatThrownBy(
                                () -> context.getBean(Items.class).save(new Item("a", 1)))
                        .isInstanceOf(InvalidDataAccessApiUsageException.class)
                        .hasMessageContaining("read-only"));
    }

    @Test
    void inMemoryWithAPathLoadsAtStartAndWritesBackAtShutdown() {
        ApplicationContextRunner inMemory = onFile().withPropertyValues("modelstore.in-memory=true");
        inMemory.run(context -> {
            context.getBean(Items.class).save(new Item("a", 1));
            assertThat(folder.resolve("data/shop.db")).doesNotExist();
        });
        inMemory.run(context -> context.getBean(Items.class).save(new Item("b", 2)));

        onFile().run(context -> assertThat(context.getBean(Items.class).count()).isEqualTo(2));
    }

    @Test
    void everyBeanBacksOff() {
        Database database = Database.inMemory();
        ModelStore store = new SqliteModelStore(database);
        Snapshots snapshots = new Snapshots(database);
        onFile().withBean(Database.class, () -> database)
                .withBean(ModelStore.class, () -> store)
                .withBean(Snapshots.class, () -> snapshots)
                .withBean(
                        "modelStoreTransactionManager", PlatformTransactionManager.class, database::transactionManager)
                .run(context -> {
                    context.getBean(Items.class).save(new Item("a", 1));

                    assertThat(context).hasSingleBean(Database.class).hasSingleBean(ModelStore.class);
                    assertThat(context).hasSingleBean(Snapshots.class).hasSingleBean(TransactionManager.class);
                    assertThat(store.findAll(Item.class)).hasSize(1);
                    assertThat(folder).isEmptyDirectory();
                });
    }

    @Test
    void repositoriesCanBeSwitchedOff() {
        ShopApplication.runner()
                .withPropertyValues("modelstore.repositories.enabled=false")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("Items"));
    }

    record Point(int x, int y) {}

    record Pin(long id, Point at, String placeName) {}

    static class PointConverter implements ValueConverter<Point> {
        @Override
        public String format(Point point) {
            return point.x + "/" + point.y;
        }

        @Override
        public Point parse(String text) {
            return new Point(Integer.parseInt(text.split("/")[0]), Integer.parseInt(text.split("/")[1]));
        }
    }

    @Test
    void converterBeansApplyAndTheWebsJacksonSettingsDoNot() {
        ShopApplication.runner()
                .withBean(PointConverter.class)
                .withPropertyValues("spring.jackson.property-naming-strategy=SNAKE_CASE")
                .run(context -> {
                    Pin pin = context.getBean(ModelStore.class).save(new Pin(1, new Point(3, 4), "home"));

                    assertThat(context.getBean(JsonMapper.class).writeValueAsString(pin))
                            .contains("place_name");
                    assertThat(context.getBean(Database.class).query("select * from Pin"))
                            .containsExactly(Map.of("id", 1L, "at", "3/4", "placeName", "home"));
                    assertThat(context.getBean(ModelStore.class).findAll(Pin.class))
                            .containsExactly(pin);
                });
    }

    @Test
    void aCustomizerBeanReachesTheStoresMapper() {
        ShopApplication.runner()
                .withBean(
                        ModelMapperCustomizer.class,
                        () -> builder -> builder.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE))
                .run(context -> {
                    context.getBean(ModelStore.class).save(new Pin(1, null, "home"));

                    assertThat(context.getBean(Database.class).query("select place_name from Pin"))
                            .hasSize(1);
                });
    }
}
