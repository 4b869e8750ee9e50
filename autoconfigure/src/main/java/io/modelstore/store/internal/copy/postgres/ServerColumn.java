package io.modelstore.store.internal.copy.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Content;
import io.modelstore.store.internal.copy.TableLayout.Digits;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How a copy writes and reads one column on the server.
 *
 * @param column its parts. A type that no model has travels as text
 * @param type the type of the first part, as DDL has it
 * @param content what its stored forms are
 */
record ServerColumn(NativeColumn column, String type, Content content) {

    /** The types whose values another program may have spelled otherwise than their codec does. */
    private static final Map<NativeType, Class<?>> RESPELLED = Map.of(
            NativeType.REAL, Float.class,
            NativeType.UUID, UUID.class,
            NativeType.BIG_INTEGER, BigInteger.class,
            NativeType.DECIMAL, BigDecimal.class,
            NativeType.DURATION, Duration.class,
            NativeType.DATE, LocalDate.class,
            NativeType.TIME, LocalTime.class,
            NativeType.DATE_TIME, LocalDateTime.class,
            NativeType.INSTANT, Instant.class,
            NativeType.ZONED, ZonedDateTime.class);

    static ServerColumn of(NativeColumn column) {
        Content content = switch (column.type()) {
            case BOOLEAN -> Content.BOOLEAN;
            case SMALLINT, INTEGER, BIGINT -> Content.INTEGER;
            case REAL, DOUBLE -> Content.REAL;
            case BYTES -> Content.BYTES;
            default -> Content.TEXT;
        };
        return new ServerColumn(column, column.declaredType(), content);
    }

    static ServerColumn of(String name, NativeType type) {
        return of(new NativeColumn(name, type));
    }

    /** A column of which no shape is recorded. */
    static ServerColumn plain(TableLayout.Column column) {
        String name = column.name();
        return switch (column.content()) {
            case BOOLEAN -> of(name, NativeType.BOOLEAN);
            case INTEGER -> of(name, NativeType.BIGINT);
            case REAL -> of(name, NativeType.DOUBLE);
            case TEXT -> of(name, NativeType.TEXT);
            case BYTES -> of(name, NativeType.BYTES);
            case DATE -> asText(name, "date", Content.DATE);
            case TIMESTAMP -> asText(name, "timestamp", Content.TIMESTAMP);
            case DECIMAL -> asText(name, "numeric", Content.DECIMAL);
            case FIXED_POINT -> {
                Digits digits = Digits.of(column.fileType()).orElseThrow();
                yield asText(name, "numeric(" + digits.precision() + "," + digits.scale() + ")", Content.DECIMAL);
            }
        };
    }

    static ServerColumn asText(String name, String type, Content content) {
        return new ServerColumn(new NativeColumn(name, NativeType.TEXT), type, content);
    }

    ServerColumn named(String name) {
        return new ServerColumn(column.named(name), type, content);
    }

    /** Whether its type is none that a model has. */
    boolean travelsAsText() {
        return !type.equals(column.declaredType());
    }

    /** The type for a cast. */
    String bareType() {
        return type.replaceFirst(" COLLATE.*", "");
    }

    /** The type that a file declares for such a column, unless it is known to have had another. */
    String usualFileType() {
        return switch (content) {
            case BOOLEAN, INTEGER -> "INTEGER";
            case REAL -> "REAL";
            case DECIMAL, FIXED_POINT -> "NUMERIC";
            case TEXT, DATE, TIMESTAMP -> "TEXT";
            case BYTES -> "BLOB";
        };
    }

    /** What {@link #read} needs in a select list. */
    List<String> selected() {
        List<String> parts = column.parts("t");
        if (!travelsAsText()) {
            return parts;
        }
        String value = parts.get(0);
        if (type.endsWith(" with time zone") && type.startsWith("timestamp")) {
            // Its own text would depend on the connection's time zone.
            return List.of("((to_json(" + value + " AT TIME ZONE 'UTC') #>> '{}') || CASE WHEN isfinite(" + value
                    + ") THEN 'Z' ELSE '' END)");
        }
        return List.of(value + "::text");
    }

    /** SQL for a value's size in bytes, where that has no small bound. */
    Optional<String> length() {
        String value = selected().get(0);
        return switch (column.type()) {
            case TEXT, JSON ->
                content == Content.TEXT ? Optional.of("octet_length(" + value + "::text)") : Optional.empty();
            case BYTES -> Optional.of("octet_length(" + value + ")");
            default -> Optional.empty();
        };
    }

    @Nullable
    Object read(ResultSet result, int first) throws SQLException {
        Object value = column.read(result, first);
        return content == Content.DECIMAL && value instanceof String digits ? number(digits) : value;
    }

    /** A number that neither a Long nor a Double gives back stays text, so that the comparison sees a file round it. */
    private static Object number(String digits) {
        if (digits.endsWith("Infinity")) {
            return Double.valueOf(digits);
        }
        if (digits.equals("NaN")) {
            return digits;
        }
        BigDecimal exact = new BigDecimal(digits);
        if (exact.scale() == 0 && exact.toBigInteger().bitLength() < Long.SIZE) {
            return exact.longValue();
        }
        double real = exact.doubleValue();
        if (Double.isFinite(real) && BigDecimal.valueOf(real).compareTo(exact) == 0) {
            return real;
        }
        if (exact.stripTrailingZeros().scale() <= 0 && exact.toBigInteger().bitLength() < Long.SIZE) {
            return exact.longValue();
        }
        return digits;
    }

    /**
     * Gives a value for each part.
     *
     * @throws BadValueException if the column cannot hold the value
     */
    @Nullable
    Object[] encode(@Nullable Object stored) {
        if (stored != null && !takes(stored)) {
            throw new BadValueException(
                    "it holds " + describe(stored) + ", and on PostgreSQL the column's type is " + bareType());
        }
        try {
            return column.encode(stored);
        } catch (IllegalArgumentException | DateTimeException | IndexOutOfBoundsException e) {
            throw BadValueException.redacted("it is no " + type, e);
        }
    }

    /** Whether a default suits the type, which was chosen by the column's values. */
    boolean holds(Object value) {
        try {
            encode(value);
            boolean isTime = content == Content.DATE || content == Content.TIMESTAMP;
            return !isTime
                    || LocalDate.parse(value.toString().split(" ", -1)[0]).getYear() > 0;
        } catch (BadValueException | DateTimeException unsuitable) {
            return false;
        }
    }

    private boolean takes(Object stored) {
        return switch (content) {
            case BOOLEAN, INTEGER -> stored instanceof Long;
            case REAL -> stored instanceof Number || stored.equals("NaN");
            case DECIMAL, FIXED_POINT -> stored instanceof Number;
            case TEXT, DATE, TIMESTAMP -> stored instanceof String;
            case BYTES -> stored instanceof byte[];
        };
    }

    private static String describe(Object stored) {
        if (stored instanceof Number) {
            return stored instanceof Long ? "an integer" : "a real number";
        }
        return stored instanceof String ? "text" : "bytes";
    }

    /** Whether a model would read the same value from both. */
    boolean meansTheSame(Object one, Object other) {
        Class<?> javaType = RESPELLED.get(column.type());
        if (javaType == null) {
            return false;
        }
        Codec codec = requireNonNull(Scalars.of(javaType));
        try {
            return Objects.equals(codec.decode(one), codec.decode(other));
        } catch (BadValueException unreadable) {
            return false;
        }
    }
}
