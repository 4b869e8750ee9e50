package io.modelstore.repository.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.repository.query.Parameter;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.data.repository.query.ValueExpressionDelegate;

/**
 * Ties the parameters of a {@code @Query} to those of its method. Numbers and expressions become names, so that the
 * rest of the library sees only {@code :name}.
 */
final class QueryParameters {

    private static final String QUOTED_OR_COMMENT = "'[^']*+'|\"[^\"]*+\"|`[^`]*+`|\\[[^]]*+]|--[^\\n]*+|/\\*.*?\\*/";
    private static final String TABLE = "(?<table>#\\{#(?:entityName|tableName)})";
    private static final String LIKE = "(?<like>\\blike\\s+)(?<before>%)?";
    private static final String PARAMETER = "(?<parameter>[:?][#$]\\{[^}]+}|\\?\\d{0,5}|(?<![\\w$:])[:@$]\\w[\\w$]*)";
    private static final Pattern PIECE = Pattern.compile(
            "(?isU)" + QUOTED_OR_COMMENT + "|" + TABLE + "|(?:" + LIKE + ")?" + PARAMETER + "(?<after>%)?");

    private final QueryMethod method;
    private final QueryExpressions expressions;
    private final List<Parameter> bindable = new ArrayList<>();
    /** The index in the method of each name in the SQL. */
    private final Map<String, Integer> indexes = new HashMap<>();

    private final String sql;
    private int plainMarks;
    private boolean numbered;

    QueryParameters(String declared, String table, QueryMethod method, ValueExpressionDelegate delegate) {
        this.method = method;
        this.expressions = new QueryExpressions(method, delegate);
        method.getParameters().getBindableParameters().forEach(bindable::add);
        this.sql =
                PIECE.matcher(declared).replaceAll(piece -> Matcher.quoteReplacement(rewrite((Matcher) piece, table)));
        if (numbered && plainMarks > 0) {
            throw misfit("has both ? and numbered parameters. Number all of them");
        }
        // An expression may use any parameter, by name or by index.
        if (expressions.isEmpty()) {
            requireAllUsed();
        }
    }

    /** The statement, with a name for each parameter. */
    String sql() {
        return sql;
    }

    /** The value of each name in one call. */
    Map<String, @Nullable Object> valuesOf(@Nullable Object[] arguments) {
        Map<String, @Nullable Object> values = new HashMap<>();
        indexes.forEach((name, index) -> values.put(name, arguments[index]));
        expressions.evaluateInto(values, arguments);
        return values;
    }

    /** A null for each name, to check the statement before any call. */
    Map<String, @Nullable Object> nulls() {
        Map<String, @Nullable Object> values = new HashMap<>();
        indexes.keySet().forEach(name -> values.put(name, null));
        expressions.names().forEach(name -> values.put(name, null));
        return values;
    }

    private String rewrite(Matcher piece, String table) {
        if (piece.group("table") != null) {
            return quote(table);
        }
        if (piece.group("parameter") == null) {
            return piece.group();
        }
        String named = ":" + nameOf(piece.group("parameter"));
        if (piece.group("like") == null) {
            // Here a percent sign is the remainder.
            return named + Objects.toString(piece.group("after"), "");
        }
        String before = piece.group("before") == null ? "" : "'%' || ";
        String after = piece.group("after") == null ? "" : " || '%'";
        return piece.group("like") + before + named + after;
    }

    private String nameOf(String written) {
        String rest = written.substring(1);
        if (rest.endsWith("}")) {
            return expressions.add(rest);
        }
        if (!written.startsWith("?")) {
            indexes.put(rest, named(rest).getIndex());
            return rest;
        }
        if (rest.isEmpty()) {
            return nameOfPosition(++plainMarks);
        }
        numbered = true;
        return nameOfPosition(Integer.parseInt(rest));
    }

    private String nameOfPosition(int position) {
        if (position < 1 || position > bindable.size()) {
            throw misfit("has ?" + position + ", and the method " + bindable.size()
                    + " value parameters. Count them from 1, without a Pageable, Sort or Limit");
        }
        String name = "$" + position;
        indexes.put(name, bindable.get(position - 1).getIndex());
        return name;
    }

    private Parameter named(String name) {
        return bindable.stream()
                .filter(parameter -> parameter.getName().filter(name::equals).isPresent())
                .findFirst()
                .orElseThrow(() -> misfit("has :" + name + ", and the method only " + namesOf(bindable)
                        + ". Correct the name, and use @Param or compile with -parameters"));
    }

    private void requireAllUsed() {
        List<Parameter> unused = bindable.stream()
                .filter(parameter -> !indexes.containsValue(parameter.getIndex()))
                .toList();
        if (!unused.isEmpty()) {
            throw misfit("does not use the parameters " + namesOf(unused)
                    + ". Write its :name, or a question mark and its number, for each");
        }
    }

    private List<String> namesOf(List<Parameter> parameters) {
        return parameters.stream()
                .map(parameter -> parameter.getName().orElse("?" + (bindable.indexOf(parameter) + 1)))
                .toList();
    }

    private InvalidDataAccessApiUsageException misfit(String problem) {
        return new InvalidDataAccessApiUsageException("The @Query of " + method.getName() + " " + problem + ".");
    }
}
