package io.modelstore.internal.value;

import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * How a column counts times. Each time is handled as a <i>reading</i>: what a clock shows, which for an instant is a
 * clock in UTC. A date is its midnight, and a time of day lies on 1 January 1970.
 *
 * @param scale what the numbers count
 * @param part which part of a time the column holds
 * @param zone where the clock stands; null for the JVM's zone with the old calendar of {@code java.sql}
 */
public record TimeCount(
        TimeScale scale, Part part, @Nullable ZoneId zone) {

    /** The kind of the codecs that store a time as a number. */
    public static final String KIND = "numerictime";

    /** What a time type holds. */
    public enum Part {
        INSTANT,
        DATE_TIME,
        DATE,
        TIME;

        /** The reading without what this part lacks. */
        public LocalDateTime of(LocalDateTime reading) {
            return switch (this) {
                case DATE -> reading.truncatedTo(ChronoUnit.DAYS);
                case TIME -> LocalDate.EPOCH.atTime(reading.toLocalTime());
                case INSTANT, DATE_TIME -> reading;
            };
        }
    }

    /** The instant at which the column's clock shows this reading. */
    public Instant instantOf(LocalDateTime reading) {
        if (zone == null) {
            return Timestamp.valueOf(reading).toInstant();
        }
        return reading.atZone(zone).toInstant();
    }

    /** What the column's clock shows at this instant. */
    public LocalDateTime readingAt(Instant instant) {
        if (zone == null) {
            return Timestamp.from(instant).toLocalDateTime();
        }
        return LocalDateTime.ofInstant(instant, zone);
    }

    /** The reading that a stored number stands for. */
    public LocalDateTime read(Number stored) {
        return part.of(readingAt(scale.toInstant(stored)));
    }

    /** The reading that ISO text in any spelling stands for. */
    public LocalDateTime parse(String text) {
        try {
            if (part == Part.TIME) {
                return LocalDate.EPOCH.atTime(LocalTime.parse(text));
            }
            return LocalDateTime.ofInstant(TimeText.parseInstant(text), ZoneOffset.UTC);
        } catch (RuntimeException e) {
            throw BadValueException.redacted("the text is no ISO time, such as '2024-03-01 12:30:00'", e);
        }
    }

    /** A stored number as the ISO text that our own tables have. */
    public String format(Number stored) {
        LocalDateTime reading = read(stored);
        return switch (part) {
            case INSTANT -> TimeText.instant(reading.toInstant(ZoneOffset.UTC));
            case DATE_TIME -> TimeText.dateTime(reading);
            case DATE -> TimeText.date(reading.toLocalDate());
            case TIME -> TimeText.time(reading.toLocalTime());
        };
    }

    /** This record as one string, to pass to an SQL function. */
    public String toArgument() {
        return scale + " " + part + " " + (zone == null ? "" : zone.getId());
    }

    public static TimeCount ofArgument(String argument) {
        String[] words = argument.split(" ", -1);
        ZoneId zone = words[2].isEmpty() ? null : ZoneId.of(words[2]);
        return new TimeCount(TimeScale.valueOf(words[0]), Part.valueOf(words[1]), zone);
    }
}
