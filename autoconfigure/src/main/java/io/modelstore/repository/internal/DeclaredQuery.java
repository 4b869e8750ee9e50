package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.SqlQuery;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Sort;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.data.support.PageableExecutionUtils;

/** A method that brings its own SQL. The SQL and its parameters are checked when the repository is made. */
public final class DeclaredQuery implements RepositoryQuery {

    /** What a method declares: its SQL, and whether it is marked {@code @Modifying}. */
    public record Declaration(String sql, boolean modifying) {}

    private final DefaultModelTable<?> table;
    private final QueryMethod method;
    private final SqlQuery sql;
    private final boolean modifying;
    private final ProjectionFactory projections;
    private final QueryParameters parameters;

    public DeclaredQuery(
            DefaultModelTable<?> table,
            QueryMethod method,
            Declaration declaration,
            ProjectionFactory projections,
            ValueExpressionDelegate expressions) {
        this.parameters = new QueryParameters(declaration.sql(), table.entity().table(), method, expressions);
        SqlStatement statement = SqlStatement.single(parameters.sql());
        this.table = table;
        this.method = method;
        this.projections = projections;
        this.sql = new SqlQuery(table, statement);
        this.modifying = declaration.modifying();
        boolean plainSelect = statement.isQuery() && !method.isScrollQuery();
        boolean fits = modifying ? statement.changesRows() : plainSelect;
        if (!fits) {
            throw new InvalidDataAccessApiUsageException(
                    "The @Query of " + method.getName()
                            + " must be a SELECT that returns no Window, or else an INSERT, UPDATE or DELETE marked @Modifying.");
        }
        if (modifying
                && (method.getParameters().hasLimitParameter()
                        || method.getParameters().hasPageableParameter())) {
            throw new InvalidDataAccessApiUsageException(
                    method.getName()
                            + " is @Modifying, and cannot heed a Limit or Pageable. Limit its rows in the SQL, with a subquery.");
        }
        sql.check(parameters.nulls());
    }

    @Override
    public @Nullable Object execute(@Nullable Object[] arguments) {
        Map<String, @Nullable Object> values = parameters.valuesOf(arguments);
        if (modifying) {
            return Results.ofChangedRows(method, sql.update(values));
        }
        ParametersParameterAccessor accessor = new ParametersParameterAccessor(method.getParameters(), arguments);
        Class<?> type = Objects.requireNonNullElse(accessor.findDynamicProjection(), method.getReturnedObjectType());
        if (type == byte.class) {
            // Spring Data takes a byte[] for a collection of bytes, but here it is one value.
            type = byte[].class;
        }
        RowConverter converter = new RowConverter(table, type, projections);
        String order = orderBy(accessor.getSort(), converter, values);
        Results.Rows rows = (most, skip) ->
                sql.select(values, select -> sortedAndCut(select, order, most, skip), converter::convert);
        RowRange range = RowRange.of(accessor);
        if (!method.isPageQuery()) {
            return Results.of(method, range, rows);
        }
        return table.inOneState(() -> PageableExecutionUtils.getPage(
                rows.fetch(range.size(), range.skip()), range.pageable(), () -> count(values)));
    }

    private String orderBy(Sort sort, RowConverter converter, Map<String, @Nullable Object> values) {
        if (sort.isUnsorted()) {
            return "";
        }
        return sql.describe(values)
                .map(query -> new DeclaredOrder(table.paths(), query))
                .map(order -> converter.givesModels() ? order.ofModels(sort) : order.ofRows(sort))
                .orElse("");
    }

    private static BoundSql sortedAndCut(BoundSql select, String order, long most, long skip) {
        if (most < 0 && order.isEmpty()) {
            return select;
        }
        long limit = most < 0 ? Long.MAX_VALUE : most;
        return select.wrap("SELECT * FROM (", ") AS q" + order + " LIMIT " + limit + " OFFSET " + skip);
    }

    private long count(Map<String, @Nullable Object> values) {
        return sql
                .select(
                        values,
                        select -> select.wrap("SELECT count(*) FROM (", ") AS q"),
                        (names, rows) -> List.of((Long) requireNonNull(rows.get(0)[0])))
                .stream()
                .findFirst()
                .orElse(0L);
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }
}
