package io.modelstore.store.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.SqlStatement;
import io.modelstore.database.internal.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** A whole statement that a user wrote for one model's repository. */
public final class SqlQuery {

    private final SqliteTable<?> table;
    private final SqlStatement statement;

    public SqlQuery(SqliteTable<?> table, SqlStatement statement) {
        this.table = table;
        this.statement = statement;
    }

    /** Has SQLite check the statement. Tables that do not exist yet are no fault. */
    public void check(Map<String, ?> parameters) {
        try {
            table.read(
                    true,
                    (session, graph) -> {
                        session.execute("EXPLAIN " + bind(graph, parameters).sql());
                        return true;
                    },
                    session -> false);
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!String.valueOf(e.getMessage()).contains("no such table")) {
                throw e;
            }
        }
    }

    public long update(Map<String, ?> parameters) {
        return table.change(
                (session, graph) -> {
                    Condition sql = bind(graph, parameters);
                    return session.update(sql.sql(), sql.arguments().toArray());
                },
                session -> 0L);
    }

    /** Runs the statement, inside whatever the caller puts around it, and hands its rows over in the same transaction. */
    public <R> List<R> select(
            Map<String, ?> parameters,
            UnaryOperator<Condition> around,
            BiFunction<List<String>, List<@Nullable Object[]>, List<R>> results) {
        return table.read(
                false,
                (session, graph) -> {
                    Condition sql = around.apply(bind(graph, parameters));
                    List<String> names = new ArrayList<>();
                    List<@Nullable Object[]> rows = new ArrayList<>();
                    session.query(sql.sql(), sql.arguments().toArray(), result -> {
                        names.addAll(Values.names(result));
                        while (result.next()) {
                            rows.add(Values.row(result, names.size()));
                        }
                        return true;
                    });
                    return results.apply(names, rows);
                },
                session -> List.of());
    }

    /** Shadows each table that has decimals or zoned times with a view in which they compare and sort by value. */
    private Condition bind(Graph graph, Map<String, ?> parameters) {
        Condition sql = Fragment.ofStatement(table.models(), graph.root.entity, statement.text())
                .withNamed(parameters);
        String views = graph.tables.stream()
                .filter(other -> statement.isQuery() && !other.collatedColumns.isEmpty())
                .map(other -> other.name + " AS NOT MATERIALIZED (SELECT " + other.collatedColumns + ", * FROM main."
                        + other.name + ")")
                .collect(joining(", "));
        return views.isEmpty() ? sql : sql.wrap("WITH " + views + " SELECT * FROM (", ")");
    }
}
