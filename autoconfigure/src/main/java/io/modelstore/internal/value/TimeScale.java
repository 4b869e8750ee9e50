package io.modelstore.internal.value;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** The ways in which a number stands for an instant. */
public enum TimeScale {
    SECONDS("whole seconds"),
    /** Seconds as a floating-point number, as Python writes them. */
    FRACTIONAL_SECONDS("seconds to about 16 digits"),
    MILLISECONDS("whole milliseconds"),
    /** SQLite computes these to the millisecond. */
    JULIAN_DAYS("Julian days to the millisecond");

    private static final long JULIAN_MILLIS_IN_1970 = 210_866_760_000_000L;
    private static final double MILLIS_A_DAY = 86_400_000;

    private final String description;

    TimeScale(String description) {
        this.description = description;
    }

    /** For messages. */
    public String description() {
        return description;
    }

    /** The finest unit that it holds exactly. */
    public ChronoUnit precision() {
        return switch (this) {
            case SECONDS -> ChronoUnit.SECONDS;
            case FRACTIONAL_SECONDS -> ChronoUnit.MICROS;
            case MILLISECONDS, JULIAN_DAYS -> ChronoUnit.MILLIS;
        };
    }

    /** The number for the instant, without what the scale is too coarse for. */
    public Number toNumber(Instant instant) {
        return switch (this) {
            case SECONDS -> Long.valueOf(instant.getEpochSecond());
            case MILLISECONDS -> Long.valueOf(instant.toEpochMilli());
            case FRACTIONAL_SECONDS -> compact(exactSeconds(instant).doubleValue());
            case JULIAN_DAYS -> compact((instant.toEpochMilli() + JULIAN_MILLIS_IN_1970) / MILLIS_A_DAY);
        };
    }

    /** A number that compares with the stored ones as the instant does, also if it lies between two of them. */
    public Number toBound(Instant instant) {
        Number number = toNumber(instant);
        if (this == FRACTIONAL_SECONDS || toInstant(number).equals(instant)) {
            return number;
        }
        return switch (this) {
            case SECONDS -> exactSeconds(instant).doubleValue();
            case JULIAN_DAYS -> number.doubleValue() + 0.5 / MILLIS_A_DAY;
            default -> number.doubleValue() + 0.5;
        };
    }

    public Instant toInstant(Number number) {
        if (this == JULIAN_DAYS) {
            return Instant.ofEpochMilli(Math.round(number.doubleValue() * MILLIS_A_DAY) - JULIAN_MILLIS_IN_1970);
        }
        if (number instanceof Double real) {
            return ofFraction(real);
        }
        if (this == MILLISECONDS) {
            return Instant.ofEpochMilli(number.longValue());
        }
        return Instant.ofEpochSecond(number.longValue());
    }

    /** In whole microseconds if they give the same number, since further digits are then noise. */
    private Instant ofFraction(double number) {
        int shift = this == MILLISECONDS ? 3 : 0;
        BigDecimal seconds = BigDecimal.valueOf(number).movePointLeft(shift);
        BigDecimal micros = seconds.setScale(6, RoundingMode.HALF_UP);
        if (micros.movePointRight(shift).doubleValue() == number) {
            seconds = micros;
        }
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        long nanos = seconds.subtract(whole).movePointRight(9).longValue();
        return Instant.ofEpochSecond(whole.longValueExact()).plus(nanos, ChronoUnit.NANOS);
    }

    private static BigDecimal exactSeconds(Instant instant) {
        return BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9));
    }

    /** A whole number comes back from most columns as an integer, and a key must equal what comes back. */
    public static Number compact(double number) {
        if (number == (long) number) {
            return (long) number;
        }
        return number;
    }
}
