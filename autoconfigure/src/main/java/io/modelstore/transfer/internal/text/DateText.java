package io.modelstore.transfer.internal.text;

import io.modelstore.internal.value.BadValueException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Date;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times as people write them. What could be either of two is refused. */
public final class DateText {

    private static final String TIME =
            "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<nano>\\d{1,9}))?)?"
                    + "\\h*(?:(?<half>[AP])\\.?M\\.?)?\\h*(?<offset>Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?(?:\\[(?<region>.+)])?";
    private static final Pattern TIME_ONLY = Pattern.compile(TIME, Pattern.CASE_INSENSITIVE);
    private static final Pattern DATE_AND_TIME = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\\h+)?(?<a>\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+"
                    + "(?<b>\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(?<c>\\d{1,4})\\.?"
                    + "(?:(?:T|,?\\h+(?:at\\h+)?)" + TIME + ")?",
            Pattern.CASE_INSENSITIVE);
    private static final Set<Class<?>> TYPES = Set.of(
            LocalDate.class,
            LocalTime.class,
            LocalDateTime.class,
            Instant.class,
            Date.class,
            OffsetDateTime.class,
            ZonedDateTime.class);

    private DateText() {}

    public static boolean reads(Class<?> type) {
        return TYPES.contains(type);
    }

    /** The order that a cell proves, such as 25/03/2024. */
    public static @Nullable DayMonthOrder orderOf(String cell) {
        Matcher date = DATE_AND_TIME.matcher(Spellings.ofDate(NumberText.trim(cell)));
        if (!date.matches() || !isShortNumber(date.group("a")) || !isShortNumber(date.group("b"))) {
            return null;
        }
        boolean dayFirst = Integer.parseInt(date.group("a")) > 12;
        boolean monthFirst = Integer.parseInt(date.group("b")) > 12;
        if (dayFirst == monthFirst) {
            return null;
        }
        return dayFirst ? DayMonthOrder.DAY_FIRST : DayMonthOrder.MONTH_FIRST;
    }

    /** Null if the text has no spelling that is known here. */
    public static @Nullable Object parse(
            String text, Class<?> type, @Nullable DayMonthOrder order, @Nullable ZoneId zone) {
        Matcher parts = matcherFor(text, type);
        if (!parts.matches()) {
            return null;
        }
        try {
            return convert(parts, type, order, zone);
        } catch (DateTimeException | NumberFormatException e) {
            throw new BadValueException("there is no such date or time. Correct it, or check the date order");
        }
    }

    private static Matcher matcherFor(String text, Class<?> type) {
        if (type == LocalTime.class) {
            return TIME_ONLY.matcher(text);
        }
        return DATE_AND_TIME.matcher(Spellings.ofDate(text));
    }

    private static Object convert(Matcher parts, Class<?> type, @Nullable DayMonthOrder order, @Nullable ZoneId zone) {
        LocalTime time = time(parts);
        String offset = parts.group("offset");
        if (type == LocalTime.class || type == LocalDate.class || type == LocalDateTime.class) {
            if (offset != null || (type == LocalDate.class && !time.equals(LocalTime.MIDNIGHT))) {
                throw new BadValueException("a " + type.getSimpleName()
                        + " would lose the time or zone that is written here. Remove that, or use another type");
            }
            if (type == LocalTime.class) {
                return time;
            }
            LocalDate date = date(parts, order);
            if (type == LocalDate.class) {
                return date;
            }
            return date.atTime(time);
        }
        LocalDateTime local = date(parts, order).atTime(time);
        ZonedDateTime moment = inZone(local, offset, zone);
        if (parts.group("region") != null) {
            moment = moment.withZoneSameInstant(ZoneId.of(parts.group("region")));
        }
        if (type == Instant.class) {
            return moment.toInstant();
        }
        if (type == Date.class) {
            return Date.from(moment.toInstant());
        }
        if (type == OffsetDateTime.class) {
            return moment.toOffsetDateTime();
        }
        return moment;
    }

    private static ZonedDateTime inZone(LocalDateTime local, @Nullable String offset, @Nullable ZoneId zone) {
        if (offset != null) {
            return local.atZone(ZoneId.of(offset.toUpperCase(Locale.ROOT)).normalized());
        }
        if (zone == null) {
            throw new BadValueException("the time names no zone. Set one with zone(…)");
        }
        if (zone.getRules().getValidOffsets(local).size() != 1) {
            throw new BadValueException("clocks changed at this time in " + zone + ". Write its offset after it");
        }
        return local.atZone(zone);
    }

    private static LocalDate date(Matcher parts, @Nullable DayMonthOrder order) {
        String first = parts.group("a");
        String second = parts.group("b");
        String third = parts.group("c");
        if (first.length() == 4 && Character.isDigit(first.charAt(0))) {
            return LocalDate.of(Integer.parseInt(first), month(second), Integer.parseInt(third));
        }
        if (third.length() != 4) {
            throw new BadValueException("the year could be in any century. Write it with four digits");
        }
        boolean dayFirst = isDayFirst(first, second, order);
        int year = Integer.parseInt(third);
        if (dayFirst) {
            return LocalDate.of(year, month(second), Integer.parseInt(first));
        }
        return LocalDate.of(year, month(first), Integer.parseInt(second));
    }

    private static boolean isDayFirst(String first, String second, @Nullable DayMonthOrder order) {
        boolean numeric = isShortNumber(first) && isShortNumber(second);
        if (!numeric) {
            return isShortNumber(first);
        }
        if (order == null && Integer.parseInt(first) != Integer.parseInt(second)) {
            throw new BadValueException("either the day or the month could come first. Say which with dateOrder(…)");
        }
        return order == DayMonthOrder.DAY_FIRST;
    }

    private static int month(String text) {
        return Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .findFirst()
                .map(Month::getValue)
                .orElseGet(() -> Integer.parseInt(text));
    }

    private static LocalTime time(Matcher parts) {
        if (parts.group("hour") == null) {
            return LocalTime.MIDNIGHT;
        }
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null) {
            hour = ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12;
            if (half.equalsIgnoreCase("P")) {
                hour += 12;
            }
        }
        return LocalTime.of(
                hour,
                Integer.parseInt(parts.group("minute")),
                Integer.parseInt(Objects.toString(parts.group("second"), "0")),
                Integer.parseInt((Objects.toString(parts.group("nano"), "") + "000000000").substring(0, 9)));
    }

    private static boolean isShortNumber(String text) {
        return text.length() <= 2;
    }
}
