package io.modelstore.autoconfigure.internal.diagnostics;

import io.modelstore.repository.ModelRepository;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.data.repository.NoRepositoryBean;

/** Says why a repository interface has no bean. Boot's own advice, to define one, would mislead. */
final class MissingRepositoryAnalyzer extends AbstractFailureAnalyzer<NoSuchBeanDefinitionException>
        implements Ordered {

    private final BeanFactory beans;
    private final Environment environment;

    MissingRepositoryAnalyzer(BeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, NoSuchBeanDefinitionException cause) {
        Class<?> type = cause.getBeanType();
        if (type == null || !isRepository(type) || hasBean(type)) {
            return null;
        }
        String missing = "The repository " + type.getName() + " has no bean";
        if ("false".equalsIgnoreCase(environment.getProperty("modelstore.repositories.enabled"))) {
            return new FailureAnalysis(
                    missing + ", because modelstore.repositories.enabled is false.", "Remove that property.", cause);
        }
        Class<?> outer = type.getEnclosingClass();
        if (outer != null) {
            return new FailureAnalysis(
                    missing + ". It is nested in " + outer.getSimpleName()
                            + ", and Spring Data looks only for top-level interfaces.",
                    "Move it to a file of its own, or put @EnableModelRepositories(considerNestedRepositories = true) on"
                            + " the application's class.",
                    cause);
        }
        return new FailureAnalysis(
                missing + ". The search for repositories did not reach it.",
                "Move it under the package of the application's class, or add " + type.getPackageName()
                        + " to the packages in @EnableModelRepositories. A test slice other than @ModelStoreTest has no"
                        + " repositories.",
                cause);
    }

    private static boolean isRepository(Class<?> type) {
        return type.isInterface()
                && ModelRepository.class.isAssignableFrom(type)
                && !type.isAnnotationPresent(NoRepositoryBean.class);
    }

    /** Then there are several, or a qualifier is at fault, and Boot explains those. */
    private boolean hasBean(Class<?> type) {
        return beans instanceof ListableBeanFactory all && all.getBeanNamesForType(type, true, false).length > 0;
    }

    @Override
    public int getOrder() {
        return 0;
    }
}
