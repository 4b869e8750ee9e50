package io.modelstore.autoconfigure;

import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.internal.ModelRepositoryExtension;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Import;

/** Finds the {@link ModelRepository} interfaces in the application's packages. */
@AutoConfiguration(after = ModelStoreAutoConfiguration.class)
@ConditionalOnBooleanProperty(name = "modelstore.repositories.enabled", matchIfMissing = true)
@ConditionalOnMissingBean(type = ModelRepositoryExtension.FACTORY_BEAN)
@Import(RepositoriesRegistrar.class)
public final class ModelStoreRepositoriesAutoConfiguration {

    ModelStoreRepositoriesAutoConfiguration() {}
}
