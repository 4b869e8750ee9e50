package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlStatement;
import java.util.List;

/** SQL and its arguments. What a user typed is checked before it runs. */
public record Query(String sql, List<Object> arguments, boolean isTyped) {

    static final Query ALWAYS = of("1", List.of());
    static final Query NEVER = of("0", List.of());

    public static Query of(String sql, List<Object> arguments) {
        return new Query(sql, arguments, false);
    }

    public static Query typed(String sql) {
        return new Query(SqlStatement.single(sql).text(), List.of(), true);
    }

    public static Query joined(String separator, List<Query> parts) {
        return of(
                parts.stream().map(Query::sql).collect(joining(separator)),
                parts.stream().flatMap(part -> part.arguments.stream()).toList());
    }

    Query and(Query condition) {
        return joined(" AND ", List.of(this, condition));
    }

    public Query within(String before, String after) {
        return new Query(before + sql + after, arguments, isTyped);
    }
}
