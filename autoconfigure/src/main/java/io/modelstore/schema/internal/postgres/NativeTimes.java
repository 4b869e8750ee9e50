package io.modelstore.schema.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.postgres.PostgresDates;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Dates and times between their stored text and PostgreSQL's types. Those would round to microseconds, so the last three
 * digits are cut off and kept in a companion. A type's MIN and MAX are the server's {@code -infinity} and {@code infinity}.
 */
final class NativeTimes {

    private static final Codec DATES = requireNonNull(Scalars.of(LocalDate.class));
    private static final Codec TIMES = requireNonNull(Scalars.of(LocalTime.class));
    private static final Codec DATE_TIMES = requireNonNull(Scalars.of(LocalDateTime.class));
    private static final Codec INSTANTS = requireNonNull(Scalars.of(Instant.class));

    private static final Extremes OF_DATES = new Extremes(DATES, LocalDate.MIN, LocalDate.MAX);
    private static final Extremes OF_DATE_TIMES = new Extremes(DATE_TIMES, LocalDateTime.MIN, LocalDateTime.MAX);
    private static final Extremes OF_INSTANTS = new Extremes(INSTANTS, Instant.MIN, Instant.MAX);

    private static final int NANO_DIGITS = 3;

    /** The stored forms of a type's least and greatest value. */
    record Extremes(String least, String greatest) {
        Extremes(Codec codec, Object least, Object greatest) {
            this(String.valueOf(codec.encode(least)), String.valueOf(codec.encode(greatest)));
        }
    }

    private NativeTimes() {}

    static Extremes extremesOf(NativeType type) {
        return switch (type) {
            case DATE -> OF_DATES;
            case DATE_TIME -> OF_DATE_TIMES;
            default -> OF_INSTANTS;
        };
    }

    static void write(NativeType type, String stored, @Nullable Object[] parts, int first) {
        switch (type) {
            case DATE -> parts[first] = PostgresDates.date(exact(DATES, stored, 10));
            case TIME -> split(exact(TIMES, stored, 18), "", parts, first);
            case DATE_TIME -> split(withServersYear(type, exact(DATE_TIMES, stored, 29)), "", parts, first);
            case INSTANT -> split(withServersYear(type, exact(INSTANTS, stored, 30)), "Z", parts, first);
            default -> writeZoned(stored, parts, first);
        }
    }

    private static void writeZoned(String stored, @Nullable Object[] parts, int first) {
        int bracket = stored.indexOf('[');
        if (bracket < 0) {
            // Only another program spells it so. Its offset stands for the zone.
            Codec offsetTimes = requireNonNull(Scalars.of(OffsetDateTime.class));
            writeZoned(String.valueOf(offsetTimes.encode(offsetTimes.decode(stored))), parts, first);
            return;
        }
        String instant = exact(INSTANTS, stored.substring(0, bracket), 30);
        split(withServersYear(NativeType.ZONED, instant), "Z", parts, first);
        parts[first + 2] = stored.substring(bracket + 1, stored.length() - 1);
    }

    /** The text as the codec writes it, which it is already if it has the usual length and ends in nanoseconds. */
    private static String exact(Codec codec, String stored, int usualLength) {
        boolean hasOffset = stored.indexOf('+') >= 0 || stored.lastIndexOf('-') > 7;
        if (stored.length() == usualLength && !hasOffset) {
            return stored;
        }
        return String.valueOf(codec.encode(codec.decode(stored)));
    }

    private static String withServersYear(NativeType type, String stored) {
        if (!PostgresDates.hasUnusualYear(stored)) {
            return stored;
        }
        Extremes extremes = extremesOf(type);
        if (stored.equals(extremes.least())) {
            return "-infinity";
        }
        if (stored.equals(extremes.greatest())) {
            return "infinity";
        }
        return PostgresDates.timestamp(stored);
    }

    private static void split(String time, String ending, @Nullable Object[] parts, int first) {
        if (time.endsWith("infinity")) {
            parts[first] = time;
            parts[first + 1] = 0L;
            return;
        }
        String era = time.endsWith(PostgresDates.BEFORE_CHRIST) ? PostgresDates.BEFORE_CHRIST : "";
        int end = time.length() - ending.length() - era.length();
        parts[first] = time.substring(0, end - NANO_DIGITS) + ending + era;
        parts[first + 1] = Long.parseLong(time, end - NANO_DIGITS, end, 10);
    }

    static @Nullable Object read(NativeType type, ResultSet result, int first) throws SQLException {
        return switch (type) {
            case DATE -> DATES.encode(PostgresDates.readDate(result, first));
            case TIME -> TIMES.encode(time(result, first));
            case DATE_TIME -> DATE_TIMES.encode(dateTime(result, first));
            case INSTANT -> INSTANTS.encode(instant(result, first));
            default -> zoned(result, first);
        };
    }

    static @Nullable Object readPlain(NativeType type, ResultSet result, int index) throws SQLException {
        return switch (type) {
            case PLAIN_TIME -> TIMES.encode(result.getObject(index, LocalTime.class));
            case PLAIN_DATE_TIME -> DATE_TIMES.encode(PostgresDates.readDateTime(result, index));
            default -> INSTANTS.encode(instantOf(PostgresDates.readOffsetDateTime(result, index), 0));
        };
    }

    private static @Nullable LocalTime time(ResultSet result, int first) throws SQLException {
        LocalTime time = result.getObject(first, LocalTime.class);
        return time == null || time.equals(LocalTime.MAX) ? time : time.plusNanos(result.getInt(first + 1));
    }

    static @Nullable LocalDateTime dateTime(ResultSet result, int first) throws SQLException {
        LocalDateTime time = PostgresDates.readDateTime(result, first);
        if (time == null || time.equals(LocalDateTime.MAX) || time.equals(LocalDateTime.MIN)) {
            return time;
        }
        return time.plusNanos(result.getInt(first + 1));
    }

    static @Nullable Instant instant(ResultSet result, int first) throws SQLException {
        return instantOf(PostgresDates.readOffsetDateTime(result, first), result.getInt(first + 1));
    }

    private static @Nullable Instant instantOf(@Nullable OffsetDateTime time, int nanos) {
        if (time == null) {
            return null;
        }
        if (time.equals(OffsetDateTime.MAX)) {
            return Instant.MAX;
        }
        if (time.equals(OffsetDateTime.MIN)) {
            return Instant.MIN;
        }
        return time.toInstant().plusNanos(nanos);
    }

    private static @Nullable String zoned(ResultSet result, int first) throws SQLException {
        Instant instant = instant(result, first);
        if (instant == null) {
            return null;
        }
        String zone = result.getString(first + 2);
        return INSTANTS.encode(instant) + "[" + (zone == null ? "+00:00" : zone) + "]";
    }
}
