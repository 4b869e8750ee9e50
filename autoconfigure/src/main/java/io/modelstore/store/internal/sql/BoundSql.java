package io.modelstore.store.internal.sql;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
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

    private static final int MOST_PLACEHOLDERS = 32;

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

    /** What goes between the brackets of IN. A long list is one argument, since a statement's size is limited. */
    public static BoundSql listOf(List<@Nullable Object> stored) {
        if (stored.size() <= MOST_PLACEHOLDERS) {
            return new BoundSql(SqlText.placeholders(stored.size()), stored);
        }
        boolean bytes = stored.stream().anyMatch(byte[].class::isInstance);
        return of("SELECT " + (bytes ? "unhex(j.value)" : "j.value") + " FROM json_each(?) AS j", Keys.toJson(stored));
    }

    /** True where these expressions together are one of the keys. */
    public static BoundSql keysIn(List<String> parts, List<Object> keys) {
        String key = "(" + String.join(", ", parts) + ") IN (";
        return parts.size() == 1
                ? listOf(new ArrayList<>(keys)).wrap(key, ")")
                : of(key + "SELECT " + Keys.parts(parts.size()) + " FROM json_each(?) AS j)", Keys.toJson(keys));
    }

    /** The same arguments, with text before and after the SQL. */
    public BoundSql wrap(String before, String after) {
        return new BoundSql(before + sql + after, arguments);
    }
}
