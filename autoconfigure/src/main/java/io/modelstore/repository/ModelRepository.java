package io.modelstore.repository;

import org.springframework.data.repository.ListCrudRepository;
import org.springframework.data.repository.ListPagingAndSortingRepository;
import org.springframework.data.repository.NoRepositoryBean;

/**
 * A Spring Data repository for a model. Extend it in any package of the application; nothing needs enabling.
 *
 * @param <T> the model type
 * @param <ID> the type of its id
 */
@NoRepositoryBean
public interface ModelRepository<T, ID> extends ListCrudRepository<T, ID>, ListPagingAndSortingRepository<T, ID> {}
