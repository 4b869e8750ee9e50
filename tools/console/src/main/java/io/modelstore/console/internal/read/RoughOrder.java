package io.modelstore.console.internal.read;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;

/**
 * Conditions that cost a fraction of a {@link SortKey}. Each holds for all values up to a bound, or down to it, and for
 * a few more, so an exact condition has to follow.
 */
final class RoughOrder {

    /** Far more than a double's rounding. */
    private static final double MARGIN = 1e-9;

    /** More than the offsets of a time and of the bound can move them apart, even malformed ones. */
    private static final int MARGIN_DAYS = 14;

    private static final int DATE_LENGTH = 10;

    private RoughOrder() {}

    static Query through(SortKey key, String column, String bound, boolean down) {
        try {
            return key == SortKey.DECIMAL ? ofDecimals(column, bound, down) : ofTimes(column, bound, down);
        } catch (NumberFormatException | DateTimeParseException noSuchValue) {
            return Query.ALWAYS;
        }
    }

    private static Query ofDecimals(String column, String bound, boolean down) {
        double value = new BigDecimal(bound).doubleValue();
        double margin = Math.abs(value) * MARGIN + MARGIN;
        // Java reads digits of any script, and the key does not.
        if (Double.isInfinite(Math.abs(value) + margin) || !bound.matches("[-+.\\deE]+")) {
            return Query.ALWAYS;
        }
        String real = "CAST(" + column + " AS REAL)";
        if (!down) {
            return Query.of("coalesce(" + real + " <= ?, 1)", List.of(value + margin));
        }
        // What is no number sorts after all numbers, whatever it is cast to. SQLite alone lets spaces stand around one.
        String mayBeNoNumber = "%1$s <> %2$s OR +%1$s < '-' OR substr(%1$s, -1) < '.'".formatted(column, real);
        return Query.of("(" + real + " >= ? OR " + mayBeNoNumber + ")", List.of(value - margin));
    }

    private static Query ofTimes(String column, String bound, boolean down) {
        if (!bound.matches("(?s)[1-8]\\d{3}-\\d\\d-\\d\\d.*")) {
            return Query.ALWAYS;
        }
        LocalDate day = LocalDate.parse(bound.substring(0, DATE_LENGTH));
        // The plus keeps SQLite from choosing an index by this.
        if (down) {
            return Query.of(
                    "+" + column + " >= ?", List.of(day.minusDays(MARGIN_DAYS).toString()));
        }
        return Query.of(
                "coalesce(" + column + " < ?, 1)",
                List.of(day.plusDays(MARGIN_DAYS).toString()));
    }
}
