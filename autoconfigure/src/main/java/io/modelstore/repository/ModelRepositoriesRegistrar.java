package io.modelstore.repository;

import io.modelstore.repository.internal.ModelRepositoryExtension;
import java.lang.annotation.Annotation;
import org.springframework.data.repository.config.RepositoryBeanDefinitionRegistrarSupport;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;

/** Registers the repositories that {@link EnableModelRepositories} asks for. */
final class ModelRepositoriesRegistrar extends RepositoryBeanDefinitionRegistrarSupport {

    @Override
    protected Class<? extends Annotation> getAnnotation() {
        return EnableModelRepositories.class;
    }

    @Override
    protected RepositoryConfigurationExtension getExtension() {
        return new ModelRepositoryExtension(ModelRepository.class);
    }
}
