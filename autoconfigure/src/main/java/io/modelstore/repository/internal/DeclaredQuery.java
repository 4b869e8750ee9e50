package io.modelstore.repository.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.store.internal.DefaultModelTable;
import io.modelstore.store.internal.SqlQuery;
import io.modelstore.store.internal.sql.BoundSql;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.projection.ProjectionFactory;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.ParametersParameterAccessor;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.RepositoryQuery;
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
    private final Map<String, Integer> parameters = new HashMap<>();

    public DeclaredQuery(
            DefaultModelTable<?> table,
            Method declared,
            QueryMethod method,
            Declaration declaration,
            ProjectionFactory projections) {
        SqlStatement statement = SqlStatement.single(declaration.sql());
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
        for (Parameter parameter : method.getParameters().getBindableParameters()) {
            parameters.put(parameter.getName().orElse("?"), parameter.getIndex());
        }
        Set<String> used = statement.parameters().stream()
                .map(name -> name.substring(1))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!used.equals(parameters.keySet())) {
            throw new InvalidDataAccessApiUsageException("The @Query of " + method.getName() + " has the parameters "
                    + statement.parameters() + ", and the method " + new TreeSet<>(parameters.keySet())
                    + ". Write :name for each, and use @Param or compile with -parameters.");
        }
        sql.check(named(new Object[declared.getParameterCount()]));
    }

    @Override
    public @Nullable Object execute(@Nullable Object[] arguments) {
        Map<String, @Nullable Object> values = named(arguments);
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
        String order = converter.orderBy(accessor.getSort());
        Results.Rows rows = (most, skip) ->
                sql.select(values, select -> sortedAndCut(select, order, most, skip), converter::convert);
        RowRange range = RowRange.of(accessor);
        if (!method.isPageQuery()) {
            return Results.of(method, range, rows);
        }
        return table.inOneState(() -> PageableExecutionUtils.getPage(
                rows.fetch(range.size(), range.skip()), range.pageable(), () -> count(values)));
    }

    private static BoundSql sortedAndCut(BoundSql select, String order, long most, long skip) {
        if (most < 0 && order.isEmpty()) {
            return select;
        }
        return select.wrap("SELECT * FROM (", ") AS q" + order + " LIMIT " + most + " OFFSET " + skip);
    }

    private long count(Map<String, @Nullable Object> values) {
        return sql
                .select(
                        values,
                        select -> select.wrap("SELECT count(*) FROM (", ")"),
                        (names, rows) -> List.of((Long) requireNonNull(rows.get(0)[0])))
                .stream()
                .findFirst()
                .orElse(0L);
    }

    private Map<String, @Nullable Object> named(@Nullable Object[] arguments) {
        Map<String, @Nullable Object> values = new HashMap<>();
        parameters.forEach((name, index) -> values.put(name, arguments[index]));
        return values;
    }

    @Override
    public QueryMethod getQueryMethod() {
        return method;
    }
}
