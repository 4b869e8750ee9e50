package io.modelstore.repository;

import io.modelstore.Searchable;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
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
public interface ModelRepository<T, ID> extends ListCrudRepository<T, ID>, ListPagingAndSortingRepository<T, ID> {

    /** The models whose {@link Searchable} properties hold every word of the text, best first. */
    List<T> search(String text);

    /** One page of {@link #search(String)}. For a search with filters, see {@link Search}. */
    Page<T> search(String text, Pageable pageable);
}
