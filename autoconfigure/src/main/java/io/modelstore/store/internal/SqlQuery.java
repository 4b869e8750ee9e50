package io.modelstore.store.internal;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.UserSql;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** A whole statement that a user wrote for one model's repository. */
public final class SqlQuery {

    /**
     * What a query would give.
     *
     * @param entity the model's table, as this database keeps it
     * @param columns the names of the result's columns
     */
    public record Description(EntityType entity, List<String> columns) {}

    private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?(E[+-]?\\d{1,9})?");

    private final DefaultModelTable<?> table;
    private final SqlStatement statement;

    public SqlQuery(DefaultModelTable<?> table, SqlStatement statement) {
        this.table = table;
        this.statement = statement;
    }

    /** Has the database check the statement. Tables that do not exist yet are no fault. */
    public void check(Map<String, ?> parameters) {
        try {
            table.read(
                    Statements.ONE,
                    (session, graph) -> {
                        BoundSql sql = bind(session, graph, parameters).sql();
                        session.execute("EXPLAIN " + sql.sql(), sql.arguments().toArray());
                        return true;
                    },
                    session -> false);
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!table.errors().isMissingTable(e)) {
                throw e;
            }
        }
    }

    /** Reads no row. Empty if the model has no table yet. */
    public Optional<Description> describe(Map<String, ?> parameters) {
        return table.read(
                Statements.SEVERAL,
                (session, graph) -> {
                    BoundSql noRows = bind(session, graph, parameters).sql().wrap("SELECT * FROM (", ") AS q LIMIT 0");
                    List<String> columns =
                            session.query(noRows.sql(), noRows.arguments().toArray(), ResultSets::names);
                    return Optional.of(new Description(graph.root.entity, columns));
                },
                session -> Optional.empty());
    }

    public long update(Map<String, ?> parameters) {
        return table.change(
                watched(parameters, (session, graph) -> {
                    BoundSql sql = bind(session, graph, parameters).sql();
                    session.transaction().markUnchecked();
                    return session.update(sql.sql(), sql.arguments().toArray());
                }),
                session -> 0L);
    }

    /** Runs the statement, inside whatever the caller puts around it, and hands its rows over in the same transaction. */
    public <R> List<R> select(
            Map<String, ?> parameters,
            UnaryOperator<BoundSql> around,
            BiFunction<List<String>, List<@Nullable Object[]>, List<R>> results) {
        return table.read(
                Statements.SEVERAL,
                watched(parameters, (session, graph) -> {
                    UserSql.Statement bound = bind(session, graph, parameters);
                    BoundSql sql = around.apply(bound.sql());
                    UserSql.Result result =
                            session.query(sql.sql(), sql.arguments().toArray(), bound.reader());
                    markComputed(bound, result.names(), result.rows());
                    toOwnForms(bound, result.names(), result.rows());
                    return results.apply(result.names(), result.rows());
                }),
                session -> List.of());
    }

    private <R> BiFunction<Session, TableGraph, R> watched(
            Map<String, ?> parameters, BiFunction<Session, TableGraph, R> work) {
        return table.slowQueries()
                .watching(
                        work,
                        (session, graph) -> bind(session, graph, parameters).sql());
    }

    /** Makes each computed decimal a BigDecimal, so that it is not taken for text that the user selected. */
    private static void markComputed(UserSql.Statement bound, List<String> names, List<@Nullable Object[]> rows) {
        for (int i = 0; i < names.size(); i++) {
            if (!bound.isComputedDecimal().test(names.get(i))) {
                continue;
            }
            for (@Nullable Object[] row : rows) {
                if (row[i] instanceof String text && DECIMAL.matcher(text).matches()) {
                    row[i] = new BigDecimal(text);
                }
            }
        }
    }

    /** Gives numeric times and their kin the form in which the types that they are read as expect them. */
    private static void toOwnForms(UserSql.Statement bound, List<String> names, List<@Nullable Object[]> rows) {
        List<String> folded = names.stream().map(SqlText::fold).toList();
        bound.legacyColumns().forEach((name, codec) -> {
            int column = folded.indexOf(name);
            if (column < 0) {
                return;
            }
            try {
                for (@Nullable Object[] row : rows) {
                    Object stored = row[column];
                    row[column] = stored == null ? null : codec.toOwnForm(stored);
                }
            } catch (BadValueException e) {
                throw new DataRetrievalFailureException(
                        "The column '" + name + "' of the @Query cannot be read: " + e.getMessage() + ".",
                        e.getCause());
            }
        });
    }

    private UserSql.Statement bind(Session session, TableGraph graph, Map<String, ?> parameters) {
        return table.userSql().statement(session, table.models(), graph.root.entity, statement, parameters);
    }
}
