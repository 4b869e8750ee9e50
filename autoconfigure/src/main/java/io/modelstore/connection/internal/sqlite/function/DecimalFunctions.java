package io.modelstore.connection.internal.sqlite.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** SQL functions that compute with decimal text exactly, where SQLite would use doubles. The file never names them. */
public final class DecimalFunctions {

    /** Takes a number, an operator such as '+' or 'round', and a second number. */
    public static final String COMPUTE = "modelstore_compute";

    /** Followed by sum, total or avg, names the exact form of that aggregate. */
    public static final String AGGREGATE = "modelstore_";

    /** Takes numbers joined by commas and one of sum, total and avg. For window frames that may be empty. */
    public static final String AGGREGATE_LIST = "modelstore_aggregate_list";

    /** Gives a number as decimal text, and leaves text as it is. */
    public static final String TEXT = "modelstore_decimal_text";

    /**
     * Writes a space for each zero that ends a number's fraction. SQLite's own collation RTRIM then finds equal numbers
     * equal, as DISTINCT needs, and the aggregates still learn the scale.
     */
    public static final String BLANK_ZEROS = "modelstore_blank_zeros";

    /** Adding 1 to 1E+999999999 would fill the heap. */
    private static final int LARGEST_SCALE = 100_000;

    private static final Set<String> DIVISIONS = Set.of("/", "div", "%");

    private static final String REMEDY = "decimal arithmetic met a value that is no number, is too large, or has a"
            + " fraction that a BigInteger cannot hold. Correct it, or write cast(... as real) or cast(... as integer)";

    private DecimalFunctions() {}

    public static void register(Connection connection) throws SQLException {
        int flags = org.sqlite.Function.FLAG_DETERMINISTIC;
        org.sqlite.Function.create(connection, COMPUTE, new Compute(), 3, flags);
        org.sqlite.Function.create(connection, TEXT, new ToText(), 1, flags);
        org.sqlite.Function.create(connection, BLANK_ZEROS, new BlankZeros(), 1, flags);
        org.sqlite.Function.create(connection, AGGREGATE_LIST, new SumOfList(), 2, flags);
        for (String name : List.of("sum", "total", "avg")) {
            org.sqlite.Function.create(connection, AGGREGATE + name, new Sum(name), 1, flags);
        }
    }

    /** As in SQL, a null operand or a division by zero gives null. */
    private static @Nullable String compute(@Nullable String left, String operator, @Nullable String right) {
        if (left == null || right == null) {
            return null;
        }
        BigDecimal first = parse(left);
        BigDecimal second = parse(right);
        if (second.signum() == 0 && DIVISIONS.contains(operator)) {
            return null;
        }
        return apply(first, operator, second).toPlainString();
    }

    private static BigDecimal apply(BigDecimal left, String operator, BigDecimal right) {
        return switch (operator) {
            case "+" -> left.add(right);
            case "-" -> left.subtract(right);
            case "*" -> left.multiply(right);
            case "/" -> divide(left, right);
            case "div" -> left.divideToIntegralValue(right);
            case "%" -> left.remainder(right);
            case "abs" -> left.abs();
            case "whole" -> left.setScale(0, RoundingMode.UNNECESSARY);
            case "round" -> left.setScale(Math.max(0, Math.min(right.intValue(), LARGEST_SCALE)), RoundingMode.HALF_UP);
            default -> throw new ArithmeticException(operator);
        };
    }

    /** Exact if the quotient ends within 34 more digits than the dividend has. */
    private static BigDecimal divide(BigDecimal left, BigDecimal right) {
        return left.divide(right, new MathContext(left.precision() + MathContext.DECIMAL128.getPrecision()));
    }

    private static BigDecimal parse(String text) {
        if (text.isBlank()) {
            return BigDecimal.ZERO;
        }
        BigDecimal value = new BigDecimal(text.strip());
        if (Math.abs((long) value.scale()) > LARGEST_SCALE) {
            throw new ArithmeticException("Too large");
        }
        return value;
    }

    private static String blankZeros(BigDecimal value) {
        int scale = Math.max(0, value.scale());
        int needed = Math.max(0, value.stripTrailingZeros().scale());
        return value.setScale(needed, RoundingMode.UNNECESSARY).toPlainString() + " ".repeat(scale - needed);
    }

    /** Also reads what {@link #blankZeros} wrote. */
    private static BigDecimal parseWithBlanks(String text) {
        BigDecimal value = parse(text);
        int blanks = text.length() - text.stripTrailing().length();
        return value.setScale(value.scale() + blanks, RoundingMode.UNNECESSARY);
    }

    private static @Nullable String aggregate(String name, BigDecimal sum, long count) {
        if (count == 0) {
            return name.equals("total") ? "0.0" : null;
        }
        if (name.equals("avg")) {
            return divide(sum, BigDecimal.valueOf(count)).toPlainString();
        }
        return sum.toPlainString();
    }

    private static List<String> splitAtCommas(@Nullable String list) {
        if (list == null || list.isEmpty()) {
            return List.of();
        }
        return List.of(list.split(",", -1));
    }

    private static final class SumOfList extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            List<String> numbers = splitAtCommas(value_text(0));
            try {
                BigDecimal sum = numbers.stream().map(DecimalFunctions::parse).reduce(BigDecimal.ZERO, BigDecimal::add);
                result(aggregate(value_text(1), sum, numbers.size()));
            } catch (NumberFormatException | ArithmeticException e) {
                error(REMEDY);
            }
        }
    }

    private static final class BlankZeros extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            String text = value_text(0);
            try {
                result(text == null ? null : blankZeros(parse(text)));
            } catch (NumberFormatException | ArithmeticException e) {
                error(REMEDY);
            }
        }
    }

    private static final class ToText extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            if (value_type(0) != org.sqlite.core.Codes.SQLITE_FLOAT) {
                result(value_text(0));
                return;
            }
            result(Double.toString(value_double(0)).replace("Infinity", "1E+999"));
        }
    }

    private static final class Compute extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            try {
                result(compute(value_text(0), value_text(1), value_text(2)));
            } catch (NumberFormatException | ArithmeticException e) {
                error(REMEDY);
            }
        }
    }

    /**
     * The driver asks for a copy for each group, and keeps all of them until the statement yields a row. So a copy that
     * has given its result serves the next group.
     */
    private static final class Sum extends org.sqlite.Function.Window {

        private final String name;
        /** Shared by all copies, which belong to one connection. */
        private final Deque<Sum> idle = new ArrayDeque<>();

        private BigDecimal sum = BigDecimal.ZERO;
        private long count;

        Sum(String name) {
            this.name = name;
        }

        @Override
        public Object clone() throws CloneNotSupportedException {
            return idle.isEmpty() ? super.clone() : idle.pop();
        }

        @Override
        protected void xStep() throws SQLException {
            move(BigDecimal::add, 1);
        }

        @Override
        protected void xInverse() throws SQLException {
            move(BigDecimal::subtract, -1);
        }

        /** Takes the current value into the window, or out of it. */
        private void move(BinaryOperator<BigDecimal> change, int rows) throws SQLException {
            String text = value_text(0);
            if (text == null) {
                return;
            }
            try {
                sum = change.apply(sum, parseWithBlanks(text));
                count += rows;
            } catch (NumberFormatException | ArithmeticException e) {
                error(REMEDY);
            }
        }

        @Override
        protected void xValue() throws SQLException {
            result(aggregate(name, sum, count));
        }

        @Override
        protected void xFinal() throws SQLException {
            xValue();
            sum = BigDecimal.ZERO;
            count = 0;
            idle.push(this);
        }
    }
}
