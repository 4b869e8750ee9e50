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
 * @param rowByRow the same condition in a form that is cheaper to check on a few known rows, or null
 */
public record BoundSql(
        String sql,
        List<@Nullable Object> arguments,
        @Nullable BoundSql rowByRow) {

    /** A condition that is false. */
    public static final String NEVER = "0 = 1";

    public BoundSql(String sql, List<@Nullable Object> arguments) {
        this(sql, arguments, null);
    }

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
        String sql = parts.stream().map(part -> "(" + part.sql + ")").collect(joining(" " + operator + " "));
        if (parts.stream().allMatch(part -> part.rowByRow == null)) {
            return new BoundSql(sql, arguments);
        }
        return new BoundSql(
                sql,
                arguments,
                join(operator, parts.stream().map(BoundSql::forKnownRows).toList()));
    }

    /** The same arguments, with text before and after the SQL. */
    public BoundSql wrap(String before, String after) {
        return new BoundSql(before + sql + after, arguments, rowByRow == null ? null : rowByRow.wrap(before, after));
    }

    /** The form for a statement that names its rows already, and so need not search for all that match. */
    public BoundSql forKnownRows() {
        return rowByRow == null ? this : rowByRow;
    }
}
