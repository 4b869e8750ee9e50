package io.modelstore.repository.internal;

import static io.modelstore.internal.Arguments.required;

import io.modelstore.ModelStore;
import io.modelstore.store.internal.DefaultModelQuery;
import io.modelstore.store.internal.DefaultModelTable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Example;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;

/** The methods of a repository that queries by example. */
public final class ExampleExecutor<T> implements ListQueryByExampleExecutor<T> {

    private final ModelStore store;
    private final Projections projections;

    public ExampleExecutor(ModelStore store, ProjectionFactory projections) {
        this.store = store;
        this.projections = new Projections(projections);
    }

    @Override
    public <S extends T> Optional<S> findOne(Example<S> example) {
        return matching(example).one();
    }

    @Override
    public <S extends T> List<S> findAll(Example<S> example) {
        return matching(example).all();
    }

    @Override
    public <S extends T> List<S> findAll(Example<S> example, Sort sort) {
        return matching(example).sortBy(sort).all();
    }

    @Override
    public <S extends T> Page<S> findAll(Example<S> example, Pageable pageable) {
        return matching(example).page(pageable);
    }

    @Override
    public <S extends T> long count(Example<S> example) {
        return matching(example).count();
    }

    @Override
    public <S extends T> boolean exists(Example<S> example) {
        return matching(example).exists();
    }

    @Override
    public <S extends T, R extends @Nullable Object> R findBy(
            Example<S> example, Function<FetchableFluentQuery<S>, R> query) {
        return required(query, "query", "a function such as FetchableFluentQuery::all")
                .apply(matching(example));
    }

    /** The probe's own class chooses the table, so that a subtype finds only its own kind. */
    private <S> FetchableFluentQuery<S> matching(Example<S> example) {
        S probe = required(example, "example", "Example.of(model)").getProbe();
        DefaultModelTable<S> table = (DefaultModelTable<S>) store.table(example.getProbeType());
        DefaultModelQuery<S> query = table.query()
                .where(entity -> new ExampleCondition(table.paths(), entity, example.getMatcher()).of(probe));
        return new FluentModelQuery<>(
                table, query, projections, Sort.unsorted(), Limit.unlimited(), null, model -> model);
    }
}
