package io.modelstore.store.internal;

import static io.modelstore.internal.Arguments.required;
import static java.util.stream.Collectors.joining;

import io.modelstore.ModelQuery;
import io.modelstore.connection.internal.Session;
import io.modelstore.internal.Suggestions;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.cost.Explanation;
import io.modelstore.store.internal.graph.Failures;
import io.modelstore.store.internal.load.IdOrder;
import io.modelstore.store.internal.load.PartialLoader;
import io.modelstore.store.internal.load.RowLoader;
import io.modelstore.store.internal.query.IndexWalk;
import io.modelstore.store.internal.query.Ordering;
import io.modelstore.store.internal.query.RowOrder;
import io.modelstore.store.internal.query.SelectSpec;
import io.modelstore.store.internal.query.SqlPath;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.update.BulkUpdate;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.support.PageableExecutionUtils;

/** A query on one {@link DefaultModelTable}. */
public final class DefaultModelQuery<T> implements ModelQuery<T> {

    private final DefaultModelTable<T> table;
    private final SelectSpec selection;
    /** The steps that made the selection, to make it again for a table that turns out to have ways of its own. */
    private final Function<SelectSpec, SelectSpec> recipe;

    private final Sort sort;
    private final ResultReader reader;

    DefaultModelQuery(
            DefaultModelTable<T> table,
            SelectSpec selection,
            Function<SelectSpec, SelectSpec> recipe,
            Sort sort,
            ResultReader reader) {
        this.table = table;
        this.selection = selection;
        this.recipe = recipe;
        this.sort = sort;
        this.reader = reader;
    }

    /** The same rows, read in another way. The results then need not be of the type that this query names. */
    public DefaultModelQuery<T> readBy(ResultReader other) {
        return new DefaultModelQuery<>(table, selection, recipe, sort, other);
    }

    /** Adds a condition that is already safe SQL. It must take its codecs from the type it is given. */
    public DefaultModelQuery<T> where(Function<EntityType, BoundSql> condition) {
        return with(rows -> rows.and(condition.apply(rows.table().entity)), sort);
    }

    @Override
    public ModelQuery<T> where(String condition, Map<String, ?> parameters) {
        required(condition, "condition", "an SQL condition");
        Map<String, ?> copy = new HashMap<>(required(parameters, "parameters", "a map, which may be empty"));
        return where(entity -> table.userSql().condition(table.models(), entity, condition, copy));
    }

    @Override
    public ModelQuery<T> where(String condition, @Nullable Object... parameters) {
        required(condition, "condition", "an SQL condition");
        // Java passes a lone null as the array itself.
        @Nullable Object[] copy = parameters == null ? new Object[1] : parameters.clone();
        return where(entity -> table.userSql().condition(table.models(), entity, condition, copy));
    }

    @Override
    public DefaultModelQuery<T> orderBy(Sort order) {
        required(order, "sort", "a Sort, or Sort.unsorted()");
        if (order.isUnsorted()) {
            return with(rows -> rows.orderedBy(RowOrder.NONE), order);
        }
        return with(rows -> rows.orderedBy(Ordering.of(table.paths(), rows.table(), order)), order);
    }

    /** Sorts, and keeps the models that follow the one with these values, by path. */
    public DefaultModelQuery<T> orderByAfter(Sort order, Map<String, ?> values) {
        return with(rows -> rows.orderedBy(Ordering.after(table.paths(), rows.table(), order, values)), order);
    }

    /** Promises that no matching model has null in the first sorted property, which must be a single value. */
    public DefaultModelQuery<T> withoutNullsInFirstKey() {
        return with(SelectSpec::withoutNullsInFirstKey, sort);
    }

    /** Lets a limit take whichever models an index has first. */
    public DefaultModelQuery<T> inAnyOrder() {
        return with(rows -> rows.orderedBy(RowOrder.ANY), Sort.unsorted());
    }

    /** Adds a condition that is made from a place in an order. */
    public DefaultModelQuery<T> wherePosition(
            Sort order, Map<String, ?> values, Function<RowOrder, BoundSql> condition) {
        return with(
                rows -> rows.and(condition.apply(Ordering.after(table.paths(), rows.table(), order, values))), sort);
    }

    /** Orders a search by rank, which ascends from the best, and models of equal rank by the sort. */
    public DefaultModelQuery<T> orderByRank(Sort.Direction direction, Sort ties) {
        return with(rows -> rows.orderedBy(Ordering.byRank(table.paths(), rows.table(), direction, ties)), sort);
    }

    @Override
    public DefaultModelQuery<T> limit(long limit) {
        return with(rows -> rows.window(notNegative(limit, "limit"), rows.offset()), sort);
    }

    @Override
    public DefaultModelQuery<T> offset(long offset) {
        return with(rows -> rows.window(rows.limit(), notNegative(offset, "offset")), sort);
    }

    /** Keeps the models that the full-text index finds, best first unless another order is set. */
    public DefaultModelQuery<T> matching(String text) {
        return searching(text, table.dialect().text()::searchForWords);
    }

    /** The same for a query in the syntax of the engine's index. */
    public DefaultModelQuery<T> matchingRaw(String query) {
        return searching(query, table.dialect().text()::searchForQuery);
    }

    private DefaultModelQuery<T> searching(String text, Function<String, Object> toArgument) {
        required(text, "text", "the words to search for");
        table.requireSearchable();
        Object argument = toArgument.apply(text);
        return with(rows -> rows.matching(argument), sort);
    }

    /** Keeps one model for each combination of the values at these paths. */
    public DefaultModelQuery<T> distinctBy(List<String> paths) {
        return with(rows -> rows.firstOfEach(expressionsOf(rows.table().entity, paths)), sort);
    }

    private String expressionsOf(EntityType entity, List<String> paths) {
        return paths.stream()
                .flatMap(path -> table.paths().scalars(entity, path).stream())
                .map(SqlPath.Value::stored)
                .collect(joining(", "));
    }

    /** A part of this query's own results. */
    public DefaultModelQuery<T> within(long most, long skip) {
        return with(rows -> rows.within(most, skip), sort);
    }

    private long notNegative(long value, String what) {
        if (value < 0) {
            throw Failures.misuse(table.entity(), "the " + what + " is " + value + ". Give zero or more.");
        }
        return value;
    }

    private DefaultModelQuery<T> with(UnaryOperator<SelectSpec> step, Sort order) {
        return new DefaultModelQuery<>(table, step.apply(selection), recipe.andThen(step), order, reader);
    }

    private SelectSpec selection(Session session, TableGraph graph) {
        if (selection.search() != null) {
            return recipe.apply(SelectSpec.all(graph.root, table.searchIndex.matches(session)));
        }
        if (graph.root == selection.table()) {
            return selection;
        }
        return recipe.apply(SelectSpec.all(graph.root));
    }

    /** The selection in the form that is fastest to run. */
    private SelectSpec narrowed(Session session, TableGraph graph) {
        return IndexWalk.narrow(session, graph, selection(session, graph));
    }

    /** What a read takes, given what it would without {@link #narrowed}. */
    private Statements narrowing(Statements otherwise) {
        return IndexWalk.mayNarrow(selection) ? Statements.SEVERAL : otherwise;
    }

    @Override
    public List<T> list() {
        return read(
                narrowing(reader.statements()),
                (session, graph) -> load(session, graph, narrowed(session, graph)),
                ArrayList::new);
    }

    private List<T> load(Session session, TableGraph graph, SelectSpec rows) {
        RowLoader loader = reader.loader(session, graph);
        if (rows.isWholeAndUnsorted() && !(loader instanceof PartialLoader) && IdOrder.suits(session, graph)) {
            IdOrder order = new IdOrder();
            loader.addRoots(session, rows.orderedBy(RowOrder.ANY).select(graph.root.columns), 1, order);
            return table.typed(order.sort(loader.finish()));
        }
        BoundSql select = rows.select(reader.selectList(graph));
        loader.addRoots(session, select, 1, row -> {});
        return table.typed(loader.finish());
    }

    @Override
    public Optional<T> first() {
        return within(1, 0).list().stream().findFirst();
    }

    /** The rank of each model that a search lists. */
    public List<Double> ranks() {
        return read(
                Statements.ONE,
                (session, graph) -> {
                    BoundSql select = selection(session, graph).select(SelectSpec.RANK);
                    return session.list(
                            select.sql(),
                            row -> row.getDouble(1),
                            select.arguments().toArray());
                },
                List::of);
    }

    /** Runs several reads of this query on one committed state. */
    public <R> R inOneState(Supplier<R> reads) {
        if (selection.search() != null) {
            table.catchUpSearch();
        }
        return table.inOneState(reads);
    }

    /** Whether any model matches. */
    public boolean exists() {
        return inAnyOrder().within(1, 0).count() > 0;
    }

    @Override
    public Stream<T> stream() {
        return read(
                narrowing(Statements.ONE),
                (session, graph) -> ModelStream.open(
                        session, table, reader, narrowed(session, graph), each -> selection(each, graph)),
                Stream::empty);
    }

    @Override
    public Page<T> page(Pageable pageable) {
        required(pageable, "pageable", "a PageRequest, or Pageable.unpaged()");
        return orderBy(pageable.getSort().and(sort)).pageInOwnOrder(pageable);
    }

    /** A page for which the caller has already set the whole order. */
    public Page<T> pageInOwnOrder(Pageable pageable) {
        DefaultModelQuery<T> page = pageable.isPaged() ? within(pageable.getPageSize(), pageable.getOffset()) : this;
        return read(
                Statements.SEVERAL,
                (session, graph) -> PageableExecutionUtils.getPage(
                        load(session, graph, page.narrowed(session, graph)), pageable, () -> count(session, graph)),
                () -> Page.empty(pageable));
    }

    @Override
    public long count() {
        return read(Statements.ONE, this::count, () -> 0L);
    }

    private long count(Session session, TableGraph graph) {
        BoundSql count = selection(session, graph).count();
        return session.number(count.sql(), count.arguments().toArray());
    }

    @Override
    public long delete() {
        return explained(() -> table.change(
                watched((session, graph) -> table.deletes.selected(session, graph, narrowed(session, graph))),
                session -> absent(session, () -> 0L)));
    }

    @Override
    public long update(Map<String, ?> values) {
        Map<String, ?> copy = new LinkedHashMap<>(required(values, "values", "a map from property names to values"));
        return explained(() -> table.change(
                watched((session, graph) -> table.updateSelected(session, graph, narrowed(session, graph), copy)),
                session -> {
                    BulkUpdate.check(selection.table().entity, table.type(), copy);
                    return absent(session, () -> 0L);
                }));
    }

    @Override
    public String explain() {
        return read(
                Statements.SEVERAL,
                (session, graph) -> Explanation.of(
                        session, graph.root, () -> asListed(session, graph).select(graph.root.columns)),
                () -> Explanation.withoutTable(selection.select(selection.table().columns)));
    }

    /** The rows as {@link #list} asks for them, which may leave their order to an {@link IdOrder}. */
    private SelectSpec asListed(Session session, TableGraph graph) {
        SelectSpec rows = narrowed(session, graph);
        return rows.isWholeAndUnsorted() && IdOrder.suits(session, graph) ? rows.orderedBy(RowOrder.ANY) : rows;
    }

    private <R> BiFunction<Session, TableGraph, R> watched(BiFunction<Session, TableGraph, R> work) {
        return table.slowQueries()
                .watching(work, (session, graph) -> selection(session, graph).select("*"));
    }

    private <R> R read(Statements statements, BiFunction<Session, TableGraph, R> work, Supplier<R> empty) {
        if (selection.search() == null) {
            return explained(() -> table.read(statements, watched(work), session -> absent(session, empty)));
        }
        table.catchUpSearch();
        // A search first asks which index it can use.
        return explained(() -> table.read(Statements.SEVERAL, watched(work), session -> absent(session, empty)));
    }

    /** A misspelt column is reported now, not on the day the first model is saved. */
    private <R> R absent(Session session, Supplier<R> empty) {
        try {
            BoundSql probe = selection.selectFromNothing();
            session.attempt(() -> session.execute(probe.sql(), probe.arguments().toArray()));
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!session.errors().isMissingTable(e)) {
                throw e;
            }
        }
        return empty.get();
    }

    private <R> R explained(Supplier<R> work) {
        try {
            return work.get();
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!(e.getCause() instanceof SQLException) || !selection.isFiltered()) {
                throw e;
            }
            throw Failures.misuse(table.entity(), explanation(e));
        }
    }

    private String explanation(DataAccessException failure) {
        Optional<String> column = table.errors().missingColumn(failure);
        if (column.isPresent()) {
            return "it has no column '" + column.get() + "'. "
                    + Suggestions.forName(column.get(), table.entity().columnNames());
        }
        return "the database refused the condition or search: " + table.errors().reasonFor(failure)
                + ". Correct it, and pass values as parameters.";
    }
}
