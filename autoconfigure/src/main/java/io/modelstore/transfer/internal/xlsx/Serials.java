package io.modelstore.transfer.internal.xlsx;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Dates and times as a sheet keeps them: days since the start of the workbook's calendar, to the millisecond. */
enum Serials {
    FROM_1900(LocalDate.of(1899, 12, 30)),
    FROM_1904(LocalDate.of(1904, 1, 1));

    private static final long MILLIS_A_DAY = 86_400_000;
    private static final int NANOS_A_MILLI = 1_000_000;
    private static final int LAST_YEAR = 9999;
    private static final double BEYOND_ANY_DATE = 3e6;

    /** Excel counts a 29 February 1900, which never was, so the days before it are one off. */
    private static final int FALSE_LEAP_DAY = 60;

    private final long dayZero;

    Serials(LocalDate dayZero) {
        this.dayZero = dayZero.toEpochDay();
    }

    /** ISO text with the parts that the format shows and any that it hides; null if the calendar has no such day. */
    @Nullable
    String text(double serial, boolean showsDate, boolean showsTime) {
        if (serial < 0 || serial > BEYOND_ANY_DATE) {
            return null;
        }
        long millis = Math.round(serial * MILLIS_A_DAY);
        long day = millis / MILLIS_A_DAY;
        LocalTime time = LocalTime.ofNanoOfDay(millis % MILLIS_A_DAY * NANOS_A_MILLI);
        boolean hasTime = showsTime || !time.equals(LocalTime.MIDNIGHT);
        if (day == 0 && hasTime && (!showsDate || this == FROM_1900)) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        LocalDate date = date(day);
        if (date == null) {
            return null;
        }
        return hasTime ? date + "T" + DateTimeFormatter.ISO_LOCAL_TIME.format(time) : date.toString();
    }

    private @Nullable LocalDate date(long day) {
        if (this == FROM_1900 && (day == 0 || day == FALSE_LEAP_DAY)) {
            return null;
        }
        LocalDate date = LocalDate.ofEpochDay(dayZero + day);
        if (this == FROM_1900 && day < FALSE_LEAP_DAY) {
            return date.plusDays(1);
        }
        return date.getYear() > LAST_YEAR ? null : date;
    }

    /** Hours, minutes and seconds, or null if the number is too large for a length of time. */
    static @Nullable String duration(double days) {
        if (Math.abs(days) > BEYOND_ANY_DATE) {
            return null;
        }
        long millis = Math.round(Math.abs(days) * MILLIS_A_DAY);
        long seconds = millis / 1000;
        String sign = days < 0 ? "-" : "";
        String text =
                String.format(Locale.ROOT, "%s%d:%02d:%02d", sign, seconds / 3600, seconds / 60 % 60, seconds % 60);
        return millis % 1000 == 0 ? text : text + String.format(Locale.ROOT, ".%03d", millis % 1000);
    }

    /** The serial in the calendar of 1900, or null if spreadsheets would not all read it as this very time. */
    static @Nullable Double of(LocalDateTime time) {
        long day = time.toLocalDate().toEpochDay() - FROM_1900.dayZero;
        Double fraction = of(time.toLocalTime());
        if (fraction == null || day <= FALSE_LEAP_DAY || time.getYear() > LAST_YEAR) {
            return null;
        }
        return day + fraction;
    }

    /** The fraction of a day, or null if the time is finer than a millisecond. */
    static @Nullable Double of(LocalTime time) {
        if (time.toNanoOfDay() % NANOS_A_MILLI != 0) {
            return null;
        }
        long millis = time.toNanoOfDay() / NANOS_A_MILLI;
        return (double) millis / MILLIS_A_DAY;
    }
}
