package io.modelstore.internal.value;

import io.modelstore.internal.value.TimeCount.Part;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * A Java type for dates or times, and its way to and from the readings of {@code TimeCount}.
 *
 * @param type the class of its values
 * @param part what it holds
 */
@SuppressWarnings("JavaUtilDate")
public record TimeType(Class<?> type, Part part) {

    private static final Map<String, TimeType> BY_KIND = Map.of(
            "instant", new TimeType(Instant.class, Part.INSTANT),
            "offsetdatetime", new TimeType(OffsetDateTime.class, Part.INSTANT),
            "zoneddatetime", new TimeType(ZonedDateTime.class, Part.INSTANT),
            "datetime", new TimeType(LocalDateTime.class, Part.DATE_TIME),
            "date", new TimeType(LocalDate.class, Part.DATE),
            "time", new TimeType(LocalTime.class, Part.TIME),
            "offsettime", new TimeType(OffsetTime.class, Part.TIME));

    private static final Set<Class<?>> OLD_INSTANTS =
            Set.of(Date.class, Timestamp.class, Calendar.class, GregorianCalendar.class);

    /** The type whose text a codec of this kind stores, or null if that is no time. */
    public static @Nullable TimeType ofKind(String kind) {
        return BY_KIND.get(kind);
    }

    /** For Date, Calendar and their subclasses, with the part that the class suggests; null for any other. */
    public static @Nullable TimeType ofOldClass(Class<?> type) {
        if (type == java.sql.Date.class) {
            return new TimeType(type, Part.DATE);
        }
        if (type == Time.class) {
            return new TimeType(type, Part.TIME);
        }
        return OLD_INSTANTS.contains(type) ? new TimeType(type, Part.INSTANT) : null;
    }

    /** The instant that a value of any time type stands for, or null if it needs a zone for that or is no time. */
    public static @Nullable Instant instantIn(Object value) {
        if (value instanceof Instant instant) {
            return instant;
        }
        if (value instanceof OffsetDateTime time) {
            return time.toInstant();
        }
        if (value instanceof ZonedDateTime time) {
            return time.toInstant();
        }
        if (value instanceof Timestamp time) {
            return time.toInstant();
        }
        if (value instanceof Date date) {
            return Instant.ofEpochMilli(date.getTime());
        }
        return value instanceof Calendar calendar ? calendar.toInstant() : null;
    }

    /** True for an instant, and for the time of day in a Date, which Hibernate takes in UTC too. */
    public boolean isReadInUtc() {
        return part == Part.INSTANT || (part == Part.TIME && type == Date.class);
    }

    /** The reading of a value of any time type, in a column for this one; or null if it is no time. */
    public @Nullable LocalDateTime readingOf(Object value) {
        Instant instant = instantIn(value);
        if (instant != null && isReadInUtc()) {
            return part.of(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
        }
        if (instant != null) {
            return part.of(Timestamp.from(instant).toLocalDateTime());
        }
        if (value instanceof LocalDate date) {
            return date.atStartOfDay();
        }
        if (value instanceof LocalTime time) {
            return LocalDate.EPOCH.atTime(time);
        }
        if (value instanceof OffsetTime time) {
            return LocalDate.EPOCH.atTime(
                    time.withOffsetSameInstant(ZoneOffset.UTC).toLocalTime());
        }
        return value instanceof LocalDateTime dateTime ? dateTime : null;
    }

    /** The value for a reading. A type with an offset gets that of UTC. */
    public Object valueAt(LocalDateTime reading) {
        if (type == Instant.class) {
            return reading.toInstant(ZoneOffset.UTC);
        }
        if (type == LocalDateTime.class) {
            return reading;
        }
        if (type == LocalDate.class) {
            return reading.toLocalDate();
        }
        if (type == LocalTime.class) {
            return reading.toLocalTime();
        }
        if (type == OffsetDateTime.class) {
            return reading.atOffset(ZoneOffset.UTC);
        }
        if (type == ZonedDateTime.class) {
            return reading.atZone(ZoneOffset.UTC);
        }
        if (type == OffsetTime.class) {
            return reading.toLocalTime().atOffset(ZoneOffset.UTC);
        }
        if (isReadInUtc()) {
            return oldValueAt(Timestamp.from(reading.toInstant(ZoneOffset.UTC)));
        }
        return oldValueAt(Timestamp.valueOf(reading));
    }

    private Object oldValueAt(Timestamp time) {
        if (type == Timestamp.class) {
            return time;
        }
        if (type == java.sql.Date.class) {
            return new java.sql.Date(time.getTime());
        }
        if (type == Time.class) {
            return new Time(time.getTime());
        }
        if (type == Date.class) {
            return new Date(time.getTime());
        }
        Calendar calendar = new GregorianCalendar();
        calendar.setTimeInMillis(time.getTime());
        return calendar;
    }

    /** Whether the value has a zone or offset other than the one that it would come back with. */
    public static boolean hasOtherZone(Object value) {
        if (value instanceof OffsetDateTime time) {
            return !time.getOffset().equals(ZoneOffset.UTC);
        }
        if (value instanceof OffsetTime time) {
            return !time.getOffset().equals(ZoneOffset.UTC);
        }
        if (value instanceof Calendar calendar) {
            return !calendar.getTimeZone().equals(TimeZone.getDefault());
        }
        return value instanceof ZonedDateTime time && !time.getZone().equals(ZoneOffset.UTC);
    }
}
