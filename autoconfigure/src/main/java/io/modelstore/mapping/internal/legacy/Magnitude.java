package io.modelstore.mapping.internal.legacy;

import io.modelstore.NumericTime.Unit;
import io.modelstore.internal.value.TimeScale;
import org.jspecify.annotations.Nullable;

/** What the size of a number says of the unit in which it counts time. */
enum Magnitude {
    /** The years 763 to 3501. */
    JULIAN_DAYS,
    /** 1973 to 2286, and as far before 1970. */
    SECONDS,
    /** 1973 to past 9999, and as far before 1970. */
    MILLISECONDS,
    /** Perhaps microseconds or nanoseconds. */
    TOO_LARGE,
    /** Such as zero, which is a time in any unit. */
    UNCLEAR;

    static Magnitude of(Number number) {
        double value = number.doubleValue();
        double size = Math.abs(value);
        if (value >= 2e6 && value < 3e6) {
            return JULIAN_DAYS;
        }
        if (size >= 1e8 && size < 1e10) {
            return SECONDS;
        }
        if (size >= 3e14) {
            return TOO_LARGE;
        }
        return size >= 1e11 ? MILLISECONDS : UNCLEAR;
    }

    @Nullable
    Unit unit() {
        return switch (this) {
            case JULIAN_DAYS -> Unit.JULIAN_DAYS;
            case SECONDS -> Unit.SECONDS;
            case MILLISECONDS -> Unit.MILLISECONDS;
            case TOO_LARGE, UNCLEAR -> null;
        };
    }

    /** Whether a number of this size may stand in a column whose scale was inferred. */
    boolean fits(TimeScale scale) {
        return switch (this) {
            case JULIAN_DAYS -> scale == TimeScale.JULIAN_DAYS;
            case SECONDS -> scale == TimeScale.SECONDS || scale == TimeScale.FRACTIONAL_SECONDS;
            case MILLISECONDS -> scale == TimeScale.MILLISECONDS;
            case TOO_LARGE -> false;
            case UNCLEAR -> true;
        };
    }
}
