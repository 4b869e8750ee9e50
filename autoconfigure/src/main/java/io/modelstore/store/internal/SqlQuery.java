package io.modelstore.store.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.database.internal.sql.ResultSets;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.usersql.ParameterBinder;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** A whole statement that a user wrote for one model's repository. */
public final class SqlQuery {

    private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?(E[+-]?\\d{1,9})?");

    private static final Pattern WITH = Pattern.compile("(?i)\\s*with(\\s+recursive)?\\b");

    private final DefaultModelTable<?> table;
    private final SqlStatement statement;

    public SqlQuery(DefaultModelTable<?> table, SqlStatement statement) {
        this.table = table;
        this.statement = statement;
    }

    /** Has SQLite check the statement. Tables that do not exist yet are no fault. */
    public void check(Map<String, ?> parameters) {
        try {
            table.read(
                    true,
                    (session, graph) -> {
                        session.execute("EXPLAIN "
                                + bind(fragment(session, graph), graph, parameters)
                                        .sql());
                        return true;
                    },
                    session -> false);
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!table.errors().isMissingTable(e)) {
                throw e;
            }
        }
    }

    public long update(Map<String, ?> parameters) {
        return table.change(
                (session, graph) -> {
                    BoundSql sql = bind(fragment(session, graph), graph, parameters);
                    session.transaction().markUnchecked();
                    return session.update(sql.sql(), sql.arguments().toArray());
                },
                session -> 0L);
    }

    /** Runs the statement, inside whatever the caller puts around it, and hands its rows over in the same transaction. */
    public <R> List<R> select(
            Map<String, ?> parameters,
            UnaryOperator<BoundSql> around,
            BiFunction<List<String>, List<@Nullable Object[]>, List<R>> results) {
        return table.read(
                false,
                (session, graph) -> {
                    ParameterBinder fragment = fragment(session, graph);
                    BoundSql sql = around.apply(bind(fragment, graph, parameters));
                    List<String> names = new ArrayList<>();
                    List<@Nullable Object[]> rows = new ArrayList<>();
                    session.query(sql.sql(), sql.arguments().toArray(), result -> {
                        names.addAll(ResultSets.names(result));
                        while (result.next()) {
                            rows.add(ResultSets.row(result, names.size()));
                        }
                        return true;
                    });
                    markComputed(fragment, names, rows);
                    return results.apply(names, rows);
                },
                session -> List.of());
    }

    /** Makes each computed decimal a BigDecimal, so that it is not taken for text that the user selected. */
    private static void markComputed(ParameterBinder fragment, List<String> names, List<@Nullable Object[]> rows) {
        for (int i = 0; i < names.size(); i++) {
            if (!fragment.isComputed(names.get(i))) {
                continue;
            }
            for (@Nullable Object[] row : rows) {
                if (row[i] instanceof String text && DECIMAL.matcher(text).matches()) {
                    row[i] = new BigDecimal(text);
                }
            }
        }
    }

    private ParameterBinder fragment(Session session, TableGraph graph) {
        return ParameterBinder.ofStatement(table.models(), graph.root.entity, statement.text(), session);
    }

    /** Shadows each table that has decimals or zoned times with a view in which they compare and sort by value. */
    private BoundSql bind(ParameterBinder fragment, TableGraph graph, Map<String, ?> parameters) {
        BoundSql sql = fragment.withNamed(parameters);
        if (!statement.isQuery()) {
            return changeWith(fragment.exactViews(), sql);
        }
        String views = graph.tables.stream()
                .filter(other -> !other.collatedColumns.isEmpty())
                .map(other -> other.name + " AS NOT MATERIALIZED (SELECT " + other.collatedColumns + ", * FROM main."
                        + other.name + ")")
                .collect(joining(", "));
        // The user's views go outermost, where they see the tables as they are.
        return with(fragment.exactViews(), with(views, sql));
    }

    /** An INSERT, UPDATE or DELETE cannot be nested, so it shares its own WITH clause if it has one. */
    private static BoundSql changeWith(String commonTables, BoundSql change) {
        if (commonTables.isEmpty()) {
            return change;
        }
        Matcher own = WITH.matcher(change.sql());
        return own.lookingAt()
                ? new BoundSql(
                        own.group() + " " + commonTables + ", " + change.sql().substring(own.end()), change.arguments())
                : change.wrap("WITH " + commonTables + " ", "");
    }

    private static BoundSql with(String commonTables, BoundSql query) {
        return commonTables.isEmpty() ? query : query.wrap("WITH " + commonTables + " SELECT * FROM (", ")");
    }
}
