package io.modelstore.repository;

import io.modelstore.ModelTable;
import io.modelstore.store.internal.BulkSave;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.check.SaveCall;
import java.util.List;
import java.util.Optional;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;

/**
 * The methods that every repository has. Name a subclass, with a constructor that takes a {@link ModelTable}, as
 * {@link EnableModelRepositories#repositoryBaseClass()}.
 *
 * @param <T> the model type
 * @param <ID> the type of its id
 */
public class SimpleModelRepository<T, ID> implements ModelRepository<T, ID> {

    private final DefaultModelTable<T> table;

    /** A repository on a table that a store has handed out. */
    public SimpleModelRepository(ModelTable<T> table) {
        if (!(table instanceof DefaultModelTable<T> own)) {
            throw new InvalidDataAccessApiUsageException(
                    "A repository needs one of the store's own tables. Pass on the table that the constructor is given.");
        }
        this.table = own;
    }

    /** The table of the repository's models. */
    protected final ModelTable<T> table() {
        return table;
    }

    @Override
    public <S extends T> S save(S model) {
        return table.save(model, SaveCall.REPOSITORY);
    }

    @Override
    public <S extends T> List<S> saveAll(Iterable<S> models) {
        return BulkSave.run(models, model -> table, SaveCall.REPOSITORY);
    }

    @Override
    public Optional<T> findById(ID id) {
        return table.findById(id);
    }

    @Override
    public boolean existsById(ID id) {
        return table.existsById(id);
    }

    @Override
    public List<T> findAll() {
        return table.findAll();
    }

    @Override
    public List<T> findAll(Sort sort) {
        return table.query().orderBy(sort).list();
    }

    @Override
    public Page<T> findAll(Pageable pageable) {
        return table.query().page(pageable);
    }

    @Override
    public List<T> findAllById(Iterable<ID> ids) {
        return table.findAllById(ids);
    }

    @Override
    public long count() {
        return table.count();
    }

    @Override
    public void deleteById(ID id) {
        table.deleteById(id);
    }

    @Override
    public void delete(T model) {
        table.delete(model);
    }

    @Override
    public void deleteAllById(Iterable<? extends ID> ids) {
        table.deleteAllById(ids);
    }

    @Override
    public void deleteAll(Iterable<? extends T> models) {
        table.deleteAll(models);
    }

    @Override
    public void deleteAll() {
        table.deleteAll();
    }

    @Override
    public List<T> search(String text) {
        return table.search(text).list();
    }

    @Override
    public Page<T> search(String text, Pageable pageable) {
        return table.search(text).page(pageable);
    }
}
