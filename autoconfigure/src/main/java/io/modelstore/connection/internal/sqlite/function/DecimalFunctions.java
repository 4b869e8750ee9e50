package io.modelstore.connection.internal.sqlite.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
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

    /** Adding 1 to 1E+999999999 would fill the heap. */
    private static final int LARGEST_SCALE = 100_000;

    private static final String REMEDY = "decimal arithmetic met a value that is no number, is too large, or has a"
            + " fraction that a BigInteger cannot hold. Correct it, or write cast(... as real) or cast(... as integer)";

    private DecimalFunctions() {}

    public static void register(Connection connection) throws SQLException {
        int flags = org.sqlite.Function.FLAG_DETERMINISTIC;
        org.sqlite.Function.create(connection, COMPUTE, new Compute(), 3, flags);
        org.sqlite.Function.create(connection, TEXT, new ToText(), 1, flags);
        org.sqlite.Function.create(connection, AGGREGATE_LIST, new SumOfList(), 2, flags);
        for (String name : List.of("sum", "total", "avg")) {
            org.sqlite.Function.create(connection, AGGREGATE + name, new Sum(name), 1, flags);
        }
    }

    private static @Nullable BigDecimal compute(BigDecimal left, String operator, BigDecimal right) {
        return switch (operator) {
            case "+" -> left.add(right);
            case "-" -> left.subtract(right);
            case "*" -> left.multiply(right);
            case "/" -> right.signum() == 0 ? null : divide(left, right);
            case "div" -> right.signum() == 0 ? null : left.divideToIntegralValue(right);
            case "%" -> right.signum() == 0 ? null : left.remainder(right);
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
        BigDecimal value = text.isBlank() ? BigDecimal.ZERO : new BigDecimal(text.strip());
        if (Math.abs((long) value.scale()) > LARGEST_SCALE) {
            throw new ArithmeticException("Too large");
        }
        return value;
    }

    private static @Nullable String format(@Nullable BigDecimal value) {
        return value == null ? null : value.toPlainString();
    }

    private static @Nullable String aggregate(String name, BigDecimal sum, long count) {
        if (count == 0) {
            return name.equals("total") ? "0.0" : null;
        }
        return format(name.equals("avg") ? divide(sum, BigDecimal.valueOf(count)) : sum);
    }

    private static final class SumOfList extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            String list = value_text(0);
            List<String> numbers = list == null || list.isEmpty() ? List.of() : List.of(list.split(",", -1));
            try {
                BigDecimal sum = numbers.stream().map(DecimalFunctions::parse).reduce(BigDecimal.ZERO, BigDecimal::add);
                result(aggregate(value_text(1), sum, numbers.size()));
            } catch (NumberFormatException | ArithmeticException e) {
                error(REMEDY);
            }
        }
    }

    private static final class ToText extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            boolean real = value_type(0) == org.sqlite.core.Codes.SQLITE_FLOAT;
            result(real ? Double.toString(value_double(0)).replace("Infinity", "1E+999") : value_text(0));
        }
    }

    private static final class Compute extends org.sqlite.Function {
        @Override
        protected void xFunc() throws SQLException {
            String left = value_text(0);
            String right = value_text(2);
            try {
                result(
                        left == null || right == null
                                ? null
                                : format(compute(parse(left), value_text(1), parse(right))));
            } catch (NumberFormatException | ArithmeticException e) {
                error(REMEDY);
            }
        }
    }

    /** The driver makes a shallow copy for each group, so the fields hold only immutable values. */
    private static final class Sum extends org.sqlite.Function.Window {

        private final String name;
        private BigDecimal sum = BigDecimal.ZERO;
        private long count;

        Sum(String name) {
            this.name = name;
        }

        @Override
        protected void xStep() throws SQLException {
            add(1);
        }

        @Override
        protected void xInverse() throws SQLException {
            add(-1);
        }

        private void add(int sign) throws SQLException {
            String text = value_text(0);
            if (text == null) {
                return;
            }
            try {
                sum = sign > 0 ? sum.add(parse(text)) : sum.subtract(parse(text));
                count += sign;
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
        }
    }
}
