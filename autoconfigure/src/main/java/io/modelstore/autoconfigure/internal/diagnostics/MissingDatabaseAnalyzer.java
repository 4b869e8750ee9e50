package io.modelstore.autoconfigure.internal.diagnostics;

import io.modelstore.database.Database;
import io.modelstore.store.PostgresModelStore;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;

/** Explains why an application that has moved to PostgreSQL can no longer inject the table toolkit. */
final class MissingDatabaseAnalyzer extends AbstractFailureAnalyzer<NoSuchBeanDefinitionException> implements Ordered {

    private final BeanFactory beans;

    MissingDatabaseAnalyzer(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, NoSuchBeanDefinitionException cause) {
        if (cause.getBeanType() != Database.class || cause.getNumberOfBeansFound() > 0 || !isOnPostgres()) {
            return null;
        }
        return new FailureAnalysis(
                "There is no Database bean, because that is SQLite's table toolkit and the store is on PostgreSQL. "
                        + failure.getMessage(),
                "Use ModelStore for models. For SQL, use JdbcClient on a DataSource bean, and name that in"
                        + " modelstore.data-source.",
                cause);
    }

    private boolean isOnPostgres() {
        return beans instanceof ListableBeanFactory listable
                && listable.getBeanNamesForType(PostgresModelStore.class, false, false).length > 0;
    }

    @Override
    public int getOrder() {
        return 0;
    }
}
