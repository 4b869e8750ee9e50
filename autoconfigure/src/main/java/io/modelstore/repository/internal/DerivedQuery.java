package io.modelstore.repository.internal;

import io.modelstore.ModelStore;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.repository.Search;
import io.modelstore.store.internal.Condition;
import io.modelstore.store.internal.SqliteQuery;
import io.modelstore.store.internal.SqliteTable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.core.PropertyPath;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.ResultProcessor;
import org.springframework.data.repository.query.ReturnedType;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.repository.query.parser.PartTree;
import org.springframework.util.ClassUtils;

/** A query that a method's name describes. The name is parsed and checked once, when the repository is made. */
public final class DerivedQuery implements RepositoryQuery {

    private final ModelStore store;
    private final SqliteTable<?> table;
    private final QueryMethod method;
    private final PartTree tree;
    private final SqliteQuery<?> sorted;
    private final Map<EntityType, List<List<Criterion>>> criteria = new ConcurrentHashMap<>();
    private final Map<Class<?>, RecordProjection> projections = new ConcurrentHashMap<>();
    private final List<Integer> valueIndexes = new ArrayList<>();
    private int searchIndex = -1;
    private boolean rawSearch;

    public DerivedQuery(ModelStore store, SqliteTable<?> table, Method declared, QueryMethod method) {
        this.store = store;
        this.table = table;
        this.method = method;
        this.tree = new PartTree(declared.getName(), table.type());
        this.sorted = table.query().orderBy(tree.getSort());
        for (Parameter parameter : method.getParameters().getBindableParameters()) {
            Search search = declared.getParameters()[parameter.getIndex()].getAnnotation(Search.class);
            if (search == null) {
                valueIndexes.add(parameter.getIndex());
            } else {
                searchIndex = parameter.getIndex();
                rawSearch = search.raw();
                table.requireSearchable();
            }
        }
        criteria(table.entity());
        requireFittingParameters(declared);
        if (isFinder()) {
            projection(method.getResultProcessor().getReturnedType());
        }
    }

    private boolean isFinder() {
        return !tree.isCountProjection() && !tree.isExistsProjection() && !tree.isDelete();
    }

    private void requireFittingParameters(Method declared) {
        int wanted =
                tree.getParts().stream().mapToInt(Part::getNumberOfArguments).sum();
        if (wanted != valueIndexes.size()) {
            throw new InvalidDataAccessApiUsageException(method.getName() + " needs " + wanted + " parameters but has "
                    + valueIndexes.size() + ". Give it one for each value.");
        }
        Iterator<Integer> indexes = valueIndexes.iterator();
        for (Part part : tree.getParts()) {
            for (int i = 0; i < part.getNumberOfArguments(); i++) {
                Class<?> type = declared.getParameterTypes()[indexes.next()];
                boolean many = Collection.class.isAssignableFrom(type) || (type.isArray() && type != byte[].class);
                if (many != (part.getType() == Part.Type.IN || part.getType() == Part.Type.NOT_IN)) {
                    throw new InvalidDataAccessApiUsageException("In " + method.getName() + ", '"
                            + part.getProperty().toDotPath() + "' is given a " + type.getSimpleName()
                            + ". In and NotIn take a collection or array, and other keywords one value.");
                }
            }
        }
    }

    @Override
    public @Nullable Object execute(@Nullable Object[] arguments) {
        ParametersParameterAccessor accessor = new ParametersParameterAccessor(method.getParameters(), arguments);
        Sort sort = tree.getSort().and(accessor.getSort());
        Limit limit = method.getParameters().hasLimitParameter()
                        && accessor.getLimit().isLimited()
                ? accessor.getLimit()
                : tree.getResultLimit();
        SqliteQuery<?> matching = filtered(accessor.getSort().isSorted() ? sorted.orderBy(sort) : sorted, arguments);
        if (!isFinder()) {
            return aggregate(limited(matching, limit));
        }
        ResultProcessor processor = method.getResultProcessor().withDynamicProjection(accessor);
        ReturnedType returned = processor.getReturnedType();
        SqliteQuery<?> query =
                tree.isDistinct() && returned.isProjecting() ? matching.distinctBy(distinguishing(returned)) : matching;
        Object result = method.isScrollQuery()
                ? Scrolling.window(
                        table,
                        query,
                        sort,
                        limit,
                        Objects.requireNonNullElse(accessor.getScrollPosition(), ScrollPosition.offset()))
                : fetch(limited(query, limit), accessor.getPageable());
        return returned.isProjecting() ? processor.processResult(result, projection(returned)::apply) : result;
    }

    private static SqliteQuery<?> limited(SqliteQuery<?> query, Limit limit) {
        return limit.isLimited() ? query.limit(limit.max()) : query;
    }

    private List<String> distinguishing(ReturnedType returned) {
        return returned.getInputProperties().stream()
                .map(name -> PropertyPath.from(name, table.type()).toDotPath())
                .toList();
    }

    /** Spring Data itself puts an interface around a model. */
    private UnaryOperator<Object> projection(ReturnedType returned) {
        Class<?> type = returned.getReturnedType();
        if (type.isInterface()
                || type.isAssignableFrom(table.type())
                || table.type().isAssignableFrom(type)) {
            return UnaryOperator.identity();
        }
        if (StoreIntrospector.isPlatform(type)) {
            throw new InvalidDataAccessApiUsageException(method.getName() + " finds models, and cannot return a "
                    + type.getSimpleName() + ". Return the model, a record or an interface, or use @Query.");
        }
        return projections.computeIfAbsent(type, unseen -> new RecordProjection(table.type(), unseen));
    }

    private SqliteQuery<?> filtered(SqliteQuery<?> query, @Nullable Object[] arguments) {
        SqliteQuery<?> found =
                searchIndex < 0 ? query : query.matching(Objects.toString(arguments[searchIndex], ""), rawSearch);
        return tree.hasPredicate() ? found.where(entity -> condition(entity, arguments)) : found;
    }

    private List<List<Criterion>> criteria(EntityType entity) {
        return criteria.computeIfAbsent(
                entity,
                unseen -> tree.stream()
                        .map(all -> all.stream()
                                .map(part -> new Criterion(table.models(), unseen, part))
                                .toList())
                        .toList());
    }

    private Condition condition(EntityType entity, @Nullable Object[] arguments) {
        List<@Nullable Object> given = new ArrayList<>();
        valueIndexes.forEach(index -> given.add(arguments[index]));
        Iterator<@Nullable Object> values = given.iterator();
        List<Condition> either = new ArrayList<>();
        try {
            for (List<Criterion> all : criteria(entity)) {
                List<Criterion.Bound> bound = new ArrayList<>();
                all.forEach(criterion -> bound.add(criterion.bind(values)));
                either.add(Criterion.all(bound, 0));
            }
        } catch (BadValueException e) {
            throw new InvalidDataAccessApiUsageException(
                    "An argument of " + method.getName() + " cannot be used: " + e.getMessage() + ".");
        }
        return Condition.join("OR", either);
    }

    private @Nullable Object aggregate(SqliteQuery<?> query) {
        if (!tree.isDelete()) {
            return tree.isCountProjection() ? (Object) query.count() : (Object) query.exists();
        }
        if (!method.isQueryForEntity()) {
            long deleted = query.delete();
            return ClassUtils.isAssignable(Boolean.class, method.getReturnedObjectType())
                    ? (Object) (deleted > 0)
                    : (Object) deleted;
        }
        return store.inTransaction(() -> {
            Object deleted = Results.of(method, Pageable.unpaged(), (most, skip) -> query.list());
            query.delete();
            return deleted;
        });
    }

    private @Nullable Object fetch(SqliteQuery<?> query, Pageable pageable) {
        if (method.isPageQuery()) {
            return query.pageInOwnOrder(pageable);
        }
        if (method.isStreamQuery() && pageable.isUnpaged()) {
            return query.stream();
        }
        return Results.of(method, pageable, (most, skip) -> (most < 0 ? query : query.within(most, skip)).list());
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }
}
