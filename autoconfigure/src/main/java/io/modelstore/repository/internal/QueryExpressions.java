package io.modelstore.repository.internal;

import io.modelstore.internal.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.expression.ValueEvaluationContextProvider;
import org.springframework.data.expression.ValueExpression;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.ValueExpressionDelegate;
import org.springframework.expression.ExpressionException;
import org.springframework.util.StringUtils;

/** The SpEL expressions and property placeholders that stand for parameters in one {@code @Query}. */
final class QueryExpressions {

    private static final Pattern STRING_OR_VARIABLE = Pattern.compile("(?U)'[^']*+'|\"[^\"]*+\"|#(\\w++)(?!\\s*\\()");

    private final QueryMethod method;
    private final ValueExpressionDelegate delegate;
    private final ValueEvaluationContextProvider contexts;
    private final Map<String, ValueExpression> byName = new LinkedHashMap<>();

    QueryExpressions(QueryMethod method, ValueExpressionDelegate delegate) {
        this.method = method;
        this.delegate = delegate;
        this.contexts = delegate.createValueContextProvider(method.getParameters());
    }

    /** Parses an expression, and returns the name of the parameter that takes its place. */
    String add(String text) {
        requireKnownVariables(text);
        String name = "$expression" + byName.size();
        try {
            byName.put(name, delegate.parse(text));
        } catch (ExpressionException e) {
            throw failure(text, "cannot be read: " + e.getSimpleMessage(), e);
        }
        return name;
    }

    boolean isEmpty() {
        return byName.isEmpty();
    }

    Set<String> names() {
        return byName.keySet();
    }

    void evaluateInto(Map<String, @Nullable Object> values, @Nullable Object[] arguments) {
        byName.forEach((name, expression) -> values.put(name, evaluate(expression, arguments)));
    }

    private @Nullable Object evaluate(ValueExpression expression, @Nullable Object[] arguments) {
        try {
            return expression.evaluate(
                    contexts.getEvaluationContext(arguments, expression.getExpressionDependencies()));
        } catch (ExpressionException e) {
            throw failure(expression.getExpressionString(), "failed: " + e.getSimpleMessage(), e);
        }
    }

    /** SpEL takes a misspelt variable for null, and the query would silently find or store the wrong thing. */
    private void requireKnownVariables(String text) {
        List<String> known = new ArrayList<>(List.of("root", "this"));
        for (Parameter parameter : method.getParameters()) {
            parameter.getName().ifPresent(known::add);
            if (parameter.isSpecialParameter()) {
                known.add(StringUtils.uncapitalize(parameter.getType().getSimpleName()));
            }
        }
        Matcher found = STRING_OR_VARIABLE.matcher(text);
        while (found.find()) {
            String variable = found.group(1);
            if (variable != null && !known.contains(variable)) {
                throw failure(text, "names no parameter of the method. " + Suggestions.forName(variable, known), null);
            }
        }
    }

    private InvalidDataAccessApiUsageException failure(String text, String problem, @Nullable Throwable cause) {
        return new InvalidDataAccessApiUsageException(
                "In the @Query of " + method.getName() + ", the expression " + text + " " + problem, cause);
    }
}
