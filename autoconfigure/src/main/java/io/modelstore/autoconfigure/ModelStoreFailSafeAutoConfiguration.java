package io.modelstore.autoconfigure;

import io.modelstore.autoconfigure.internal.PropertyPaths;
import io.modelstore.database.Database;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.SnapshotSettings;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.failsafe.internal.Guard;
import io.modelstore.store.PostgresModelStore;
import java.nio.file.Path;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** Provides {@link Snapshots} and makes {@link FailSafe} work. */
@AutoConfiguration(after = ModelStoreAutoConfiguration.class)
@Conditional(OnDatabase.class)
@EnableConfigurationProperties(ModelStoreProperties.class)
public final class ModelStoreFailSafeAutoConfiguration {

    ModelStoreFailSafeAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Snapshots modelStoreSnapshots(ModelStoreProperties properties, ApplicationContext context) {
        ModelStoreProperties.FailSafeProperties failSafe = properties.failSafe();
        SnapshotSettings settings = SnapshotSettings.defaults()
                .suffix(failSafe.suffix())
                .keep(failSafe.keep())
                .maxPerMinute(failSafe.maxPerMinute())
                .listener(context::publishEvent)
                .store(() -> ModelStoreAutoConfiguration.mapping(properties, context));
        String directory = failSafe.directory();
        if (directory != null) {
            settings = settings.directory(Path.of(PropertyPaths.expand("modelstore.fail-safe.directory", directory)));
        }
        if (OnDatabase.postgresIn(context) != null) {
            return new Snapshots(context.getBean(PostgresModelStore.class), settings);
        }
        return new Snapshots(context.getBean(Database.class), settings);
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnBooleanProperty(name = "modelstore.fail-safe.enabled", matchIfMissing = true)
    static FailSafePostProcessor modelStoreFailSafePostProcessor(
            ObjectProvider<Snapshots> snapshots, Environment environment) {
        FailSafePostProcessor processor = new FailSafePostProcessor(
                SingletonSupplier.of(() -> snapshots.getObject().unwrap(Guard.class)));
        processor.setProxyTargetClass(environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true));
        return processor;
    }
}
