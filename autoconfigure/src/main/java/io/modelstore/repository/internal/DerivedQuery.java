package io.modelstore.repository.internal;

import io.modelstore.ModelStore;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.Condition;
import io.modelstore.store.internal.SqliteQuery;
import io.modelstore.store.internal.SqliteTable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.query.DefaultParameters;
import org.springframework.data.repository.query.ParameterAccessor;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.parser.PartTree;

/** A query that a method's name describes. The name is parsed and checked once, when the repository is made. */
public final class DerivedQuery implements RepositoryQuery {

    private final ModelStore store;
    private final SqliteTable<?> table;
    private final QueryMethod method;
    private final PartTree tree;
    private final Map<EntityType, List<List<Criterion>>> criteria = new ConcurrentHashMap<>();
    private final SqliteQuery<?> sorted;

    public DerivedQuery(
            ModelStore store,
            SqliteTable<?> table,
            Method method,
            RepositoryMetadata metadata,
            ProjectionFactory projections) {
        this.store = store;
        this.table = table;
        this.method = new QueryMethod(method, metadata, projections, DefaultParameters::new);
        this.tree = new PartTree(method.getName(), metadata.getDomainType());
        criteria(table.entity());
        this.sorted = table.query().orderBy(tree.getSort());
        int wanted = tree.getParts().stream()
                .mapToInt(part -> part.getNumberOfArguments())
                .sum();
        int given = this.method.getParameters().getBindableParameters().getNumberOfParameters();
        if (wanted != given) {
            throw new InvalidDataAccessApiUsageException(method.getName() + " needs " + wanted + " parameters but has "
                    + given + ". Give it one for each value.");
        }
    }

    @Override
    public @Nullable Object execute(@Nullable Object[] arguments) {
        ParameterAccessor accessor = new ParametersParameterAccessor(method.getParameters(), arguments);
        SqliteQuery<?> query = filtered(accessor);
        if (tree.isCountProjection()) {
            return query.count();
        }
        if (tree.isExistsProjection()) {
            return query.exists();
        }
        if (tree.isDelete()) {
            return method.isCollectionQuery()
                    ? store.inTransaction(() -> listAndDelete(query))
                    : (Object) query.delete();
        }
        return method.getResultProcessor()
                .withDynamicProjection(accessor)
                .processResult(fetch(query, accessor.getPageable()));
    }

    private SqliteQuery<?> filtered(ParameterAccessor accessor) {
        SqliteQuery<?> query =
                accessor.getSort().isSorted() ? sorted.orderBy(tree.getSort().and(accessor.getSort())) : sorted;
        if (tree.hasPredicate()) {
            query = query.where(entity -> condition(entity, accessor.iterator()));
        }
        boolean limitParameter = method.getParameters().hasLimitParameter();
        Limit limit = limitParameter && accessor.getLimit().isLimited() ? accessor.getLimit() : tree.getResultLimit();
        return limit.isLimited() ? query.limit(limit.max()) : query;
    }

    private List<List<Criterion>> criteria(EntityType entity) {
        return criteria.computeIfAbsent(
                entity,
                unseen -> tree.stream()
                        .map(all -> all.stream()
                                .map(part -> new Criterion(table, unseen, part))
                                .toList())
                        .toList());
    }

    private Condition condition(EntityType entity, Iterator<Object> values) {
        List<Condition> either = new ArrayList<>();
        for (List<Criterion> all : criteria(entity)) {
            List<Condition> conditions = new ArrayList<>();
            all.forEach(criterion -> conditions.add(criterion.bind(values)));
            either.add(Condition.join("AND", conditions));
        }
        return Condition.join("OR", either);
    }

    private static List<?> listAndDelete(SqliteQuery<?> query) {
        List<?> deleted = query.list();
        query.delete();
        return deleted;
    }

    private @Nullable Object fetch(SqliteQuery<?> query, Pageable pageable) {
        if (method.isPageQuery()) {
            return query.pageInOwnOrder(pageable);
        }
        if (method.isSliceQuery()) {
            return slice(query, pageable);
        }
        SqliteQuery<?> rows = pageable.isPaged() ? query.within(pageable.getPageSize(), pageable.getOffset()) : query;
        if (method.isStreamQuery()) {
            return rows.stream();
        }
        if (method.isCollectionQuery()) {
            return rows.list();
        }
        List<?> found = rows.within(2, 0).list();
        if (found.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(
                    method.getName() + " returns one " + table.entity().name()
                            + ", but several match. Return a List, or" + " name it findFirstBy….",
                    1);
        }
        return found.isEmpty() ? null : found.get(0);
    }

    private static <T> Slice<T> slice(SqliteQuery<T> query, Pageable pageable) {
        if (pageable.isUnpaged()) {
            return new SliceImpl<>(query.list(), pageable, false);
        }
        List<T> found =
                query.within(pageable.getPageSize() + 1L, pageable.getOffset()).list();
        boolean more = found.size() > pageable.getPageSize();
        return new SliceImpl<>(more ? found.subList(0, pageable.getPageSize()) : found, pageable, more);
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }
}
