package io.modelstore.database.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.sqlite.StrictNames;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * SQL with its arguments in stored form.
 *
 * @param text the SQL
 * @param arguments one value for each parameter
 */
public record Sql(String text, List<@Nullable Object> arguments) {

    public static final Sql NONE = new Sql("", List.of());

    /** Checks that a user's text is one expression or list, and cannot reach outside the place it is put. */
    public static String expression(String sql) {
        if (!isSelfContained(SqlToken.scan(sql))) {
            throw new InvalidDataAccessApiUsageException(
                    "Expected one SQL expression, with matching brackets and no semicolon, but got: " + sql);
        }
        return StrictNames.inExpression(sql);
    }

    private static boolean isSelfContained(List<SqlToken> tokens) {
        int depth = 0;
        for (SqlToken token : tokens) {
            if (token.is("(")) {
                depth++;
            } else if (token.is(")")) {
                depth--;
            }
            if (depth < 0 || token.is(";")) {
                return false;
            }
        }
        return depth == 0 && !tokens.isEmpty();
    }

    /** A user's expression with its arguments, in which each parameter becomes a plain question mark. */
    public static Sql fragment(String sql, @Nullable Object[] arguments) {
        SqlStatement statement = SqlStatement.single(expression(sql));
        List<String> names = statement.parameters();
        @Nullable Object[] values = bind(statement, arguments);
        StringJoiner text = new StringJoiner("");
        List<@Nullable Object> ordered = new ArrayList<>();
        int previousEnd = 0;
        int numbered = 0;
        for (SqlToken token : statement.tokens()) {
            if (token.start() > previousEnd) {
                text.add(" ");
            }
            previousEnd = token.end();
            if (token.kind() == SqlToken.Kind.PARAMETER) {
                int index = token.text().equals("?") ? numbered : indexOf(token.text(), names);
                numbered = Math.max(numbered, index + 1);
                ordered.add(values[index]);
                text.add("?");
            } else {
                text.add(token.withStrictQuotes());
            }
        }
        return new Sql(text.toString(), ordered);
    }

    /** The place among the values of a parameter such as {@code ?2} or {@code :name}. */
    private static int indexOf(String parameter, List<String> names) {
        if (parameter.startsWith("?")) {
            return Integer.parseInt(parameter.substring(1)) - 1;
        }
        return names.indexOf(parameter);
    }

    /** The values for a statement's parameters: by name from a lone Map, or else in order. */
    public static @Nullable Object[] bind(SqlStatement statement, @Nullable Object @Nullable [] given) {
        // Java passes a lone null as the array itself.
        @Nullable Object[] arguments = given == null ? new Object[1] : given;
        List<String> names = statement.parameters();
        if (arguments.length == 1 && arguments[0] instanceof Map<?, ?> named && !names.contains("?")) {
            return names.stream()
                    .map(name -> Values.encode(valueOf(named, name)))
                    .toArray();
        }
        if (names.size() != arguments.length) {
            throw new InvalidDataAccessApiUsageException("The SQL has " + names.size() + " parameters " + names
                    + ", but " + arguments.length + " values were given. Pass one for each, or a Map for named ones.");
        }
        return Arrays.stream(arguments).map(Values::encode).toArray();
    }

    private static @Nullable Object valueOf(Map<?, ?> named, String parameter) {
        if (!named.containsKey(parameter.substring(1))) {
            throw new InvalidDataAccessApiUsageException(
                    "The parameter " + parameter + " has no value. Add '" + parameter.substring(1) + "' to the Map.");
        }
        return named.get(parameter.substring(1));
    }

    /** Rows whose columns have these values, where null matches null. */
    public static Sql matching(String qualifier, List<String> columns, List<?> values) {
        return new Sql(
                columns.stream()
                        .map(column -> qualifier + "." + quote(column) + " IS ?")
                        .collect(joining(" AND ")),
                values.stream().<@Nullable Object>map(Values::encode).toList());
    }

    public Sql then(String more) {
        return new Sql(text + more, arguments);
    }

    public Sql then(Sql more) {
        return new Sql(
                text + more.text,
                Stream.concat(arguments.stream(), more.arguments.stream()).toList());
    }

    public @Nullable Object[] values() {
        return arguments.toArray();
    }
}
