package io.modelstore.transfer.internal.parquet;

import io.modelstore.database.ColumnType;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.transfer.internal.source.JsonText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.UUID;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** Finds what a column's values mean: by its logical type, else by the older converted type, else as they are stored. */
final class ValueTypes {

    private static final long MILLIS = 1_000;
    private static final long MICROS = 1_000_000;
    private static final long NANOS = 1_000_000_000;
    private static final long SECONDS_A_DAY = 86_400;
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;
    private static final int DIGITS_OF_A_LONG = 18;
    private static final int DIGITS_OF_A_DOUBLE = 15;
    private static final int MOST_DIGITS = 1_000;

    private final SchemaElement element;
    private final Type stored;
    private final boolean hasInfiniteTimes;

    /** DuckDB writes an infinite date or time as the largest number. */
    ValueTypes(SchemaElement element, boolean hasInfiniteTimes) {
        this.element = element;
        this.stored = element.getType();
        this.hasInfiniteTimes = hasInfiniteTimes;
    }

    ValueType find() {
        ValueType type = null;
        if (element.isSetLogicalType() && element.getLogicalType().isSet()) {
            type = logical(element.getLogicalType());
        }
        if (type == null && element.isSetConverted_type()) {
            type = converted();
        }
        return type == null ? physical() : type;
    }

    private @Nullable ValueType logical(LogicalType type) {
        return switch (type.getSetField()) {
            case STRING, ENUM -> text(ValueTypes::string);
            case JSON -> text(column -> new JsonText(string(column)));
            case UUID -> text(ValueTypes::uuid);
            case DECIMAL ->
                decimal(type.getDECIMAL().getPrecision(), type.getDECIMAL().getScale());
            case INTEGER -> type.getINTEGER().isIsSigned() ? physical() : unsigned();
            case FLOAT16 -> new ValueType(ColumnType.REAL, ValueTypes::halfFloat);
            case DATE -> text(this::date);
            case TIME ->
                time(perSecond(type.getTIME().getUnit()), type.getTIME().isIsAdjustedToUTC());
            case TIMESTAMP ->
                timestamp(
                        perSecond(type.getTIMESTAMP().getUnit()),
                        type.getTIMESTAMP().isIsAdjustedToUTC());
            default -> null;
        };
    }

    private @Nullable ValueType converted() {
        return switch (element.getConverted_type()) {
            case UTF8, ENUM -> text(ValueTypes::string);
            case JSON -> text(column -> new JsonText(string(column)));
            case DECIMAL -> decimal(element.getPrecision(), element.getScale());
            case UINT_8, UINT_16, UINT_32, UINT_64 -> unsigned();
            case DATE -> text(this::date);
            case TIME_MILLIS -> time(MILLIS, /* utc= */ false);
            case TIME_MICROS -> time(MICROS, /* utc= */ false);
            case TIMESTAMP_MILLIS -> timestamp(MILLIS, /* utc= */ true);
            case TIMESTAMP_MICROS -> timestamp(MICROS, /* utc= */ true);
            case INTERVAL -> text(ValueTypes::interval);
            default -> null;
        };
    }

    private ValueType physical() {
        return switch (stored) {
            case BOOLEAN -> new ValueType(ColumnType.INTEGER, ColumnReader::getBoolean);
            case INT32, INT64 -> new ValueType(ColumnType.INTEGER, this::whole);
            case INT96 -> text(ValueTypes::julianTimestamp);
            case FLOAT -> new ValueType(ColumnType.REAL, ColumnReader::getFloat);
            case DOUBLE -> new ValueType(ColumnType.REAL, ColumnReader::getDouble);
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY ->
                new ValueType(ColumnType.BLOB, column -> column.getBinary().getBytes());
        };
    }

    private static ValueType text(Function<ColumnReader, Object> read) {
        return new ValueType(ColumnType.TEXT, read);
    }

    private long whole(ColumnReader column) {
        return stored == Type.INT32 ? column.getInteger() : column.getLong();
    }

    private ValueType unsigned() {
        if (stored == Type.INT32) {
            return new ValueType(ColumnType.INTEGER, column -> Integer.toUnsignedLong(column.getInteger()));
        }
        return new ValueType(
                ColumnType.INTEGER,
                /* wide= */ true,
                column -> narrowed(new BigInteger(Long.toUnsignedString(column.getLong()))));
    }

    private static Object narrowed(BigInteger number) {
        if (number.bitLength() < Long.SIZE) {
            return number.longValue();
        }
        return number;
    }

    private ValueType decimal(int precision, int scale) {
        Damage.require(scale >= 0 && scale <= MOST_DIGITS, "a decimal has an impossible scale");
        if (scale == 0) {
            return new ValueType(
                    ColumnType.INTEGER, precision > DIGITS_OF_A_LONG, column -> narrowed(unscaled(column)));
        }
        return new ValueType(
                ColumnType.REAL, precision > DIGITS_OF_A_DOUBLE, column -> new BigDecimal(unscaled(column), scale));
    }

    private BigInteger unscaled(ColumnReader column) {
        if (stored == Type.INT32 || stored == Type.INT64) {
            return BigInteger.valueOf(whole(column));
        }
        Binary digits = column.getBinary();
        Damage.require(digits.length() <= MOST_DIGITS, "a decimal has thousands of digits");
        return new BigInteger(digits.getBytes());
    }

    private static String string(ColumnReader column) {
        Binary bytes = column.getBinary();
        RowReader.requireFitsARow(bytes.length() / 3);
        String text = bytes.toStringUsingUTF8();
        if (text.indexOf('\uFFFD') >= 0 && !Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes.getBytes())) {
            throw new BadValueException("this Parquet text is not UTF-8. Write the file again, with bytes here");
        }
        return text;
    }

    private static UUID uuid(ColumnReader column) {
        ByteBuffer bytes = ByteBuffer.wrap(column.getBinary().getBytes());
        return new UUID(bytes.getLong(), bytes.getLong());
    }

    /** A sign, five bits of exponent and ten of fraction. */
    private static float halfFloat(ColumnReader column) {
        short bits = littleEndian(column).getShort();
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        float size;
        if (exponent == 0x1f) {
            size = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
        } else if (exponent == 0) {
            size = Math.scalb((float) fraction, -24);
        } else {
            size = Math.scalb((float) (fraction + 0x400), exponent - 25);
        }
        return bits < 0 ? -size : size;
    }

    private Object date(ColumnReader column) {
        long day = column.getInteger();
        if (hasInfiniteTimes && Math.abs(day) == Integer.MAX_VALUE) {
            return infinity(day);
        }
        return LocalDate.ofEpochDay(day);
    }

    private static String infinity(long sign) {
        return sign > 0 ? "infinity" : "-infinity";
    }

    private static long perSecond(TimeUnit unit) {
        return switch (unit.getSetField()) {
            case MILLIS -> MILLIS;
            case MICROS -> MICROS;
            case NANOS -> NANOS;
        };
    }

    private ValueType time(long perSecond, boolean utc) {
        return text(column -> {
            long count = whole(column);
            if (count == SECONDS_A_DAY * perSecond) {
                return utc ? "24:00:00Z" : "24:00:00";
            }
            LocalTime time = LocalTime.ofNanoOfDay(Math.multiplyExact(count, NANOS / perSecond));
            return utc ? time.atOffset(ZoneOffset.UTC) : time;
        });
    }

    private ValueType timestamp(long perSecond, boolean utc) {
        return text(column -> {
            long count = column.getLong();
            if (hasInfiniteTimes && (count == Long.MAX_VALUE || count == -Long.MAX_VALUE)) {
                return infinity(count);
            }
            long second = Math.floorDiv(count, perSecond);
            int nano = (int) (Math.floorMod(count, perSecond) * (NANOS / perSecond));
            if (utc) {
                return Instant.ofEpochSecond(second, nano);
            }
            return LocalDateTime.ofEpochSecond(second, nano, ZoneOffset.UTC);
        });
    }

    /** INT96 does not say whether it is UTC, as Spark's is, or local, as Impala's is. So it gets no zone. */
    private static LocalDateTime julianTimestamp(ColumnReader column) {
        ByteBuffer bytes = littleEndian(column);
        long nanos = bytes.getLong();
        return LocalDate.ofEpochDay(bytes.getInt() - JULIAN_DAY_OF_1970)
                .atStartOfDay()
                .plusNanos(nanos);
    }

    /** Months, days and milliseconds, as ISO text. */
    private static String interval(ColumnReader column) {
        ByteBuffer bytes = littleEndian(column);
        Period period = Period.of(0, bytes.getInt(), bytes.getInt());
        Duration time = Duration.ofMillis(Integer.toUnsignedLong(bytes.getInt()));
        if (period.isZero()) {
            return time.toString();
        }
        if (time.isZero()) {
            return period.toString();
        }
        return period + time.toString().substring(1);
    }

    private static ByteBuffer littleEndian(ColumnReader column) {
        return ByteBuffer.wrap(column.getBinary().getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    }
}
