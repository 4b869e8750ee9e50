package io.modelstore.autoconfigure;

import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.internal.ModelRepositoryExtension;
import io.modelstore.repository.internal.ModelRepositoryFactoryBean;
import java.lang.annotation.Annotation;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.data.AbstractRepositoryConfigurationSourceSupport;
import org.springframework.context.annotation.Import;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;
import org.springframework.data.util.Streamable;

/** Finds the {@link ModelRepository} interfaces in the application's packages. */
@AutoConfiguration(after = ModelStoreAutoConfiguration.class)
@ConditionalOnBooleanProperty(name = "modelstore.repositories.enabled", matchIfMissing = true)
@ConditionalOnMissingBean(ModelRepositoryFactoryBean.class)
@Import(ModelStoreRepositoriesAutoConfiguration.Registrar.class)
public final class ModelStoreRepositoriesAutoConfiguration {

    ModelStoreRepositoriesAutoConfiguration() {}

    static final class Registrar extends AbstractRepositoryConfigurationSourceSupport {

        private List<String> packages = List.of();

        @Override
        public void setBeanFactory(BeanFactory beanFactory) {
            super.setBeanFactory(beanFactory);
            packages =
                    AutoConfigurationPackages.has(beanFactory) ? AutoConfigurationPackages.get(beanFactory) : List.of();
        }

        @Override
        protected Streamable<String> getBasePackages() {
            return Streamable.of(packages);
        }

        @Override
        protected Class<? extends Annotation> getAnnotation() {
            return EnableModelRepositories.class;
        }

        @Override
        protected Class<?> getConfiguration() {
            return Defaults.class;
        }

        @Override
        protected RepositoryConfigurationExtension getRepositoryConfigurationExtension() {
            return new ModelRepositoryExtension();
        }
    }

    @EnableModelRepositories
    private static final class Defaults {}
}
