package io.modelstore.schema.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Reads PostgreSQL's types as stored forms. A value that no Java type holds, such as a numeric NaN, is passed on as its
 * text, so that the codec refuses it and the error names its row.
 */
final class NativeReader {

    private static final Codec FLOATS = requireNonNull(Scalars.of(Float.class));
    private static final Codec DECIMALS = requireNonNull(Scalars.of(BigDecimal.class));
    private static final Codec DURATIONS = requireNonNull(Scalars.of(Duration.class));
    private static final int MOST_WHOLE_DIGITS = 131_072;

    private NativeReader() {}

    static @Nullable Object read(NativeType type, ResultSet result, int first) throws SQLException {
        return switch (type) {
            case BOOLEAN -> unlessNull(result.getBoolean(first) ? 1L : 0L, result);
            case SMALLINT, INTEGER, BIGINT -> unlessNull(result.getLong(first), result);
            case REAL -> unlessNull(FLOATS.encode(result.getFloat(first)), result);
            case DOUBLE -> unlessNull(real(result.getDouble(first)), result);
            case TEXT, JSON, UUID -> result.getString(first);
            case BYTES -> result.getBytes(first);
            case BIG_INTEGER -> wholeNumber(result.getObject(first));
            case DECIMAL -> decimal(numeric(result, first), result.getInt(first + 1));
            case PLAIN_DECIMAL -> decimal(result.getBigDecimal(first), 0);
            case PLAIN_TIME, PLAIN_DATE_TIME, PLAIN_INSTANT -> NativeTimes.readPlain(type, result, first);
            case DURATION -> duration(result.getObject(first));
            case DATE, TIME, DATE_TIME, INSTANT, ZONED -> NativeTimes.read(type, result, first);
        };
    }

    static @Nullable Object readStored(NativeType type, ResultSet result, int index) throws SQLException {
        return switch (type) {
            case BOOLEAN, SMALLINT, INTEGER, BIGINT -> read(NativeType.BIGINT, result, index);
            case REAL -> unlessNull(FLOATS.encode((float) result.getDouble(index)), result);
            case DOUBLE, BYTES -> read(type, result, index);
            case DECIMAL -> respelled(result.getString(index));
            default -> result.getString(index);
        };
    }

    /** Another program may have widened the column, so a number beyond an int's range stays a Long. */
    static @Nullable Object integer(ResultSet result, int index) throws SQLException {
        long number = result.getLong(index);
        if (number != (int) number) {
            return number;
        }
        return unlessNull((int) number, result);
    }

    static @Nullable Object unlessNull(@Nullable Object value, ResultSet result) throws SQLException {
        return result.wasNull() ? null : value;
    }

    private static Object real(double number) {
        return Double.isNaN(number) ? "NaN" : (Object) number;
    }

    /** A BigDecimal or null. Only NaN and the infinities take the driver's slower way, which first looks up the type. */
    static @Nullable Object numeric(ResultSet result, int index) throws SQLException {
        try {
            return result.getBigDecimal(index);
        } catch (SQLException notFinite) {
            return result.getObject(index);
        }
    }

    private static @Nullable Object wholeNumber(@Nullable Object value) {
        if (!(value instanceof BigDecimal number)) {
            return textOf(value);
        }
        return (number.scale() == 0 ? number : number.stripTrailingZeros()).toPlainString();
    }

    private static @Nullable Object decimal(@Nullable Object value, int scale) {
        Object decimal = decimalValue(value, scale);
        return decimal instanceof BigDecimal ? DECIMALS.encode(decimal) : decimal;
    }

    static @Nullable Object decimalValue(@Nullable Object value, int scale) {
        if (!(value instanceof BigDecimal number)) {
            return textOf(value);
        }
        // The driver may drop the zeros that end a whole number, where the server has a scale of 0.
        BigDecimal plain = number.scale() < 0 ? number.setScale(0) : number;
        if (scale >= 0 || scale < -MOST_WHOLE_DIGITS) {
            return plain;
        }
        // Another program may have changed the number and left its scale.
        BigDecimal scaled = plain.setScale(scale, RoundingMode.DOWN);
        return scaled.compareTo(plain) == 0 ? scaled : plain;
    }

    private static @Nullable Object respelled(@Nullable String decimal) {
        try {
            return decimal == null ? null : DECIMALS.encode(new BigDecimal(decimal));
        } catch (NumberFormatException notFinite) {
            return decimal;
        }
    }

    static @Nullable Object duration(@Nullable Object value) {
        if (!(value instanceof BigDecimal seconds) || seconds.toBigInteger().bitLength() >= Long.SIZE) {
            return textOf(value);
        }
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        long nanos = seconds.subtract(whole).movePointRight(9).longValue();
        return DURATIONS.encode(Duration.ofSeconds(whole.longValueExact(), nanos));
    }

    private static @Nullable String textOf(@Nullable Object value) {
        return value == null ? null : value.toString();
    }
}
