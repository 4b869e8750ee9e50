package io.modelstore.store.internal.sql;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A piece of SQL with its arguments in stored form.
 *
 * @param sql the text, with a question mark for each argument
 * @param arguments the values
 */
public record BoundSql(String sql, List<@Nullable Object> arguments) {

    /** A condition that is false. */
    public static final String NEVER = "0 = 1";

    public static BoundSql of(String sql, @Nullable Object... arguments) {
        return new BoundSql(sql, Arrays.asList(arguments));
    }

    /** Joins conditions with AND or OR. */
    public static BoundSql join(String operator, List<BoundSql> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        List<@Nullable Object> arguments = new ArrayList<>();
        parts.forEach(part -> arguments.addAll(part.arguments));
        return new BoundSql(
                parts.stream().map(part -> "(" + part.sql + ")").collect(joining(" " + operator + " ")), arguments);
    }

    /** The same arguments, with text before and after the SQL. */
    public BoundSql wrap(String before, String after) {
        return new BoundSql(before + sql + after, arguments);
    }
}
