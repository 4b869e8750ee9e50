package io.modelstore.autoconfigure;

import io.modelstore.connection.internal.spring.SpringHost;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.annotation.AbstractTransactionManagementConfiguration;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Provides the {@code modelStoreTransactionManager}. It serves a plain {@code @Transactional} only if the application
 * has no other transaction manager.
 */
@AutoConfiguration(
        after = ModelStoreAutoConfiguration.class,
        afterName = {
            "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
            "org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration",
            "org.springframework.boot.r2dbc.autoconfigure.R2dbcTransactionManagerAutoConfiguration",
            "org.springframework.boot.transaction.jta.autoconfigure.JtaAutoConfiguration",
            "org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration"
        })
@ConditionalOnSingleCandidate(Database.class)
public final class ModelStoreTransactionAutoConfiguration {

    private static final String NAME = "modelStoreTransactionManager";

    ModelStoreTransactionAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(TransactionManager.class)
    static class OnlyManager {

        @Bean(NAME)
        PlatformTransactionManager modelStoreTransactionManager(Database database) {
            return database.transactionManager();
        }

        @Bean
        @ConditionalOnMissingBean(TransactionOperations.class)
        TransactionTemplate transactionTemplate(PlatformTransactionManager manager) {
            return new TransactionTemplate(manager);
        }
    }

    @Lazy(false)
    @Bean(name = NAME, defaultCandidate = false)
    @ConditionalOnMissingBean(name = NAME)
    PlatformTransactionManager participatingTransactionManager(Database database) {
        SpringHost.attachTo(database.unwrap(Connections.class));
        return database.transactionManager();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(AbstractTransactionManagementConfiguration.class)
    @EnableTransactionManagement
    static class TransactionManagement {}
}
