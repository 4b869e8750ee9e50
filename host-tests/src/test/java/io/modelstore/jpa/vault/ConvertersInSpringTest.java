package io.modelstore.jpa.vault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.ModelStoreAutoConfiguration;
import io.modelstore.autoconfigure.ModelStoreFailSafeAutoConfiguration;
import io.modelstore.database.Database;
import io.modelstore.failsafe.OpenSnapshot;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.Importer;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Converter;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.nio.file.Path;
import java.time.DayOfWeek;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.persistence.autoconfigure.EntityScan;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;

/** In an application, the property and the converters reach the store, its snapshots and its imports. */
class ConvertersInSpringTest {

    @AutoConfigurationPackage
    static class InThisPackage {}

    @EntityScan
    static class ByEntityScan {}

    record Prefix(String text) {}

    record Secret(String text) {}

    @Converter(autoApply = true)
    record Sealing(Prefix prefix) implements AttributeConverter<Secret, String> {
        @Override
        public String convertToDatabaseColumn(Secret secret) {
            return prefix.text() + secret.text();
        }

        @Override
        public Secret convertToEntityAttribute(String stored) {
            return new Secret(stored.substring(prefix.text().length()));
        }
    }

    @Embeddable
    record Place(int floorNumber) {}

    @Entity(name = "SafeBox")
    static class SafeBox {
        @Id
        private Long id = 1L;

        private Secret doorCode = new Secret("open");
        private DayOfWeek checkedOn = DayOfWeek.TUESDAY;
        private Place place = new Place(2);
    }

    @ParameterizedTest
    @ValueSource(classes = {InThisPackage.class, ByEntityScan.class})
    void aConverterIsFoundAndGetsItsBeans(Class<?> application, @TempDir Path folder) {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        ModelStoreAutoConfiguration.class, ModelStoreFailSafeAutoConfiguration.class))
                .withUserConfiguration(application)
                .withBean(Prefix.class, () -> new Prefix("sealed:"))
                .withPropertyValues("modelstore.path=" + folder.resolve("app.db"), "modelstore.jpa-annotations=true")
                .run(context -> {
                    ModelStore store = context.getBean(ModelStore.class);
                    SafeBox box = new SafeBox();
                    box.doorCode = new Secret("1234");
                    box.checkedOn = DayOfWeek.FRIDAY;
                    box.place = new Place(7);
                    store.save(box);

                    JdbcTemplate jdbc =
                            new JdbcTemplate(context.getBean(Database.class).dataSource());
                    assertThat(jdbc.queryForObject("select door_code from safe_box", String.class))
                            .isEqualTo("sealed:1234");
                    assertInSnapshot(context.getBean(Snapshots.class), box);
                    assertImported(store, folder.resolve("boxes.csv"), box);
                });
    }

    private static void assertInSnapshot(Snapshots snapshots, SafeBox box) {
        assertThatThrownBy(() -> snapshots.guard("test", () -> {
                    throw new IllegalStateException();
                }))
                .isInstanceOf(IllegalStateException.class);
        try (OpenSnapshot snapshot = snapshots.open(snapshots.latest().orElseThrow())) {
            assertHoldsOnly(snapshot.store(), box);
        }
    }

    private static void assertImported(ModelStore store, Path file, SafeBox box) {
        Exporter.to(file).models(store.table(SafeBox.class));
        store.table(SafeBox.class).deleteAll();
        Importer.from(file).into(store.table(SafeBox.class));
        assertHoldsOnly(store, box);
    }

    private static void assertHoldsOnly(ModelStore store, SafeBox box) {
        assertThat(store.findAll(SafeBox.class))
                .singleElement()
                .usingRecursiveComparison()
                .isEqualTo(box);
    }
}
