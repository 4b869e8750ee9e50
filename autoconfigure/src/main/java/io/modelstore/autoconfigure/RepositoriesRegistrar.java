package io.modelstore.autoconfigure;

import io.modelstore.repository.EnableModelRepositories;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.internal.ModelRepositoryExtension;
import java.lang.annotation.Annotation;
import java.util.function.BooleanSupplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.data.AbstractRepositoryConfigurationSourceSupport;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;
import org.springframework.data.util.Streamable;

/** Acts as if the application's main class were annotated with {@link EnableModelRepositories}. */
final class RepositoriesRegistrar extends AbstractRepositoryConfigurationSourceSupport {

    private BooleanSupplier hasPackages = () -> false;

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        super.setBeanFactory(beanFactory);
        hasPackages = () -> AutoConfigurationPackages.has(beanFactory);
    }

    @Override
    protected Streamable<String> getBasePackages() {
        return hasPackages.getAsBoolean() ? super.getBasePackages() : Streamable.empty();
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
        return new ModelRepositoryExtension(ModelRepository.class);
    }

    @EnableModelRepositories
    private static final class Defaults {}
}
