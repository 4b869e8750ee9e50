package io.modelstore.store.internal.lifecycle;

import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Converts between a moment and the types that an audit date may have. Local times are in the system's zone. */
public final class AuditTimes {

    private static final Map<Class<?>, Function<ZonedDateTime, Object>> CONVERSIONS = Map.of(
            Instant.class, ZonedDateTime::toInstant,
            LocalDateTime.class, ZonedDateTime::toLocalDateTime,
            LocalDate.class, ZonedDateTime::toLocalDate,
            OffsetDateTime.class, ZonedDateTime::toOffsetDateTime,
            ZonedDateTime.class, time -> time,
            Long.class, time -> time.toInstant().toEpochMilli(),
            Date.class, time -> Date.from(time.toInstant()),
            Timestamp.class, time -> Timestamp.from(time.toInstant()),
            Calendar.class, GregorianCalendar::from);

    private AuditTimes() {}

    static boolean supports(Class<?> type) {
        return CONVERSIONS.containsKey(type);
    }

    public static Object convert(ZonedDateTime time, Class<?> type) {
        return Objects.requireNonNull(CONVERSIONS.get(type)).apply(time);
    }

    /** Takes an audit date, or what a {@code DateTimeProvider} gives. */
    public static ZonedDateTime momentOf(Object value) {
        ZoneId zone = ZoneId.systemDefault();
        if (value instanceof Instant instant) {
            return instant.atZone(zone);
        }
        if (value instanceof Long millis) {
            return Instant.ofEpochMilli(millis).atZone(zone);
        }
        if (value instanceof Date date) {
            return date.toInstant().atZone(zone);
        }
        if (value instanceof Calendar calendar) {
            return calendar.toInstant().atZone(zone);
        }
        TemporalAccessor time = (TemporalAccessor) value;
        if (time.isSupported(ChronoField.INSTANT_SECONDS)) {
            return ZonedDateTime.from(time);
        }
        if (time.isSupported(ChronoField.HOUR_OF_DAY)) {
            return LocalDateTime.from(time).atZone(zone);
        }
        return LocalDate.from(time).atStartOfDay(zone);
    }
}
