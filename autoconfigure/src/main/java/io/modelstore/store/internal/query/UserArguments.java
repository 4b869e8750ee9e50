package io.modelstore.store.internal.query;

import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.graph.Failures;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gives each parameter of a user's SQL its value, by the index of its token, and refuses SQL that does not fit. */
public final class UserArguments {

    private UserArguments() {}

    public static Map<Integer, @Nullable Object> named(
            EntityType entity, List<SqlToken> tokens, Map<String, ?> parameters) {
        return byIndex(tokens, token -> {
            String name = token.text().substring(1);
            if (token.text().startsWith("?")) {
                throw Failures.misuse(
                        entity, "the condition has a ?, but its parameters are a Map. Write :name instead.");
            }
            if (!parameters.containsKey(name)) {
                throw Failures.misuse(
                        entity,
                        "the parameter " + token.text() + " has no value. Add '" + name + "' to the Map, which has "
                                + new TreeSet<>(parameters.keySet()) + ".");
            }
            return parameters.get(name);
        });
    }

    public static Map<Integer, @Nullable Object> positional(
            EntityType entity, List<SqlToken> tokens, @Nullable Object[] parameters) {
        List<SqlToken> wanted = tokens.stream()
                .filter(token -> token.kind() == SqlToken.Kind.PARAMETER)
                .toList();
        for (SqlToken token : wanted) {
            if (!token.text().equals("?")) {
                throw Failures.misuse(
                        entity,
                        "the parameter " + token.text() + " has no value. Pass named parameters"
                                + " in a Map, or write a plain ? for each value.");
            }
        }
        if (wanted.size() != parameters.length) {
            throw Failures.misuse(
                    entity,
                    "the condition has " + wanted.size() + " ? but " + parameters.length
                            + " values. Pass one value for each.");
        }
        Iterator<@Nullable Object> values = Arrays.asList(parameters).iterator();
        return byIndex(tokens, token -> values.next());
    }

    public static void requireOneExpression(EntityType entity, List<SqlToken> tokens) {
        int depth = 0;
        for (SqlToken token : tokens) {
            if (token.is("(")) {
                depth++;
            } else if (token.is(")")) {
                depth--;
            }
            if (depth < 0 || token.is(";") || (depth == 0 && token.isAnyOf("order", "limit", "union", "group"))) {
                throw Failures.misuse(
                        entity,
                        "a condition is one expression, and cannot have '" + token.text()
                                + "' there. Use orderBy and limit, and put a column with such a name in double quotes.");
            }
        }
        if (depth > 0 || tokens.isEmpty()) {
            throw Failures.misuse(entity, "the condition is empty or lacks a ')'. Write one such as \"name = ?\".");
        }
    }

    private static Map<Integer, @Nullable Object> byIndex(
            List<SqlToken> tokens, Function<SqlToken, @Nullable Object> valueOf) {
        Map<Integer, @Nullable Object> values = new HashMap<>();
        for (int i = 0; i < tokens.size(); i++) {
            if (tokens.get(i).kind() == SqlToken.Kind.PARAMETER) {
                Object value = valueOf.apply(tokens.get(i));
                values.put(i, value instanceof Optional<?> optional ? optional.orElse(null) : value);
            }
        }
        return values;
    }
}
