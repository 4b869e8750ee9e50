package io.modelstore.autoconfigure;

import io.modelstore.ModelStore;
import io.modelstore.ValueConverter;
import io.modelstore.autoconfigure.internal.OnPostgres;
import io.modelstore.autoconfigure.internal.init.DatabaseInitialization;
import io.modelstore.autoconfigure.internal.init.MigrationToolGuard;
import io.modelstore.database.Database;
import io.modelstore.mapping.ModelMapperCustomizer;
import io.modelstore.schema.Migration;
import io.modelstore.store.SqliteModelStore;
import io.modelstore.store.StoreSettings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Provides the {@link ModelStore}, and on SQLite its {@link Database}. */
@AutoConfiguration
@EnableConfigurationProperties(ModelStoreProperties.class)
@Import({PostgresConfiguration.OfTheApplication.class, PostgresConfiguration.FromProperties.class})
public final class ModelStoreAutoConfiguration {

    ModelStoreAutoConfiguration() {}

    @Bean
    static IdleExceptionTranslation modelStoreIdleExceptionTranslation() {
        return new IdleExceptionTranslation();
    }

    @Bean
    @Conditional(OnPostgres.Not.class)
    @ConditionalOnMissingBean
    ModelStore modelStore(
            Database database,
            ModelStoreProperties properties,
            ConfigurableListableBeanFactory beans,
            ApplicationEventPublisher events) {
        return new SqliteModelStore(database, settings(properties, beans, events));
    }

    static StoreSettings settings(
            ModelStoreProperties properties, ConfigurableListableBeanFactory beans, ApplicationEventPublisher events) {
        StoreSettings settings = mapping(properties, beans)
                .schema(properties.schema())
                .strict(properties.strict())
                .slowQuery(properties.slowQuery())
                .sharedSaves(properties.sharedSaves())
                .listener(events::publishEvent);
        ClassLoader loader = beans.getBeanClassLoader();
        if (loader != null
                && ClassUtils.isPresent("jakarta.validation.Validator", loader)
                && loader.getResource("META-INF/services/jakarta.validation.spi.ValidationProvider") != null) {
            settings = settings.validator(new ModelValidator(beans));
        }
        for (String name : migrationNames(beans)) {
            settings = settings.migration(name, beans.getBean(name, Migration.class));
        }
        return settings;
    }

    @Bean
    static DatabaseInitialization modelStoreDatabaseInitialization(
            ApplicationContext context, ConfigurableListableBeanFactory beans) {
        return new DatabaseInitialization(context, beans);
    }

    @Bean
    static MigrationToolGuard modelStoreMigrationToolGuard(
            ConfigurableListableBeanFactory beans, Environment environment) {
        return new MigrationToolGuard(beans, environment);
    }

    /** The settings that decide how models are read, which a snapshot needs too. */
    static StoreSettings mapping(ModelStoreProperties properties, ListableBeanFactory beans) {
        StoreSettings settings = StoreSettings.defaults()
                .maxDepth(properties.maxDepth())
                .beans(beans)
                .jpaAnnotations(properties.jpaAnnotations());
        for (ValueConverter<?> converter :
                beans.getBeanProvider(ValueConverter.class).orderedStream().toArray(ValueConverter<?>[]::new)) {
            settings = settings.converter(converter);
        }
        for (ModelMapperCustomizer customizer : beans.getBeanProvider(ModelMapperCustomizer.class)
                .orderedStream()
                .toList()) {
            settings = settings.customizer(customizer);
        }
        if (properties.jpaAnnotations()) {
            settings = AttributeConverters.addTo(settings, beans);
        }
        return settings;
    }

    /** By order and then by name, since the order in which beans are found can change with the class path. */
    private static List<String> migrationNames(ConfigurableListableBeanFactory beans) {
        ToIntFunction<String> order = name -> orderOf(beans, name);
        return Arrays.stream(beans.getBeanNamesForType(Migration.class))
                .sorted(Comparator.comparingInt(order).thenComparing(Comparator.naturalOrder()))
                .toList();
    }

    private static int orderOf(ConfigurableListableBeanFactory beans, String name) {
        Order declared = beans.findAnnotationOnBean(name, Order.class);
        if (beans.getBean(name) instanceof Ordered own) {
            return own.getOrder();
        }
        return declared == null ? Ordered.LOWEST_PRECEDENCE : declared.value();
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(OnPostgres.Not.class)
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
