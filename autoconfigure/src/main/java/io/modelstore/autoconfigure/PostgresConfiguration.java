package io.modelstore.autoconfigure;

import static java.util.Objects.requireNonNull;

import io.modelstore.ModelStore;
import io.modelstore.autoconfigure.internal.OnPostgres;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpException;
import io.modelstore.autoconfigure.internal.diagnostics.SetUpWarnings;
import io.modelstore.autoconfigure.internal.init.PostgresInitialization;
import io.modelstore.autoconfigure.internal.postgres.PoolSettings;
import io.modelstore.autoconfigure.internal.postgres.Server;
import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.store.PostgresModelStore;
import io.modelstore.store.StoreSettings;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.dao.DataAccessException;
import org.springframework.util.StringUtils;

/** The store on PostgreSQL, and its transactions, on which the other auto-configurations build as on a Database. */
final class PostgresConfiguration {

    private static final String STORE = "modelStore";

    private PostgresConfiguration() {}

    /** For a store that the application declares. */
    @Configuration(proxyBeanMethods = false)
    @Conditional(OnPostgres.class)
    @ConditionalOnSingleCandidate(PostgresModelStore.class)
    static class OfTheApplication {

        @Bean
        PostgresTransactions modelStoreTransactions(PostgresModelStore store) {
            return store.unwrap(PostgresTransactions.class);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnPostgres.class)
    @ConditionalOnMissingBean(ModelStore.class)
    static class FromProperties {

        @Bean
        Server modelStoreServer(
                ModelStoreProperties properties, Environment environment, ConfigurableListableBeanFactory beans) {
            new Location(properties).requireFitForPostgres();
            new SetUpWarnings(environment, ModelStoreProperties.class).startsOnDisk();
            if (StringUtils.hasText(properties.dataSource())) {
                return Server.ofBean(properties.dataSource(), beans);
            }
            PoolSettings pool = new PoolSettings(properties.poolSize(), properties.busyTimeout());
            if (properties.connectionDetails()) {
                return Server.ofConnectionDetails(pool, beans);
            }
            String url = requireNonNull(properties.url());
            return Server.at(url, properties.username(), properties.password(), pool, beans);
        }

        @Bean
        PostgresTransactions modelStoreTransactions(Server server, ModelStoreProperties properties) {
            try {
                return new PostgresTransactions(server.dataSource(), properties.connectionSettings());
            } catch (DataAccessException e) {
                throw new SetUpException(
                        "ModelStore cannot use its PostgreSQL database. " + e.getMessage(),
                        "Correct that, or name another database.",
                        e);
            }
        }

        @Bean(STORE)
        PostgresModelStore modelStore(
                Server server,
                PostgresTransactions transactions,
                ModelStoreProperties properties,
                ApplicationContext context,
                ConfigurableListableBeanFactory beans) {
            return new PostgresInitialization(context, beans, server).around(STORE, () -> {
                StoreSettings settings = ModelStoreAutoConfiguration.settings(properties, beans, context);
                return new PostgresModelStore(
                        transactions.dataSource(),
                        settings.writes(properties.writes()).rollBack(properties.rollBack()));
            });
        }
    }
}
