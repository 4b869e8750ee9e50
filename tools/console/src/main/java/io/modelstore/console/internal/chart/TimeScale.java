package io.modelstore.console.internal.chart;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.time.temporal.ChronoUnit.MINUTES;
import static java.time.temporal.ChronoUnit.MONTHS;
import static java.time.temporal.ChronoUnit.SECONDS;
import static java.time.temporal.ChronoUnit.YEARS;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Steps of the calendar and the clock. A place is the seconds since 1970, and a time with an offset is put at UTC.
 *
 * @param finest the unit that the values are given in, within which no mark belongs
 */
record TimeScale(ChronoUnit finest) implements Scale {

    private static final Pattern ISO = Pattern.compile("(?<year>\\d{4})-(?<month>\\d\\d)(-(?<day>\\d\\d)"
            + "([T ](?<hour>\\d\\d):(?<minute>\\d\\d)(:(?<second>\\d\\d)(?<fraction>\\.\\d{1,9})?)?"
            + "(?<offset>Z|[+-]\\d\\d(:?\\d\\d)?)?(\\[.+])?)?)?");

    /** Steps of days are counted from here, so that a week starts on Monday. */
    private static final LocalDateTime A_MONDAY = LocalDateTime.of(2024, 1, 1, 0, 0);

    private static final List<Step> STEPS = Stream.of(
                    steps(SECONDS, 1, 2, 5, 15, 30),
                    steps(MINUTES, 1, 2, 5, 15, 30),
                    steps(HOURS, 1, 3, 6, 12),
                    steps(DAYS, 1, 2, 7, 14),
                    steps(MONTHS, 1, 3, 6),
                    steps(YEARS, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000))
            .flatMap(List::stream)
            .toList();

    private record Step(ChronoUnit unit, int amount) {

        long seconds() {
            return unit.getDuration().toSeconds() * amount;
        }

        LocalDateTime roundDown(LocalDateTime time) {
            LocalDateTime firstOfMonth = time.truncatedTo(DAYS).withDayOfMonth(1);
            return switch (unit) {
                case YEARS -> firstOfMonth.withMonth(1).minusYears(Math.floorMod(time.getYear(), amount));
                case MONTHS -> firstOfMonth.minusMonths((time.getMonthValue() - 1) % amount);
                default -> time.minusSeconds(Math.floorMod(SECONDS.between(A_MONDAY, time), seconds()));
            };
        }
    }

    private static List<Step> steps(ChronoUnit unit, int... amounts) {
        return IntStream.of(amounts).mapToObj(amount -> new Step(unit, amount)).toList();
    }

    static TimeScale fitting(List<@Nullable Object> values) {
        int longest = values.stream()
                .mapToInt(value -> Objects.toString(value, "").length())
                .max()
                .orElse(0);
        if (longest <= "2024-03".length()) {
            return new TimeScale(MONTHS);
        }
        return new TimeScale(longest <= "2024-03-01".length() ? DAYS : SECONDS);
    }

    /** Null unless the value is a month, a date or a time of a date, in ISO's or SQLite's spelling. */
    static @Nullable BigDecimal secondsOf(@Nullable Object value) {
        if (!(value instanceof String text)) {
            return null;
        }
        Matcher parts = ISO.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        try {
            LocalDateTime time = LocalDateTime.of(
                    part(parts, "year", 0),
                    part(parts, "month", 1),
                    part(parts, "day", 1),
                    part(parts, "hour", 0),
                    part(parts, "minute", 0),
                    part(parts, "second", 0));
            ZoneOffset offset = ZoneOffset.of(Objects.toString(parts.group("offset"), "Z"));
            BigDecimal fraction = new BigDecimal(Objects.toString(parts.group("fraction"), "0"));
            return BigDecimal.valueOf(time.toEpochSecond(offset)).add(fraction);
        } catch (DateTimeException noSuchDay) {
            return null;
        }
    }

    private static int part(Matcher parts, String name, int otherwise) {
        String digits = parts.group(name);
        return digits == null ? otherwise : Integer.parseInt(digits);
    }

    @Override
    public List<BigDecimal> marks(BigDecimal least, BigDecimal greatest, int most) {
        double seconds = greatest.subtract(least).doubleValue() / most;
        Step step = STEPS.stream()
                .filter(each -> each.unit.compareTo(finest) >= 0 && each.seconds() >= seconds)
                .findFirst()
                .orElse(STEPS.get(STEPS.size() - 1));
        LocalDateTime mark = step.roundDown(timeAt(least));
        List<BigDecimal> marks = new ArrayList<>(List.of(placeOf(mark)));
        while (placeOf(mark).compareTo(greatest) <= 0) {
            mark = mark.plus(step.amount, step.unit);
            marks.add(placeOf(mark));
        }
        return marks;
    }

    @Override
    public Names shortNames(List<BigDecimal> marks) {
        List<LocalDateTime> times = marks.stream().map(TimeScale::timeAt).toList();
        if (areRound(times, YEARS)) {
            return new Names(format(times, "uuuu"), "");
        }
        if (areRound(times, MONTHS)) {
            return new Names(format(times, "uuuu-MM"), "");
        }
        if (areRound(times, DAYS)) {
            return new Names(format(times, "uuuu-MM-dd"), "");
        }
        String base = "from " + times.get(0).toLocalDate();
        if (DAYS.between(times.get(0), times.get(times.size() - 1)) > 0) {
            return new Names(format(times, "MM-dd HH'h'"), base);
        }
        return new Names(format(times, areRound(times, MINUTES) ? "HH:mm" : "HH:mm:ss"), base);
    }

    @Override
    public String fullName(BigDecimal place) {
        List<LocalDateTime> time = List.of(timeAt(place));
        return format(time, areRound(time, DAYS) ? "uuuu-MM-dd" : "uuuu-MM-dd HH:mm:ss")
                .get(0);
    }

    private static boolean areRound(List<LocalDateTime> times, ChronoUnit unit) {
        return times.stream().allMatch(time -> new Step(unit, 1).roundDown(time).equals(time));
    }

    private static List<String> format(List<LocalDateTime> times, String pattern) {
        return times.stream()
                .map(DateTimeFormatter.ofPattern(pattern, Locale.ROOT)::format)
                .toList();
    }

    private static LocalDateTime timeAt(BigDecimal place) {
        return LocalDateTime.ofEpochSecond(place.setScale(0, RoundingMode.FLOOR).longValue(), 0, ZoneOffset.UTC);
    }

    private static BigDecimal placeOf(LocalDateTime time) {
        return BigDecimal.valueOf(time.toEpochSecond(ZoneOffset.UTC));
    }
}
