package io.modelstore.store.internal.check;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.TimeScale;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.legacy.NumericTimeCodec;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/** The versions that JPA allows to be times. They count in milliseconds, which is all that some columns hold. */
@SuppressWarnings({"JavaUtilDate", "JavaTimeDefaultTimeZone"})
public final class TimeVersions {

    private TimeVersions() {}

    public static boolean isTime(PropertyMapping slot) {
        return !Number.class.isAssignableFrom(typeOf(slot));
    }

    private static Class<?> typeOf(PropertyMapping slot) {
        return requireNonNull(slot.codec()).type();
    }

    /** The present, in stored form; but later than the last version, even if the clock stood still or was put back. */
    static @Nullable Object after(PropertyMapping slot, @Nullable Object stored) {
        Class<?> type = typeOf(slot);
        Instant next = instantOf(type == LocalDateTime.class ? LocalDateTime.now() : Instant.now());
        ChronoUnit step = stepOf(slot);
        next = next.truncatedTo(step);
        Object last = slot.decode(stored);
        if (last != null && !next.isAfter(instantOf(last))) {
            next = instantOf(last).plus(1, step);
        }
        return slot.encode(as(type, next));
    }

    private static ChronoUnit stepOf(PropertyMapping slot) {
        boolean wholeSeconds =
                slot.codec() instanceof NumericTimeCodec codec && codec.count().scale() == TimeScale.SECONDS;
        return wholeSeconds ? ChronoUnit.SECONDS : ChronoUnit.MILLIS;
    }

    /** A local time is counted as if it were UTC, here and on the way back. */
    private static Instant instantOf(Object time) {
        if (time instanceof Date date) {
            return Instant.ofEpochMilli(date.getTime());
        }
        TemporalAccessor absolute =
                time instanceof LocalDateTime local ? local.atOffset(ZoneOffset.UTC) : (TemporalAccessor) time;
        return Instant.from(absolute).truncatedTo(ChronoUnit.MILLIS);
    }

    private static Object as(Class<?> type, Instant time) {
        if (type == LocalDateTime.class) {
            return LocalDateTime.ofInstant(time, ZoneOffset.UTC);
        }
        if (type == OffsetDateTime.class) {
            return time.atOffset(ZoneOffset.UTC);
        }
        if (type == ZonedDateTime.class) {
            return time.atZone(ZoneOffset.UTC);
        }
        if (type == Timestamp.class) {
            return Timestamp.from(time);
        }
        return type == Date.class ? Date.from(time) : time;
    }
}
