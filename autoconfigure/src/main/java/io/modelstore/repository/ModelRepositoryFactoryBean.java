package io.modelstore.repository;

import static java.util.Objects.requireNonNull;

import io.modelstore.ModelStore;
import org.jspecify.annotations.Nullable;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;

/** Makes one repository bean. */
final class ModelRepositoryFactoryBean<R extends Repository<T, ID>, T, ID>
        extends RepositoryFactoryBeanSupport<R, T, ID> {

    private @Nullable ModelStore store;

    ModelRepositoryFactoryBean(Class<? extends R> repositoryInterface) {
        super(repositoryInterface);
    }

    public void setModelStore(ModelStore modelStore) {
        this.store = modelStore;
    }

    @Override
    protected RepositoryFactorySupport createRepositoryFactory() {
        return new ModelRepositoryFactory(requireNonNull(store, "modelStore"));
    }
}
