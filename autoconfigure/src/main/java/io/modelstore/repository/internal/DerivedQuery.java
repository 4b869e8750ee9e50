package io.modelstore.repository.internal;

import io.modelstore.ModelStore;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.store.internal.DefaultModelQuery;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.sql.BoundSql;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.core.PropertyPath;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.ResultProcessor;
import org.springframework.data.repository.query.ReturnedType;
import org.springframework.data.repository.query.parser.Part;
import org.springframework.data.repository.query.parser.PartTree;

/** A query that a method's name describes. The name is parsed and checked once, when the repository is made. */
public final class DerivedQuery implements RepositoryQuery {

    /** How the text of a {@code @Search} parameter is read. */
    public enum SearchSyntax {
        PLAIN,
        RAW
    }

    /** Spring Data reads First and Top only in finders. In a count, a word after them is taken as a description. */
    private static final Pattern FIRST_OR_TOP = Pattern.compile(
            "(?:(?:delete|remove)(?:Distinct)?(?:First|Top)|count(?:Distinct)?(?:First|Top)(?=\\d|By))(\\d*)\\p{Lu}");

    private final ModelStore store;
    private final DefaultModelTable<?> table;
    private final QueryMethod method;
    private final PartTree tree;
    private final Limit limitInName;
    private final NullsInSort nullsInSort;
    private final DefaultModelQuery<?> sorted;
    private final Map<EntityType, List<List<Criterion>>> criteria = new ConcurrentHashMap<>();
    private final Map<Class<?>, Projection> projections = new ConcurrentHashMap<>();
    private final List<Integer> valueIndexes = new ArrayList<>();
    private int searchIndex = -1;
    private boolean rawSearch;

    /** The search parameters go by their index in the method. */
    public DerivedQuery(
            ModelStore store,
            DefaultModelTable<?> table,
            Method declared,
            QueryMethod method,
            Map<Integer, SearchSyntax> searchParameters) {
        this.store = store;
        this.table = table;
        this.method = method;
        this.tree = new PartTree(declared.getName(), table.type());
        this.limitInName = limitIn(declared.getName(), tree);
        if (tree.isDelete() && method.isScrollQuery()) {
            throw new InvalidDataAccessApiUsageException(method.getName()
                    + " deletes, and cannot return a Window. Return a List, and give it a Limit or a Pageable.");
        }
        this.sorted = table.query().orderBy(tree.getSort());
        for (Parameter parameter : method.getParameters().getBindableParameters()) {
            SearchSyntax syntax = searchParameters.get(parameter.getIndex());
            if (syntax == null) {
                valueIndexes.add(parameter.getIndex());
            } else {
                searchIndex = parameter.getIndex();
                rawSearch = syntax == SearchSyntax.RAW;
                table.requireSearchable();
            }
        }
        criteria(table.entity());
        requireFittingParameters(declared);
        this.nullsInSort = new NullsInSort(table, tree, valueIndexes);
        if (isFinder()) {
            projection(method.getResultProcessor().getReturnedType());
        }
    }

    private static Limit limitIn(String name, PartTree tree) {
        Matcher first = FIRST_OR_TOP.matcher(name);
        if (!first.lookingAt()) {
            return tree.getResultLimit();
        }
        String count = first.group(1);
        if (count.isEmpty()) {
            return Limit.of(1);
        }
        return Limit.of(Integer.parseInt(count));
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
        RowRange range = RowRange.of(accessor);
        DefaultModelQuery<?> ordered = accessor.getSort().isSorted() ? sorted.orderBy(sort) : sorted;
        DefaultModelQuery<?> query = filtered(ordered, arguments);
        if (nullsInSort.areRuledOut(sort, arguments)) {
            query = query.withoutNullsInFirstKey();
        }
        if (!isFinder()) {
            return aggregate(limited(query, limitFor(range)), range);
        }
        ResultProcessor processor = method.getResultProcessor().withDynamicProjection(accessor);
        ReturnedType returned = processor.getReturnedType();
        if (!returned.isProjecting()) {
            return find(query, sort, range, accessor);
        }
        if (tree.isDistinct()) {
            query = query.distinctBy(distinguishing(returned));
        }
        Projection projection = projection(returned);
        query = method.isScrollQuery() ? projection.narrowWithKeys(query, sort) : projection.narrow(query);
        return processor.processResult(find(query, sort, range, accessor), projection::apply);
    }

    /** A Limit argument replaces the limit in the name, and a Pageable divides it. */
    private Limit limitFor(RowRange range) {
        if (method.getParameters().hasLimitParameter() && !range.isAll()) {
            return Limit.unlimited();
        }
        return limitInName;
    }

    private @Nullable Object find(
            DefaultModelQuery<?> query, Sort sort, RowRange range, ParametersParameterAccessor accessor) {
        Limit limit = limitFor(range);
        if (method.isScrollQuery()) {
            return window(query, sort, limit, range, accessor);
        }
        // Where an update moves its row, even the matches of one indexed value would lie in no order.
        boolean anyWillDo = sort.isUnsorted()
                && tree.hasPredicate()
                && !isPaging()
                && table.paths().dialect().keepsRowsInOrder();
        return fetch(limited(anyWillDo ? query.inAnyOrder() : query, limit), range);
    }

    /** Whether the results of one call must fit to those of the next. */
    private boolean isPaging() {
        return method.isPageQuery()
                || method.isSliceQuery()
                || method.getParameters().hasPageableParameter();
    }

    private Window<?> window(
            DefaultModelQuery<?> query, Sort sort, Limit limit, RowRange range, ParametersParameterAccessor accessor) {
        ScrollPosition position =
                method.getParameters().hasScrollPositionParameter() ? accessor.getScrollPosition() : null;
        if (position == null && !range.isAll()) {
            return Scrolling.byOffset(limited(query, limit), range.size(), range.skip());
        }
        long size = windowSize(limit, range);
        boolean bestFirst = searchIndex >= 0 && sort.isUnsorted();
        if (bestFirst && position instanceof KeysetScrollPosition keyset) {
            return Scrolling.byRank(table, query, size, keyset);
        }
        return Scrolling.from(position, table, query, sort, size);
    }

    private static long windowSize(Limit limit, RowRange range) {
        if (!range.isAll()) {
            return range.size();
        }
        return limit.isLimited() ? limit.max() : Scrolling.ALL;
    }

    private static DefaultModelQuery<?> limited(DefaultModelQuery<?> query, Limit limit) {
        return limit.isLimited() ? query.limit(limit.max()) : query;
    }

    private List<String> distinguishing(ReturnedType returned) {
        return returned.getInputProperties().stream()
                .map(name -> PropertyPath.from(name, table.type()).toDotPath())
                .toList();
    }

    private Projection projection(ReturnedType returned) {
        return projections.computeIfAbsent(returned.getReturnedType(), this::projectionTo);
    }

    private Projection projectionTo(Class<?> type) {
        if (type.isAssignableFrom(table.type()) || table.type().isAssignableFrom(type)) {
            return new Projection(table, table.type());
        }
        if (!type.isInterface() && StoreIntrospector.isPlatform(type)) {
            throw new InvalidDataAccessApiUsageException(method.getName() + " finds models, and cannot return a "
                    + type.getSimpleName() + ". Return the model, a record or an interface, or use @Query.");
        }
        return new Projection(table, type);
    }

    private DefaultModelQuery<?> filtered(DefaultModelQuery<?> query, @Nullable Object[] arguments) {
        DefaultModelQuery<?> found = searched(query, arguments);
        if (!tree.hasPredicate()) {
            return found;
        }
        return found.where(entity -> condition(entity, arguments));
    }

    private DefaultModelQuery<?> searched(DefaultModelQuery<?> query, @Nullable Object[] arguments) {
        if (searchIndex < 0) {
            return query;
        }
        String text = Objects.toString(arguments[searchIndex], "");
        return rawSearch ? query.matchingRaw(text) : query.matching(text);
    }

    private List<List<Criterion>> criteria(EntityType entity) {
        return criteria.computeIfAbsent(
                entity,
                unseen -> tree.stream()
                        .map(all -> all.stream()
                                .map(part -> new Criterion(table.paths(), unseen, part))
                                .toList())
                        .toList());
    }

    private BoundSql condition(EntityType entity, @Nullable Object[] arguments) {
        List<@Nullable Object> given = new ArrayList<>();
        valueIndexes.forEach(index -> given.add(arguments[index]));
        Iterator<@Nullable Object> values = given.iterator();
        List<BoundSql> either = new ArrayList<>();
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
        return BoundSql.join("OR", either);
    }

    private @Nullable Object aggregate(DefaultModelQuery<?> matching, RowRange range) {
        DefaultModelQuery<?> query = range.cut(matching);
        if (tree.isCountProjection()) {
            return query.count();
        }
        if (!tree.isDelete()) {
            return query.exists();
        }
        if (!method.isQueryForEntity()) {
            return Results.ofChangedRows(method, query.delete());
        }
        return store.inTransaction(() -> {
            // A Stream is read now, while its rows are there.
            Object deleted = method.isStreamQuery() ? query.list().stream() : fetch(matching, range);
            query.delete();
            return deleted;
        });
    }

    private @Nullable Object fetch(DefaultModelQuery<?> query, RowRange range) {
        if (method.isPageQuery()) {
            return query.pageInOwnOrder(range.pageable());
        }
        if (method.isStreamQuery() && range.isAll()) {
            return query.stream();
        }
        return Results.of(method, range, Results.rowsOf(query));
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }
}
