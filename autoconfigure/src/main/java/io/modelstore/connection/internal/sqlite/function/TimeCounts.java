package io.modelstore.connection.internal.sqlite.function;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.TimeCount;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.regex.Pattern;
import org.sqlite.Function;
import org.sqlite.core.Codes;

/**
 * SQL functions between ISO text and the numbers in which another program's column counts time. Each takes a value and
 * a {@link TimeCount}, and leaves alone what has the wanted form already. The file never names them.
 */
public final class TimeCounts {

    public static final String TO_TEXT = "modelstore_time_text";

    /** To compare with the column. */
    public static final String TO_BOUND = "modelstore_time_bound";

    /** To store in the column, which drops what the column is too coarse for. */
    public static final String TO_NUMBER = "modelstore_time_number";

    /** What {@code strftime('%s')} gives. Four digits are a year. */
    private static final Pattern NUMBER_AS_TEXT = Pattern.compile("-?\\d{5,18}");

    private TimeCounts() {}

    public static void register(Connection connection) throws SQLException {
        register(connection, TO_TEXT, (value, count) -> value instanceof Number number ? count.format(number) : value);
        register(connection, TO_BOUND, (value, count) -> {
            Object given = numberIfDigits(value);
            return given instanceof String text ? count.scale().toBound(bound(text, count)) : given;
        });
        register(connection, TO_NUMBER, (value, count) -> {
            Object given = numberIfDigits(value);
            return given instanceof String text ? count.scale().toNumber(stored(text, count)) : given;
        });
    }

    private static Object numberIfDigits(Object value) {
        if (value instanceof String text && NUMBER_AS_TEXT.matcher(text).matches()) {
            return Long.valueOf(text);
        }
        return value;
    }

    private static Instant bound(String text, TimeCount count) {
        TimeForm form = count.part() == TimeCount.Part.TIME ? TimeForm.TIME : TimeForm.INSTANT;
        return count.instantOf(count.parse(form.convert(text)));
    }

    private static Instant stored(String text, TimeCount count) {
        LocalDateTime reading = count.parse(text);
        if (!count.part().of(reading).equals(reading)) {
            throw new BadValueException("a value does not fit the date column that it meets. Write date(...)");
        }
        return count.instantOf(reading);
    }

    private interface Conversion {
        Object apply(Object value, TimeCount count);
    }

    private static void register(Connection connection, String name, Conversion conversion) throws SQLException {
        Function function = new Function() {
            @Override
            protected void xFunc() throws SQLException {
                if (value_type(0) == Codes.SQLITE_NULL) {
                    result();
                    return;
                }
                try {
                    give(conversion.apply(argument(), TimeCount.ofArgument(value_text(1))));
                } catch (BadValueException e) {
                    error(e.getMessage());
                }
            }

            private Object argument() throws SQLException {
                return switch (value_type(0)) {
                    case Codes.SQLITE_INTEGER -> Long.valueOf(value_long(0));
                    case Codes.SQLITE_FLOAT -> Double.valueOf(value_double(0));
                    default -> value_text(0);
                };
            }

            private void give(Object value) throws SQLException {
                if (value instanceof Long whole) {
                    result(whole.longValue());
                } else if (value instanceof Double real) {
                    result(real.doubleValue());
                } else {
                    result(value.toString());
                }
            }
        };
        Function.create(connection, name, function, 2, Function.FLAG_DETERMINISTIC);
    }
}
