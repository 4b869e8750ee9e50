package io.modelstore.cli;

import io.modelstore.database.Database;
import io.modelstore.internal.value.Values;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.expression.Expression;
import org.springframework.expression.ExpressionException;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.expression.spel.support.MapAccessor;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.expression.spel.support.StandardTypeLocator;
import org.springframework.util.StringUtils;

/** A Spring expression from the command line. It is parsed once; data only ever reaches it as values. */
final class Formula {

    private static final Pattern DEFINITION =
            Pattern.compile("\\s*(\\w+)\\s*\\(([\\w\\s,]*)\\)\\s*=(.+)", Pattern.DOTALL);

    private final Expression expression;
    private final StandardEvaluationContext context = new StandardEvaluationContext();

    Formula(String source, List<String> packages) {
        try {
            expression = new SpelExpressionParser().parseExpression(source);
        } catch (ExpressionException e) {
            throw new IllegalArgumentException(
                    "This is no Spring expression: " + e.getMessage() + ". Write one such as value.toUpperCase().", e);
        }
        StandardTypeLocator types = new StandardTypeLocator();
        packages.forEach(types::registerImport);
        context.setTypeLocator(types);
        context.addPropertyAccessor(new MapAccessor());
        Arrays.stream(Functions.class.getDeclaredMethods())
                .filter(method -> !method.isSynthetic())
                .forEach(method -> context.registerFunction(method.getName(), method));
    }

    /** Lets SQL call each definition of the form {@code name(a, b) = expression}. */
    static void define(List<String> definitions, Database database) {
        for (String definition : definitions) {
            Matcher parts = DEFINITION.matcher(definition);
            Arguments.require(
                    parts.matches(), "A function is written as 'name(a, b) = expression'. Check --functions.");
            List<String> names = List.of(StringUtils.tokenizeToStringArray(parts.group(2), ", "));
            Formula body = new Formula(parts.group(3), List.of());
            database.registerFunction(parts.group(1), names.size(), values -> body.apply(Values.toMap(names, values)));
        }
    }

    @Nullable
    Object apply(String name, @Nullable Object value) {
        return apply(Collections.singletonMap(name, value));
    }

    @Nullable
    Object apply(Map<String, ?> variables) {
        try {
            return arrayAsList(expression.getValue(context, variables));
        } catch (RuntimeException e) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            String reason = Objects.requireNonNullElse(cause.getMessage(), cause.toString());
            String usable = variables.isEmpty() ? "no variables" : String.join(" and ", variables.keySet());
            throw new IllegalArgumentException("The expression failed: " + reason + ". It can use " + usable + ".", e);
        }
    }

    private static @Nullable Object arrayAsList(@Nullable Object value) {
        return value instanceof Object[] array ? Arrays.asList(array) : value;
    }

    static Map<String, ?> asRow(@Nullable Object result) {
        if (!(result instanceof Map<?, ?> map)) {
            throw new IllegalArgumentException(
                    "The expression must give a map of columns, such as {name: line.trim()}.");
        }
        Map<String, Object> row = new LinkedHashMap<>();
        map.forEach((key, value) -> row.put(String.valueOf(key), arrayAsList(value)));
        return row;
    }

    static Stream<Map<String, ?>> asRows(@Nullable Object result) {
        if (result instanceof Collection<?> rows) {
            return rows.stream().map(Formula::asRow);
        }
        return Stream.of(result).map(Formula::asRow);
    }
}
