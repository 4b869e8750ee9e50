package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.DecimalFunctions;
import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.mapping.internal.Column;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps decimals exact in a user's SQL: they are computed and compared as text, by our functions and keys. */
final class DecimalRules {

    private static final String COLLATE = SortKey.DECIMAL.collateClause();

    private final SqlEdits edits;

    DecimalRules(SqlEdits edits) {
        this.edits = edits;
    }

    /** Whether arithmetic on it must be exact. */
    boolean isExact(Operand operand) {
        return operand.type() == Operand.Type.COMPUTED
                || operand.holds(BigDecimal.class)
                || operand.holds(BigInteger.class)
                || (operand.isParameter() && edits.values.get(operand.syntax().first()) instanceof BigDecimal);
    }

    Operand arithmetic(Syntax whole, Operand left, Operand right) {
        boolean integers = isInteger(left) && isInteger(right);
        toText(left);
        toText(right);
        String operator = integers && whole.word().equals("/") ? "div" : whole.word();
        edits.replace(left.syntax().last() + 1, ", '" + operator + "', ");
        edits.wrap(whole, DecimalFunctions.COMPUTE + "(", ")");
        if (!integers) {
            return computed(whole, null);
        }
        Operand exact = isExact(left) ? left : right;
        return computed(whole, exact.column());
    }

    Operand negate(Syntax whole, Operand operand) {
        toText(operand);
        edits.replace(whole.first(), "");
        edits.wrap(whole, DecimalFunctions.COMPUTE + "(0, '-', ", ")");
        return computed(whole, operand.column());
    }

    /** One of sum, total, avg, abs and round. */
    Operand call(Syntax call, List<Operand> arguments) {
        Operand number = arguments.get(0);
        toText(number);
        if (call.word().equals("abs") || call.word().equals("round")) {
            edits.replace(call.first(), DecimalFunctions.COMPUTE);
            String defaultScale = arguments.size() == 1 ? ", 0" : "";
            edits.wrap(number.syntax(), "", ", '" + call.word() + "'" + defaultScale);
        } else if (mayHaveEmptyFrame(call)) {
            edits.replace(call.first(), "group_concat");
            edits.wrap(call, DecimalFunctions.AGGREGATE_LIST + "(", ", '" + call.word() + "')");
        } else {
            edits.replace(call.first(), DecimalFunctions.AGGREGATE + call.word());
            if (call.parts().get(0).parts().get(0).isKeyword("distinct")) {
                edits.wrap(number.syntax(), DecimalFunctions.BLANK_ZEROS + "(", ") COLLATE RTRIM");
            }
        }
        boolean keepsType = call.word().equals("sum") || call.word().equals("abs");
        if (keepsType) {
            return computed(call, number.column());
        }
        return computed(call, null);
    }

    /** The driver aborts the process when a window function of ours is asked for a value before it has had a row. */
    private boolean mayHaveEmptyFrame(Syntax call) {
        if (call.parts().size() != 2) {
            return call.parts().size() > 2;
        }
        Syntax window = call.parts().get(1);
        List<SqlToken> words = edits.tokens.subList(window.first(), window.last() + 1);
        boolean endsAtCurrentRow = edits.tokens.get(window.last() - 1).is("row");
        return window.kind() != Syntax.Kind.BRACKETS
                || words.stream().anyMatch(word -> word.is("exclude"))
                || (!endsAtCurrentRow && words.stream().anyMatch(word -> word.isAnyOf("preceding", "following")));
    }

    /** An expression that gives one of these values, at least one of which is a decimal. */
    Operand choice(Syntax whole, List<Operand> branches) {
        branches.forEach(this::toText);
        edits.wrap(whole, "", COLLATE);
        boolean computed = branches.stream().anyMatch(one -> one.type() != Operand.Type.DECIMAL && isExact(one));
        // One branch with a fraction is enough for a division to keep fractions.
        Column column = branches.stream()
                .filter(this::isExact)
                .min(Comparator.comparing(this::isInteger))
                .map(Operand::column)
                .orElse(null);
        if (computed || column == null) {
            return new Operand(whole, Operand.Type.COMPUTED, column);
        }
        return new Operand(whole, Operand.Type.DECIMAL, column);
    }

    /** Brings the operands into one form. Gives the key by which they then compare, or null for plain numbers. */
    @Nullable
    SortKey align(List<Operand> operands) {
        boolean stored = operands.stream().anyMatch(one -> one.type() == Operand.Type.DECIMAL);
        if (!stored && operands.stream().anyMatch(one -> !one.isDecimalText() && one.column() != null)) {
            // A column of numbers keeps its index.
            operands.forEach(this::toNumber);
            return null;
        }
        operands.forEach(this::toText);
        return SortKey.DECIMAL;
    }

    void assign(Operand target, Operand value) {
        if (target.type() != Operand.Type.DECIMAL) {
            toNumber(value);
        } else if (target.holds(BigInteger.class) && value.type() == Operand.Type.COMPUTED) {
            edits.wrap(value.syntax(), DecimalFunctions.COMPUTE + "(", ", 'whole', 0)");
        } else if (value.isParameter() || isNumberLiteral(value.syntax())) {
            toText(value);
        }
    }

    void toText(Operand operand) {
        Syntax syntax = operand.syntax();
        if (operand.isParameter()) {
            edits.decimals.add(syntax.first());
        } else if (isNumberLiteral(syntax)) {
            // As a number, it would be rounded to a double first.
            edits.replace(syntax.first(), "");
            edits.replace(syntax.last(), SqlText.literal(edits.nameOf(syntax).replace(" ", "")));
        } else if (!operand.isDecimalText() && !operand.isNull()) {
            edits.wrap(syntax, DecimalFunctions.TEXT + "(", ")");
        }
    }

    /** Hands a result to SQL that expects the number that SQLite would have computed. */
    Operand toNumber(Operand operand) {
        if (operand.type() != Operand.Type.COMPUTED) {
            return operand;
        }
        edits.wrap(operand.syntax(), "(", " + 0)");
        return Operand.of(operand.syntax(), Operand.Type.OTHER);
    }

    private Operand computed(Syntax whole, @Nullable Column column) {
        edits.wrap(whole, "", COLLATE);
        return new Operand(whole, Operand.Type.COMPUTED, column);
    }

    private boolean isInteger(Operand operand) {
        Object value = edits.parameterValue(operand);
        return operand.holds(BigInteger.class)
                || operand.holds(Long.class)
                || operand.holds(Integer.class)
                || value instanceof BigInteger
                || value instanceof Long
                || value instanceof Integer
                || (isNumberLiteral(operand.syntax())
                        && edits.nameOf(operand.syntax()).matches("[ +-]*\\d+"));
    }

    private boolean isNumberLiteral(Syntax syntax) {
        boolean signed = syntax.kind() == Syntax.Kind.UNARY && !syntax.word().equals("~");
        SqlToken token = edits.tokens.get(syntax.last());
        return syntax.last() - syntax.first() == (signed ? 1 : 0)
                && token.kind() == SqlToken.Kind.NUMBER
                && token.text().matches("[0-9.eE+-]+");
    }
}
