package io.modelstore.internal.value;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Times as fixed-width text, so that text order is time order. Reading also accepts the ISO forms of other tools,
 * with a space for the T; one without an offset is taken as UTC.
 */
final class TimeText {

    private static final int WIDE_YEAR_DIGITS = 10;
    private static final long WIDE_YEAR_RANGE = 10_000_000_000L;
    private static final int DATE_LENGTH = 10;
    private static final int TIME_LENGTH = 18;
    private static final int SECONDS_A_DAY = 86_400;
    private static final int DURATION_DIGITS = 19;
    /** The calendar repeats after 400 years. Instant reaches a year further than LocalDate does. */
    private static final int CYCLE_YEARS = 400;

    private static final long CYCLE_DAYS = 146_097;

    private TimeText() {}

    static String date(LocalDate date) {
        return appendDate(new StringBuilder(DATE_LENGTH), date.getYear(), date).toString();
    }

    static String time(LocalTime time) {
        return appendTime(new StringBuilder(TIME_LENGTH), time).toString();
    }

    static String dateTime(LocalDateTime value) {
        StringBuilder text = appendDate(new StringBuilder(32), value.getYear(), value.toLocalDate());
        return appendTime(text.append('T'), value.toLocalTime()).toString();
    }

    static String instant(Instant instant) {
        long day = Math.floorDiv(instant.getEpochSecond(), SECONDS_A_DAY);
        LocalDate date = LocalDate.ofEpochDay(day % CYCLE_DAYS);
        long second = Math.floorMod(instant.getEpochSecond(), SECONDS_A_DAY);
        StringBuilder text = appendDate(new StringBuilder(32), date.getYear() + day / CYCLE_DAYS * CYCLE_YEARS, date);
        return appendTime(text.append('T'), LocalTime.ofNanoOfDay(second * 1_000_000_000L + instant.getNano()))
                .append('Z')
                .toString();
    }

    static String zoned(Instant instant, ZoneId zone) {
        String zoneId = zone.equals(ZoneOffset.UTC) ? "+00:00" : zone.getId();
        return instant(instant) + "[" + zoneId + "]";
    }

    /** Seconds and nanoseconds. A negative length is a minus sign and its distance from the smallest one. */
    static String duration(Duration duration) {
        long seconds = duration.getSeconds();
        StringBuilder text = new StringBuilder();
        if (seconds < 0) {
            // Counted up from the least value, so that negative durations sort as text too.
            text.append('-');
            seconds -= Long.MIN_VALUE;
        }
        pad(text, seconds, DURATION_DIGITS);
        return pad(text.append('.'), duration.getNano(), 9).toString();
    }

    static Duration parseDuration(String text) {
        boolean negative = text.startsWith("-");
        int start = negative ? 1 : 0;
        if (text.length() != start + DURATION_DIGITS + 10 || text.charAt(start + DURATION_DIGITS) != '.') {
            return Duration.parse(text);
        }
        long seconds = Long.parseLong(text, start, start + DURATION_DIGITS, 10);
        if (negative) {
            seconds += Long.MIN_VALUE;
        }
        return Duration.ofSeconds(seconds, digits(text, start + DURATION_DIGITS + 1, 9));
    }

    static LocalDate parseDate(String text) {
        int end = dateEnd(text);
        if (text.length() > end && !timeAfter(text, end, text.length()).equals(LocalTime.MIDNIGHT)) {
            throw new DateTimeException("A date has no time of day");
        }
        return dateIn(text, year(text), end);
    }

    static LocalTime parseTime(String text) {
        return timeIn(text, 0, text.length());
    }

    static LocalDateTime parseDateTime(String text) {
        int end = dateEnd(text);
        return dateIn(text, year(text), end).atTime(timeAfter(text, end, text.length()));
    }

    @SuppressWarnings("JavaLocalTimeGetNano")
    static Instant parseInstant(String text) {
        int dateEnd = dateEnd(text);
        int timeEnd = timeEnd(text, dateEnd);
        long year = year(text);
        long day = dateIn(text, year % CYCLE_YEARS, dateEnd).toEpochDay() + year / CYCLE_YEARS * CYCLE_DAYS;
        LocalTime time = timeAfter(text, dateEnd, timeEnd);
        long second = day * SECONDS_A_DAY
                + time.toSecondOfDay()
                - offsetAt(text, timeEnd).getTotalSeconds();
        return Instant.ofEpochSecond(second, time.getNano());
    }

    static ZoneId parseZone(String text) {
        int bracket = text.indexOf('[');
        if (bracket < 0) {
            return offsetAt(text, timeEnd(text, dateEnd(text)));
        }
        return ZoneId.of(text.substring(bracket + 1, text.length() - 1));
    }

    // "-" sorts before the digits and "Y" after them. A negative year is stored as its distance from -10^10.
    private static StringBuilder appendDate(StringBuilder text, long year, LocalDate monthAndDay) {
        if (year < 0) {
            pad(text.append('-'), WIDE_YEAR_RANGE + year, WIDE_YEAR_DIGITS);
        } else if (year > 9999) {
            pad(text.append('Y'), year, WIDE_YEAR_DIGITS);
        } else {
            pad(text, year, 4);
        }
        pad(text.append('-'), monthAndDay.getMonthValue(), 2);
        return pad(text.append('-'), monthAndDay.getDayOfMonth(), 2);
    }

    private static StringBuilder appendTime(StringBuilder text, LocalTime time) {
        pad(text, time.getHour(), 2);
        pad(text.append(':'), time.getMinute(), 2);
        pad(text.append(':'), time.getSecond(), 2);
        return pad(text.append('.'), time.getNano(), 9);
    }

    private static StringBuilder pad(StringBuilder text, long number, int width) {
        long limit = 10;
        for (int digits = 1; digits < width; digits++, limit *= 10) {
            if (number < limit) {
                text.append('0');
            }
        }
        return text.append(number);
    }

    private static boolean hasWideYear(String text) {
        return text.charAt(0) == '-' || text.charAt(0) == 'Y';
    }

    private static int dateEnd(String text) {
        return hasWideYear(text) ? 1 + WIDE_YEAR_DIGITS + 6 : DATE_LENGTH;
    }

    private static long year(String text) {
        if (!hasWideYear(text)) {
            return digits(text, 0, 4);
        }
        long year = Long.parseLong(text, 1, 1 + WIDE_YEAR_DIGITS, 10);
        if (text.charAt(0) == '-') {
            return year - WIDE_YEAR_RANGE;
        }
        return year;
    }

    private static LocalDate dateIn(String text, long year, int end) {
        if (text.charAt(end - 6) != '-' || text.charAt(end - 3) != '-') {
            throw new DateTimeException("Not an ISO date");
        }
        return LocalDate.of(Math.toIntExact(year), digits(text, end - 5, 2), digits(text, end - 2, 2));
    }

    private static int timeEnd(String text, int dateEnd) {
        int end = dateEnd;
        while (end < text.length() && !startsZone(text.charAt(end))) {
            end++;
        }
        return end;
    }

    private static boolean startsZone(char character) {
        return character == 'Z' || character == '+' || character == '-' || character == '[';
    }

    private static ZoneOffset offsetAt(String text, int start) {
        int bracket = text.indexOf('[', start);
        int end = bracket < 0 ? text.length() : bracket;
        String offset = text.substring(start, end);
        if (offset.isEmpty() || offset.equals("Z")) {
            return ZoneOffset.UTC;
        }
        return ZoneOffset.of(offset);
    }

    private static LocalTime timeAfter(String text, int dateEnd, int end) {
        if (end == dateEnd) {
            return LocalTime.MIDNIGHT;
        }
        return timeIn(text, dateEnd + 1, end);
    }

    private static LocalTime timeIn(String text, int start, int end) {
        if (end - start != TIME_LENGTH || text.charAt(start + 8) != '.') {
            return LocalTime.parse(text.substring(start, end));
        }
        return LocalTime.of(
                digits(text, start, 2),
                digits(text, start + 3, 2),
                digits(text, start + 6, 2),
                digits(text, start + 9, 9));
    }

    private static int digits(String text, int start, int count) {
        int number = 0;
        for (int i = start; i < start + count; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                throw new DateTimeException("Not a digit at index " + i);
            }
            number = number * 10 + digit;
        }
        return number;
    }
}
