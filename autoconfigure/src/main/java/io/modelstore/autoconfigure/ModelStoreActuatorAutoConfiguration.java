package io.modelstore.autoconfigure;

import io.micrometer.core.instrument.binder.MeterBinder;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.dao.DataAccessException;

/** Adds a health indicator and meters where Actuator is on the class path. */
@AutoConfiguration(after = ModelStoreAutoConfiguration.class)
@Conditional(OnDatabase.class)
public final class ModelStoreActuatorAutoConfiguration {

    ModelStoreActuatorAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class HealthConfiguration {

        @Bean
        @ConditionalOnMissingBean(name = "modelStoreHealthIndicator")
        @ConditionalOnEnabledHealthIndicator("modelstore")
        HealthIndicator modelStoreHealthIndicator(BeanFactory beans) {
            PostgresTransactions postgres = OnDatabase.postgresIn(beans);
            if (postgres != null) {
                return () -> check(() -> postgres.readOneStatement(HealthConfiguration::detailsOfServer));
            }
            Database database = beans.getBean(Database.class);
            return () -> check(() -> detailsOf(database));
        }

        private static Health check(Supplier<Map<String, Object>> details) {
            try {
                return Health.up().withDetails(new TreeMap<>(details.get())).build();
            } catch (DataAccessException e) {
                return Health.down(e).build();
            }
        }

        private static Map<String, Object> detailsOf(Database database) {
            return Map.of(
                    "tables", database.tables().size(),
                    "location", database.file().map(Path::toString).orElse("memory"),
                    "sqlite", database.sqliteVersion());
        }

        /** All from the server, and nothing from the URL, which may hold a password. */
        private static Map<String, Object> detailsOfServer(Session session) {
            String sql = "SELECT (SELECT count(*) FROM pg_tables WHERE schemaname = current_schema()),"
                    + " concat(current_database(), '.', current_schema()), current_setting('server_version')";
            return session.query(sql, Session.NO_ARGUMENTS, row -> {
                row.next();
                return Map.of("tables", row.getInt(1), "location", row.getString(2), "postgresql", row.getString(3));
            });
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class MetricsConfiguration {

        @Bean
        @ConditionalOnMissingBean(name = "modelStoreMetrics")
        MeterBinder modelStoreMetrics(BeanFactory beans) {
            PostgresTransactions postgres = OnDatabase.postgresIn(beans);
            if (postgres != null) {
                return registry -> postgres.reportTo(new Meters(registry));
            }
            Database database = beans.getBean(Database.class);
            return registry -> Meters.bind(database.unwrap(Connections.class), registry);
        }
    }
}
