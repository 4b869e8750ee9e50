package io.modelstore.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.modelstore.database.Database;
import io.modelstore.failsafe.FailSafe;
import io.modelstore.failsafe.Snapshots;
import io.modelstore.failsafe.internal.FailSafePostProcessor;
import java.nio.file.Path;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Provides {@link Snapshots} and makes {@link FailSafe} work. */
@AutoConfiguration(after = ModelStoreAutoConfiguration.class)
@ConditionalOnSingleCandidate(Database.class)
@EnableConfigurationProperties(ModelStoreProperties.class)
public final class ModelStoreFailSafeAutoConfiguration {

    ModelStoreFailSafeAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Snapshots modelStoreSnapshots(Database database, ModelStoreProperties properties) {
        Path file = database.file()
                .or(() -> Optional.ofNullable(properties.file()))
                .orElse(Path.of("modelstore"))
                .toAbsolutePath();
        String directory = properties.failSafe().directory();
        return new Snapshots(
                database,
                directory == null ? requireNonNull(file.getParent()) : Path.of(directory),
                StringUtils.stripFilenameExtension(file.getFileName().toString()),
                properties.failSafe().suffix());
    }

    @Bean
    @ConditionalOnMissingBean
    @ConditionalOnBooleanProperty(name = "modelstore.fail-safe.enabled", matchIfMissing = true)
    static FailSafePostProcessor modelStoreFailSafePostProcessor(
            ObjectProvider<Snapshots> snapshots, Environment environment) {
        FailSafePostProcessor processor = new FailSafePostProcessor(snapshots::getObject);
        processor.setProxyTargetClass(environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true));
        return processor;
    }
}
