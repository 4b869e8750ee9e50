package io.modelstore.repository;

import static java.util.Objects.requireNonNull;

import io.modelstore.ModelStore;
import io.modelstore.repository.internal.ModelInformation;
import io.modelstore.repository.internal.rest.ModelMappingContext;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.PersistentEntity;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;
import org.springframework.data.repository.core.support.RepositoryFactorySupport;
import org.springframework.data.util.Lazy;

/**
 * Makes one repository bean. Name a subclass as {@link EnableModelRepositories#repositoryFactoryBeanClass()}.
 *
 * @param <R> the repository interface
 * @param <T> the model type
 * @param <ID> the type of its id
 */
public class ModelRepositoryFactoryBean<R extends Repository<T, ID>, T, ID>
        extends RepositoryFactoryBeanSupport<R, T, ID> {

    private @Nullable ModelStore store;
    private final Lazy<PersistentEntity<?, ?>> entity = Lazy.of(this::describeModel);

    /** A factory bean for this interface. */
    public ModelRepositoryFactoryBean(Class<? extends R> repositoryInterface) {
        super(repositoryInterface);
    }

    /** Sets the store that the repository uses. */
    public void setModelStore(ModelStore modelStore) {
        this.store = modelStore;
    }

    @Override
    public PersistentEntity<?, ?> getPersistentEntity() {
        return entity.get();
    }

    /** Only when it is asked for, as by Spring Data REST, since it takes time and reflection. */
    private PersistentEntity<?, ?> describeModel() {
        DefaultModelTable<?> table = ((ModelInformation<?, ?>) getEntityInformation()).table();
        return new ModelMappingContext(List.of(table)).getRequiredPersistentEntity(table.type());
    }

    @Override
    protected RepositoryFactorySupport createRepositoryFactory() {
        return new ModelRepositoryFactory(requireNonNull(store, "modelStore"));
    }
}
