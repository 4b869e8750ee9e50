package io.modelstore.connection.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Years before 1 and after 9999. Their stored form is made to sort as text, and the server cannot read it. The server has
 * eras, and no year 0: Java's year 0 is its 1 BC.
 */
public final class PostgresDates {

    /** What ends a date or time before the year 1. */
    public static final String BEFORE_CHRIST = " BC";

    /** The stored form of a date with such a year. */
    static final Pattern UNUSUAL_DATE = Pattern.compile("(?<!\\d)(?:[-Y]\\d{10}|0000)-\\d\\d-\\d\\d");

    private static final Codec DATES = requireNonNull(Scalars.of(LocalDate.class));
    private static final Pattern LEAP_DAY = Pattern.compile("(\\d+)-02-29(?: ([\\d:.]+)([-+][\\d:]+)?)? BC");
    private static final LocalDate FIRST_DAY = LocalDate.of(-4713, 11, 24);
    private static final int LAST_YEAR_OF_DATES = 5_874_897;
    private static final int LAST_YEAR_OF_TIMES = 294_276;

    private PostgresDates() {}

    /** Whether the stored form of a date or time has a year that the server spells otherwise. */
    public static boolean hasUnusualYear(String stored) {
        return stored.startsWith("-") || stored.startsWith("Y") || stored.startsWith("0000");
    }

    /**
     * The server's spelling of a stored date.
     *
     * @throws BadValueException if its type cannot hold the date
     */
    public static String date(String stored) {
        if (!hasUnusualYear(stored)) {
            return stored;
        }
        LocalDate day = (LocalDate) requireNonNull(DATES.decode(stored));
        if (day.equals(LocalDate.MIN)) {
            return "-infinity";
        }
        if (day.equals(LocalDate.MAX)) {
            return "infinity";
        }
        return spell(day, "", LAST_YEAR_OF_DATES);
    }

    /** The same for a stored date with a time of day, in which the year is {@linkplain #hasUnusualYear unusual}. */
    public static String timestamp(String stored) {
        int timeStart = stored.indexOf('T');
        LocalDate day;
        try {
            day = (LocalDate) requireNonNull(DATES.decode(stored.substring(0, timeStart)));
        } catch (BadValueException beyondAnyDate) {
            throw outOfRange(LAST_YEAR_OF_TIMES);
        }
        return spell(day, stored.substring(timeStart), LAST_YEAR_OF_TIMES);
    }

    private static String spell(LocalDate day, String timeOfDay, int lastYear) {
        if (day.isBefore(FIRST_DAY) || day.getYear() > lastYear) {
            throw outOfRange(lastYear);
        }
        boolean isBeforeChrist = day.getYear() < 1;
        int year = isBeforeChrist ? 1 - day.getYear() : day.getYear();
        String date = String.format(Locale.ROOT, "%04d-%02d-%02d", year, day.getMonthValue(), day.getDayOfMonth());
        return date + timeOfDay + (isBeforeChrist ? BEFORE_CHRIST : "");
    }

    private static BadValueException outOfRange(int lastYear) {
        return new BadValueException("it is not between " + FIRST_DAY + " and the end of the year " + lastYear
                + ", as it must be on PostgreSQL. Use a value in that range");
    }

    public static @Nullable LocalDate readDate(ResultSet result, int index) throws SQLException {
        try {
            return result.getObject(index, LocalDate.class);
        } catch (DateTimeException e) {
            return leapDay(result.getString(index), e).toLocalDate();
        }
    }

    public static @Nullable LocalDateTime readDateTime(ResultSet result, int index) throws SQLException {
        try {
            return result.getObject(index, LocalDateTime.class);
        } catch (DateTimeException e) {
            return leapDay(result.getString(index), e).toLocalDateTime();
        }
    }

    public static @Nullable OffsetDateTime readOffsetDateTime(ResultSet result, int index) throws SQLException {
        try {
            return result.getObject(index, OffsetDateTime.class);
        } catch (DateTimeException e) {
            return leapDay(result.getString(index), e);
        }
    }

    /** The driver checks a day before it applies the era, and so fails on each 29 February before the year 1. */
    private static OffsetDateTime leapDay(String text, DateTimeException failure) {
        Matcher parts = LEAP_DAY.matcher(text);
        if (!parts.matches()) {
            throw failure;
        }
        LocalDate day = LocalDate.of(1 - Integer.parseInt(parts.group(1)), 2, 29);
        LocalTime time = parts.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(2));
        ZoneOffset offset = parts.group(3) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(3));
        return OffsetDateTime.of(day, time, offset);
    }
}
