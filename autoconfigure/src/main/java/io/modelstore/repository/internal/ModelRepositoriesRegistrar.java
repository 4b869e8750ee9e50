package io.modelstore.repository.internal;

import io.modelstore.repository.EnableModelRepositories;
import java.lang.annotation.Annotation;
import org.springframework.data.repository.config.RepositoryBeanDefinitionRegistrarSupport;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;

/** Registers the repositories that {@link EnableModelRepositories} asks for. */
public final class ModelRepositoriesRegistrar extends RepositoryBeanDefinitionRegistrarSupport {

    @Override
    protected Class<? extends Annotation> getAnnotation() {
        return EnableModelRepositories.class;
    }

    @Override
    protected RepositoryConfigurationExtension getExtension() {
        return new ModelRepositoryExtension();
    }
}
