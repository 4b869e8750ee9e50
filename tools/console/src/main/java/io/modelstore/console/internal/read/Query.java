package io.modelstore.console.internal.read;

import io.modelstore.connection.internal.text.SqlStatement;
import java.util.List;

/** SQL and its arguments. What a user typed is checked before it runs. */
public record Query(String sql, List<Object> arguments, boolean isTyped) {

    public static Query of(String sql, List<Object> arguments) {
        return new Query(sql, arguments, false);
    }

    public static Query typed(String sql) {
        return new Query(SqlStatement.single(sql).text(), List.of(), true);
    }

    public Query within(String before, String after) {
        return new Query(before + sql + after, arguments, isTyped);
    }
}
