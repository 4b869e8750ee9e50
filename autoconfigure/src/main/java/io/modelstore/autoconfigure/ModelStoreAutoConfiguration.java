package io.modelstore.autoconfigure;

import io.modelstore.ModelStore;
import io.modelstore.ValueConverter;
import io.modelstore.database.Database;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Provides the {@link Database} and the {@link ModelStore}. */
@AutoConfiguration
@EnableConfigurationProperties(ModelStoreProperties.class)
public final class ModelStoreAutoConfiguration {

    ModelStoreAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    ModelStore modelStore(
            Database database,
            ModelStoreProperties properties,
            ObjectProvider<ValueConverter<?>> converters,
            ObjectProvider<ModelMapperCustomizer> customizers) {
        StoreSettings settings =
                StoreSettings.defaults().schema(properties.schema()).maxDepth(properties.maxDepth());
        for (ValueConverter<?> converter : converters.orderedStream().toList()) {
            settings = settings.converter(converter);
        }
        for (ModelMapperCustomizer customizer : customizers.orderedStream().toList()) {
            settings = settings.customizer(customizer);
        }
        return new SqliteModelStore(database, settings);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(Database.class)
    static class DatabaseConfiguration {

        @Bean
        DatabaseLifecycle modelStoreDatabaseLifecycle(ModelStoreProperties properties, ApplicationContext context) {
            return new DatabaseLifecycle(properties, context);
        }

        @Bean(destroyMethod = "")
        Database modelStoreDatabase(DatabaseLifecycle lifecycle) {
            return lifecycle.database();
        }
    }
}
