package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Collations;
import io.modelstore.connection.internal.SqlText;
import io.modelstore.connection.internal.SqlToken;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.Relation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.CollectionUtils;

/** Turns a condition that a user wrote into one that is safe to splice in, with its parameters encoded. */
final class Fragment {

    private static final String[] COMPARISONS = {"=", "==", "<>", "!=", "<", "<=", ">", ">=", "is", "between", "in"};
    private static final String[] OPERATORS = {"+", "-", "*", "/", "%", "||", "->", "->>", "&", "|", "<<", ">>"};
    private static final SqlToken NONE = new SqlToken(SqlToken.Kind.SYMBOL, "", 0);

    private final Models models;
    private final EntityType entity;
    private final String text;
    private final List<SqlToken> tokens;
    private final StringBuilder sql = new StringBuilder();
    private final List<@Nullable Object> arguments = new ArrayList<>();

    private final boolean statement;

    static Fragment ofCondition(Models models, EntityType entity, String text) {
        Fragment fragment = new Fragment(models, entity, text, false);
        fragment.requireOneExpression();
        return fragment;
    }

    /** A whole statement, which may name the columns of any table that the model leads to, under any alias. */
    static Fragment ofStatement(Models models, EntityType entity, String text) {
        return new Fragment(models, entity, text, true);
    }

    private Fragment(Models models, EntityType entity, String text, boolean statement) {
        this.statement = statement;
        this.models = models;
        this.entity = entity;
        this.text = text;
        this.tokens = SqlToken.scan(text);
    }

    Condition withNamed(Map<String, ?> parameters) {
        return rewrite(token -> {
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

    Condition withPositional(@Nullable Object[] parameters) {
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
        return rewrite(token -> values.next());
    }

    private void requireOneExpression() {
        int depth = 0;
        for (SqlToken token : tokens) {
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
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

    private Condition rewrite(Function<SqlToken, @Nullable Object> valueOf) {
        for (int i = 0; i < tokens.size(); i++) {
            SqlToken token = tokens.get(i);
            // Comments go, since one at the end would swallow what we append.
            sql.append(i > 0 && tokens.get(i - 1).end() < token.start() ? " " : "");
            boolean negative = token.is("-") && at(i + 1).kind() == SqlToken.Kind.NUMBER;
            if (token.kind() == SqlToken.Kind.PARAMETER) {
                parameter(i, valueOf.apply(token));
            } else if ((negative || token.kind() == SqlToken.Kind.NUMBER)
                    && isComparedWithDecimal(i, negative ? i + 1 : i)) {
                // As a number, it would be rounded to a double first.
                sql.append(SqlText.literal(negative ? "-" + tokens.get(++i).text() : token.text()))
                        .append(statement ? " COLLATE " + Collations.DECIMAL : "");
            } else {
                sql.append(token.withStrictQuotes());
            }
        }
        return new Condition(sql.toString(), arguments);
    }

    private boolean isComparedWithDecimal(int first, int last) {
        Column column = comparedColumn(first, last);
        return column != null
                && Scalars.DECIMAL_KINDS.contains(column.codec().kind())
                && at(last).text().matches("[0-9.eE+-]+");
    }

    private void parameter(int index, @Nullable Object value) {
        Column column = comparedColumn(index, index);
        boolean bracketed =
                at(index - 2).is("in") && at(index - 1).is("(") && at(index + 1).is(")");
        boolean many = value instanceof Collection<?>
                || (value != null && value.getClass().isArray() && !(value instanceof byte[]));
        if (value == null || !many || !(bracketed || at(index - 1).is("in"))) {
            sql.append('?').append(collation(column));
            arguments.add(encode(column, value));
            return;
        }
        Collection<?> elements =
                value instanceof Collection<?> collection ? collection : CollectionUtils.arrayToList(value);
        Condition list = Condition.listOf(
                elements.stream().map(element -> encode(column, element)).toList());
        sql.append(bracketed ? list.sql() : "(" + list.sql() + ")");
        arguments.addAll(list.arguments());
    }

    /** The table that an UPDATE or DELETE works on cannot be put behind a view that collates. */
    private String collation(@Nullable Column column) {
        return statement && column != null ? Comparisons.collation(column.codec()) : "";
    }

    private @Nullable Object encode(@Nullable Column column, @Nullable Object value) {
        try {
            for (Relation relation : entity.relations()) {
                if (entity.columns().get(relation.column()).equals(column)
                        && relation.elementType().isInstance(value)) {
                    Object id = relation.target().idOf(requireNonNull(value));
                    if (id == null
                            || relation.isMany()
                            || relation.target().id().width() > 1) {
                        throw new BadValueException("a model stands for a single id, in a comparison with a reference");
                    }
                    return relation.target().id().toKey(id);
                }
            }
            if (column == null && tokens.get(0).isAnyOf("insert", "replace")) {
                return models.encode(value);
            }
            return Comparisons.encode(models, column == null ? null : column.codec(), value);
        } catch (BadValueException e) {
            throw Failures.misuse(entity, "a parameter of \"" + text + "\" cannot be used: " + e.getMessage() + ".");
        }
    }

    /** The column that the operand at these tokens is directly compared with, if any. */
    private @Nullable Column comparedColumn(int first, int last) {
        if (at(first - 1).isAnyOf(OPERATORS) || at(last + 1).isAnyOf(OPERATORS)) {
            return null;
        }
        int operator = operatorBefore(first);
        if (at(operator).isAnyOf(COMPARISONS)) {
            int name = at(operator - 1).is("not") ? operator - 2 : operator - 1;
            boolean qualified = at(name - 1).is(".");
            return at(name - (qualified ? 3 : 1)).isAnyOf(OPERATORS) ? null : column(name);
        }
        int name = at(last + 3).is(".") ? last + 4 : last + 2;
        return at(last + 1).isAnyOf(COMPARISONS) && !at(name + 1).isAnyOf(OPERATORS) ? column(name) : null;
    }

    private int operatorBefore(int operand) {
        int index = operand - 1;
        if (at(index).is("not") && at(index - 1).is("is")) {
            return index - 1;
        }
        if (at(index).is("and")) {
            int lower = at(index - 2).is("-") ? index - 2 : index - 1;
            return at(lower - 1).is("between") ? lower - 1 : index;
        }
        while (at(index).is(",")) {
            index -= at(index - 2).is("-") ? 3 : 2;
        }
        return at(index).is("(") && at(index - 1).is("in") ? index - 1 : operand - 1;
    }

    private @Nullable Column column(int index) {
        if (!at(index).isName()
                || (!statement
                        && at(index - 1).is(".")
                        && !at(index - 2).unquoted().equalsIgnoreCase(entity.table()))) {
            return null;
        }
        String name = SqlText.fold(at(index).unquoted());
        return (statement ? entity.reachable() : List.of(entity))
                .stream()
                        .flatMap(table -> table.columns().stream())
                        .filter(column -> SqlText.fold(column.name()).equals(name))
                        .findFirst()
                        .orElse(null);
    }

    private SqlToken at(int index) {
        return index >= 0 && index < tokens.size() ? tokens.get(index) : NONE;
    }
}
