package io.modelstore.autoconfigure;

import io.modelstore.connection.internal.postgres.PostgresTransactions;
import io.modelstore.connection.internal.spring.SpringHost;
import io.modelstore.database.Database;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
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
@Conditional(OnDatabase.class)
public final class ModelStoreTransactionAutoConfiguration {

    private static final String NAME = "modelStoreTransactionManager";

    ModelStoreTransactionAutoConfiguration() {}

    private static PlatformTransactionManager managerIn(BeanFactory beans) {
        PostgresTransactions postgres = OnDatabase.postgresIn(beans);
        if (postgres != null) {
            return postgres.transactionManager();
        }
        return beans.getBean(Database.class).transactionManager();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(TransactionManager.class)
    static class OnlyManager {

        @Bean(NAME)
        PlatformTransactionManager modelStoreTransactionManager(BeanFactory beans) {
            return managerIn(beans);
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
    PlatformTransactionManager participatingTransactionManager(BeanFactory beans) {
        SpringHost.attachTo(OnDatabase.transactionsIn(beans));
        return managerIn(beans);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(AbstractTransactionManagementConfiguration.class)
    @EnableTransactionManagement
    static class TransactionManagement {}
}
