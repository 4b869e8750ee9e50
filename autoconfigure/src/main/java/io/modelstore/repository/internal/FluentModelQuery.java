package io.modelstore.repository.internal;

import static io.modelstore.internal.Arguments.required;

import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.store.internal.DefaultModelQuery;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.graph.Failures;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.FluentQuery.FetchableFluentQuery;
import org.springframework.util.CollectionUtils;

/**
 * Spring Data's fluent form of a query.
 *
 * @param table where the models are
 * @param matching which of them are meant
 * @param projections makes what {@link #as} asks for
 * @param sort their order
 * @param limit the most results
 * @param projection what the results are, or null for models
 * @param result turns a model into a result
 */
record FluentModelQuery<M, R>(
        DefaultModelTable<M> table,
        DefaultModelQuery<M> matching,
        Projections projections,
        Sort sort,
        Limit limit,
        @Nullable Projection projection,
        Function<M, R> result)
        implements FetchableFluentQuery<R> {

    @Override
    public FetchableFluentQuery<R> sortBy(Sort more) {
        required(more, "sort", "a Sort, or Sort.unsorted()");
        return new FluentModelQuery<>(table, matching, projections, sort.and(more), limit, projection, result);
    }

    /** As in Spring Data's own modules, 0 means no limit. */
    @Override
    public FetchableFluentQuery<R> limit(int most) {
        if (most < 0) {
            throw Failures.misuse(table.entity(), "the limit is " + most + ". Give zero or more.");
        }
        Limit changed = most == 0 ? Limit.unlimited() : Limit.of(most);
        return new FluentModelQuery<>(table, matching, projections, sort, changed, projection, result);
    }

    @Override
    public <P> FetchableFluentQuery<P> as(Class<P> type) {
        if (type.isAssignableFrom(table.type())) {
            return new FluentModelQuery<>(table, matching, projections, sort, limit, null, type::cast);
        }
        if (StoreIntrospector.isPlatform(type)) {
            throw Failures.misuse(
                    table.entity(),
                    "a model cannot be read as a " + type.getSimpleName() + ". Use a record or an interface.");
        }
        Projection wanted = projections.of(table, type);
        Function<M, P> convert = found -> projections.as(type, wanted.apply(found));
        return new FluentModelQuery<>(table, matching, projections, sort, limit, wanted, convert);
    }

    /** Models are always loaded whole: saving one that was loaded in part would erase the rest. */
    @Override
    public FetchableFluentQuery<R> project(Collection<String> properties) {
        properties.forEach(path -> table.paths().resolve(table.entity(), path));
        return this;
    }

    @Override
    public @Nullable R oneValue() {
        List<R> found = results(query().within(2, 0).list());
        if (found.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(
                    "One " + table.entity().name()
                            + " was asked for, but several match. Ask for all, or for the first.",
                    1);
        }
        return CollectionUtils.firstElement(found);
    }

    @Override
    public @Nullable R firstValue() {
        return query().first().map(result).orElse(null);
    }

    @Override
    public List<R> all() {
        return results(query().list());
    }

    @Override
    public Stream<R> stream() {
        return query().stream().map(result);
    }

    @Override
    public Page<R> page(Pageable pageable) {
        return query().page(pageable).map(result);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Slice<R> slice(Pageable pageable) {
        DefaultModelQuery<M> ordered = query().orderBy(pageable.getSort().and(sort));
        return Results.slice(RowRange.of(pageable), Results.rowsOf(ordered)).map(model -> result.apply((M) model));
    }

    @Override
    public Window<R> scroll(ScrollPosition position) {
        long size = limit.isLimited() ? limit.max() : Scrolling.ALL;
        DefaultModelQuery<M> query = projection == null ? matching : projection.narrowWithKeys(matching, sort);
        return Scrolling.from(position, table, query.orderBy(sort), sort, size).map(result);
    }

    @Override
    public long count() {
        return query().count();
    }

    @Override
    public boolean exists() {
        return matching.exists();
    }

    private DefaultModelQuery<M> query() {
        DefaultModelQuery<M> narrowed = projection == null ? matching : projection.narrow(matching);
        DefaultModelQuery<M> ordered = narrowed.orderBy(sort);
        return limit.isLimited() ? ordered.limit(limit.max()) : ordered;
    }

    private List<R> results(List<M> models) {
        return models.stream().map(result).collect(Collectors.toCollection(ArrayList::new));
    }
}
