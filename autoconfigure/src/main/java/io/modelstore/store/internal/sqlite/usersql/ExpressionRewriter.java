package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Works out what each expression gives, and applies the rules for times and decimals where values meet. */
final class ExpressionRewriter {

    private final SqlEdits edits;
    private final StatementRewriter statements;
    private final TimeRules times;
    private final DecimalRules decimals;
    private final LegacyRules legacy;
    private final KeyRules keys;

    ExpressionRewriter(SqlEdits edits, StatementRewriter statements) {
        this.edits = edits;
        this.statements = statements;
        this.times = new TimeRules(edits);
        this.decimals = new DecimalRules(edits);
        this.legacy = new LegacyRules(edits);
        this.keys = new KeyRules(edits);
    }

    /** Visits a run whose values are used in ways that we have no rule for, or are sorted and grouped. */
    void visitAll(List<Syntax> run, NameScope scope) {
        boolean sorted = false;
        for (Syntax piece : run) {
            sorted |= piece.isKeyword("by");
            Operand operand = visit(piece, scope);
            if (!sorted) {
                decimals.toNumber(operand);
            } else if (operand.type() == Operand.Type.MIXED_TIME && piece.kind() != Syntax.Kind.NAME) {
                times.convert(operand, TimeForm.ANY);
            } else if (startsTerm(piece)) {
                keys.toKey(operand);
            }
        }
    }

    /** Visits the ORDER BY or GROUP BY of a SELECT, whose terms may name its results. The row is empty if not known. */
    void visitTerms(String clause, List<Syntax> run, List<Operand> row, NameScope scope) {
        List<Syntax> others = new ArrayList<>();
        for (Syntax piece : run) {
            boolean isWord = startsTerm(piece) && piece.first() == piece.last();
            boolean isAlias = piece.kind() == Syntax.Kind.NAME
                    && scope.aliases.containsKey(piece.word())
                    && (clause.equals("order") || !scope.mayHaveColumn(piece.word()));
            if (isWord && isAlias) {
                keys.sortByResult(piece, scope.aliases.get(piece.word()), scope);
            } else if (isWord && edits.positionIn(piece) > 0) {
                int index = edits.positionIn(piece) - 1;
                keys.sortByResult(piece, index < row.size() ? row.get(index) : null, scope);
            } else {
                others.add(piece);
            }
        }
        visitAll(others, scope);
    }

    /** Tells a term from the words that may follow one, such as DESC. */
    private boolean startsTerm(Syntax piece) {
        return piece.kind() != Syntax.Kind.KEYWORD
                && piece.first() > 0
                && edits.tokens.get(piece.first() - 1).isAnyOf("by", ",");
    }

    Operand visit(Syntax syntax, NameScope scope) {
        return switch (syntax.kind()) {
            case KEYWORD, LITERAL, PARAMETER -> other(syntax);
            case NAME -> name(syntax, scope);
            case BRACKETS -> brackets(syntax, scope);
            case CALL -> call(syntax, scope);
            case CASE -> caseOf(syntax, scope);
            case UNARY -> unary(syntax, scope);
            case BINARY -> binary(syntax, scope);
            case COMPARISON -> comparison(syntax, scope);
        };
    }

    /** The value of a run, which is known only if the run is one expression. */
    Operand value(List<Syntax> run, NameScope scope) {
        if (run.size() == 1) {
            return visit(run.get(0), scope);
        }
        visitAll(run, scope);
        return other(new Syntax(
                Syntax.Kind.BINARY, run.get(0).first(), run.get(run.size() - 1).last(), "", run));
    }

    /** The rows of a subquery, or else the one row that a value or a list in brackets is. */
    List<List<Operand>> rows(Syntax syntax, NameScope scope) {
        if (syntax.isSubquery()) {
            return statements.statement(syntax.parts(), scope).rows();
        }
        if (syntax.kind() != Syntax.Kind.BRACKETS) {
            return List.of(List.of(value(List.of(syntax), scope)));
        }
        return List.of(Syntax.split(syntax.parts()).stream()
                .map(item -> value(item, scope))
                .toList());
    }

    void assign(@Nullable Operand target, Operand value) {
        if (target == null) {
            return;
        }
        if (target.type() == Operand.Type.LEGACY) {
            legacy.assign(target, value);
        } else if (target.type() == Operand.Type.TIME) {
            legacy.toText(value);
            times.assign(target, value);
        } else if (!target.holds(String.class)) {
            decimals.assign(target, value);
        }
    }

    /** Has parameters encoded like the column that they meet. */
    void bind(@Nullable Column column, List<Operand> operands) {
        for (Operand operand : operands) {
            if (column != null && operand.isParameter()) {
                edits.columns.put(operand.syntax().first(), column);
            }
        }
    }

    private Operand name(Syntax name, NameScope scope) {
        if (name.is("current_timestamp")) {
            return Operand.of(name, Operand.Type.SQL_DATE_TIME);
        }
        if (name.is("current_date", "current_time")) {
            return Operand.of(name, Operand.Type.SQL_DATE_OR_TIME);
        }
        Operand found = scope.find(qualifier(name), name.word());
        if (found == null) {
            return statements.byPropertyName(name, scope);
        }
        return found.at(name);
    }

    @Nullable
    String qualifier(Syntax name) {
        if (name.first() == name.last()) {
            return null;
        }
        return SqlText.fold(edits.tokens.get(name.last() - 2).unquoted());
    }

    private Operand brackets(Syntax syntax, NameScope scope) {
        List<Operand> values =
                rows(syntax, scope).stream().flatMap(List::stream).toList();
        if (values.size() == 1 && !values.get(0).isParameter()) {
            Operand value = values.get(0).at(syntax);
            if (syntax.isSubquery() && value.type() == Operand.Type.COMPUTED) {
                return decimals.choice(syntax, List.of(value));
            }
            return value;
        }
        values.forEach(decimals::toNumber);
        return other(syntax);
    }

    private Operand unary(Syntax syntax, NameScope scope) {
        Operand operand = visit(syntax.parts().get(0), scope);
        if (syntax.word().equals("-") && decimals.isExact(operand)) {
            return decimals.negate(syntax, operand);
        }
        if (syntax.word().equals("+")) {
            return operand.at(syntax);
        }
        return other(syntax);
    }

    private Operand binary(Syntax syntax, NameScope scope) {
        Operand left = visit(syntax.parts().get(0), scope);
        Operand right = visit(syntax.parts().get(1), scope);
        if (List.of("+", "-", "*", "/", "%").contains(syntax.word())) {
            TimeRules.refuseArithmetic(List.of(left, right));
            if (decimals.isExact(left) || decimals.isExact(right)) {
                return decimals.arithmetic(syntax, left, right);
            }
            return other(syntax);
        }
        if (syntax.word().equals("->>")) {
            return Operand.of(syntax, Operand.Type.UNKNOWN);
        }
        return other(syntax);
    }

    private Operand comparison(Syntax syntax, NameScope scope) {
        Syntax left = syntax.parts().get(0);
        boolean rowValues = left.kind() == Syntax.Kind.BRACKETS
                && !left.isSubquery()
                && Syntax.split(left.parts()).size() > 1;
        List<List<Operand>> rows = new ArrayList<>();
        for (Syntax part : syntax.parts()) {
            boolean list = syntax.word().equals("in") && part.first() > left.last();
            if (rowValues && list && !part.isSubquery()) {
                Syntax.split(part.parts()).forEach(item -> rows.addAll(rows(item.get(0), scope)));
            } else if (rowValues || list) {
                rows.addAll(rows(part, scope));
            } else {
                rows.add(List.of(visit(part, scope)));
            }
        }
        if (rowValues) {
            compareRowValues(syntax, rows);
            return other(syntax);
        }
        List<Operand> operands = rows.stream().flatMap(List::stream).toList();
        Syntax right = syntax.parts().get(1);
        if (syntax.word().equals("in") && right.isSubquery()) {
            SortKey key = align(operands);
            if (key != null) {
                keys.compareWithRows(key, left, right);
            }
        } else {
            compare(operands);
        }
        return other(syntax);
    }

    private void compareRowValues(Syntax comparison, List<List<Operand>> rows) {
        List<Syntax> subqueries =
                comparison.parts().stream().filter(Syntax::isSubquery).toList();
        List<@Nullable SortKey> keysByColumn = new ArrayList<>();
        for (int i = 0; i < rows.get(0).size(); i++) {
            List<Operand> operands = StatementRewriter.columnAt(rows, i);
            if (subqueries.isEmpty()) {
                compare(operands);
                continue;
            }
            SortKey key = align(operands);
            keysByColumn.add(key);
            for (Operand operand : operands) {
                if (key != null && subqueries.stream().noneMatch(subquery -> subquery.encloses(operand.syntax()))) {
                    keys.toKey(key, operand.syntax());
                }
            }
        }
        if (keysByColumn.stream().anyMatch(Objects::nonNull)) {
            subqueries.forEach(subquery -> keys.selectKeys(keysByColumn, subquery));
        }
    }

    private void compare(List<Operand> operands) {
        SortKey key = align(operands);
        if (key != null) {
            keys.compare(key, operands);
        }
    }

    /** Brings values that meet into one form. Gives the key by which they then compare, or null if they need none. */
    private @Nullable SortKey align(List<Operand> written) {
        List<Operand> operands = written.stream().map(statements::guess).toList();
        bind(
                operands.stream()
                        .filter(one -> one.type() != Operand.Type.COMPUTED)
                        .map(Operand::column)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null),
                operands);
        if (operands.stream().anyMatch(Operand::isDecimalText)) {
            return decimals.align(operands);
        }
        return legacy.compare(operands) == null ? times.align(operands) : null;
    }

    private Operand call(Syntax call, NameScope scope) {
        List<Syntax> inside = call.parts().get(0).parts();
        call.parts().subList(1, call.parts().size()).forEach(clause -> visitAll(clause.parts(), scope));
        if (call.parts().get(0).isSubquery()) {
            return brackets(call.parts().get(0), scope).at(call);
        }

        List<Operand> arguments = Syntax.split(Syntax.withoutQuantifier(inside)).stream()
                .map(argument -> value(argument, scope))
                .toList();
        if (arguments.isEmpty()) {
            return Operand.of(call, resultOf(call.word()));
        }
        Operand first = arguments.get(0);
        switch (call.word()) {
            case "sum", "total", "avg", "abs", "round" -> {
                TimeRules.refuseArithmetic(arguments);
                if (decimals.isExact(first)) {
                    return decimals.call(call, arguments);
                }
                return other(call);
            }
            case "min", "max", "nullif" -> {
                return extreme(call, arguments);
            }
            case "count" -> {
                if (inside.get(0).isKeyword("distinct")) {
                    keys.toKey(first);
                }
            }
            case "coalesce", "ifnull" -> {
                return choice(call, arguments);
            }
            case "iif", "if" -> {
                return choice(call, arguments.subList(1, arguments.size()));
            }
            case "lag", "lead", "first_value", "last_value", "nth_value" -> {
                boolean hasDefault = arguments.size() == 3;
                if (hasDefault) {
                    return choice(call, List.of(first, arguments.get(2)));
                }
                return choice(call, List.of(first));
            }
            case "date", "time", "datetime", "julianday", "unixepoch", "strftime", "timediff" -> {
                legacy.passToDateFunction(arguments);
                arguments.forEach(times::passToDateFunction);
            }
            default -> arguments.forEach(decimals::toNumber);
        }
        return Operand.of(call, resultOf(call.word()));
    }

    private static Operand.Type resultOf(String function) {
        return switch (function) {
            case "datetime" -> Operand.Type.SQL_DATE_TIME;
            case "date", "time" -> Operand.Type.SQL_DATE_OR_TIME;
            case "json_extract" -> Operand.Type.UNKNOWN;
            default -> Operand.Type.OTHER;
        };
    }

    /** A function that compares its arguments and gives one of them. */
    private Operand extreme(Syntax call, List<Operand> arguments) {
        if (arguments.size() == 1) {
            SortKey key = arguments.get(0).sortKey();
            if (key != null) {
                keys.choose(key, call, arguments);
            }
            return arguments.get(0).at(call);
        }
        SortKey key = null;
        if (arguments.stream().anyMatch(Operand::isDecimalText)) {
            key = SortKey.DECIMAL;
        } else if (arguments.stream().noneMatch(one -> one.type() == Operand.Type.LEGACY)) {
            key = times.align(arguments);
        }
        Operand result = choice(call, arguments);
        if (key != null && call.word().equals("nullif")) {
            keys.nullIfEqual(key, call, arguments.get(0));
        } else if (key != null) {
            keys.choose(key, call, arguments);
        }
        return result;
    }

    private Operand caseOf(Syntax syntax, NameScope scope) {
        List<Operand> compared = new ArrayList<>();
        List<Operand> branches = new ArrayList<>();
        List<Syntax> parts = syntax.parts();
        int start = 0;
        for (int i = 0; i <= parts.size(); i++) {
            if (i == parts.size() || parts.get(i).isKeyword("when", "then", "else")) {
                if (i > start) {
                    boolean branch = start > 0 && !parts.get(start - 1).is("when");
                    Operand value = value(parts.subList(start, i), scope);
                    if (branch) {
                        branches.add(value);
                    } else {
                        compared.add(value);
                    }
                }
                start = i + 1;
            }
        }
        if (!compared.isEmpty() && !parts.get(0).isKeyword("when")) {
            compare(compared);
        }
        return choice(syntax, branches);
    }

    /** An expression that gives one of these values. */
    private Operand choice(Syntax whole, List<Operand> branches) {
        List<Operand> values =
                branches.stream().filter(branch -> !branch.isNull()).toList();
        if (values.stream().anyMatch(decimals::isExact)) {
            return decimals.choice(whole, values);
        }
        Operand legacyForm = legacy.compare(values);
        return legacyForm == null ? common(whole, values) : legacyForm.at(whole);
    }

    /** What values of no decimal type have in common. */
    static Operand common(Syntax whole, List<Operand> values) {
        if (!values.isEmpty()
                && values.stream()
                        .allMatch(one -> one.type() == values.get(0).type()
                                && one.kind().equals(values.get(0).kind()))) {
            return values.get(0).at(whole);
        }
        boolean time = values.stream()
                .anyMatch(one -> one.type() == Operand.Type.TIME || one.type() == Operand.Type.MIXED_TIME);
        return Operand.of(whole, time ? Operand.Type.MIXED_TIME : Operand.Type.OTHER);
    }

    private static Operand other(Syntax syntax) {
        return Operand.of(syntax, Operand.Type.OTHER);
    }
}
