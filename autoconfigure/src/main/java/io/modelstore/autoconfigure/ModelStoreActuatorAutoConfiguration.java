package io.modelstore.autoconfigure;

import io.micrometer.core.instrument.binder.MeterBinder;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import java.nio.file.Path;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.dao.DataAccessException;

/** Adds a health indicator and meters where Actuator is on the class path. */
@AutoConfiguration(after = ModelStoreAutoConfiguration.class)
@ConditionalOnSingleCandidate(Database.class)
public final class ModelStoreActuatorAutoConfiguration {

    ModelStoreActuatorAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class HealthConfiguration {

        @Bean
        @ConditionalOnMissingBean(name = "modelStoreHealthIndicator")
        @ConditionalOnEnabledHealthIndicator("modelstore")
        HealthIndicator modelStoreHealthIndicator(Database database) {
            return () -> {
                try {
                    return Health.up()
                            .withDetail("tables", database.tables().size())
                            .withDetail(
                                    "location",
                                    database.file().map(Path::toString).orElse("memory"))
                            .withDetail("sqlite", database.sqliteVersion())
                            .build();
                } catch (DataAccessException e) {
                    return Health.down(e).build();
                }
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {

        @Bean
        @ConditionalOnMissingBean(name = "modelStoreMetrics")
        MeterBinder modelStoreMetrics(Database database) {
            return registry -> Meters.bind(database.unwrap(Connections.class), registry);
        }
    }
}
