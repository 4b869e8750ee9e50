package io.modelstore.connection.internal.sqlite.function;

import java.math.BigDecimal;
import org.springframework.util.StringUtils;

/**
 * The sort key of a decimal: eleven digits for its sign and the place of its first digit, then its digits without the
 * zeros at either end. So 12.50 is {@code 70000000002125}. In a negative number the place counts down and the digits
 * are letters in reverse. Text that is no number sorts last.
 */
final class DecimalKey {

    private static final long POSITIVE = 70_000_000_000L;
    private static final long NEGATIVE = 30_000_000_000L;
    private static final String ZERO = "5";
    private static final String NO_NUMBER = "~";
    /** Follows every letter, which puts -1.2 after -1.25. */
    private static final String END_OF_NEGATIVE = "z";

    /** It never computes with floating point, in which versions of SQLite differ. A $ stands for the column. */
    private static final String SQL = sql();

    private DecimalKey() {}

    static String ofText(String text) {
        BigDecimal value;
        try {
            value = new BigDecimal(text);
        } catch (NumberFormatException e) {
            return NO_NUMBER + text;
        }
        if (value.signum() == 0) {
            return ZERO;
        }
        long place = (long) value.precision() - value.scale();
        String digits =
                StringUtils.trimTrailingCharacter(value.unscaledValue().abs().toString(), '0');
        if (value.signum() > 0) {
            return (POSITIVE + place) + digits;
        }
        StringBuilder key = new StringBuilder().append(NEGATIVE - place);
        digits.chars().forEach(digit -> key.append(letterFor(digit)));
        return key.append(END_OF_NEGATIVE).toString();
    }

    static String ofColumn(String column) {
        return SQL.replace("$", column);
    }

    private static char letterFor(int digit) {
        return (char) ('a' + '9' - digit);
    }

    private static String sql() {
        // Most values are plain digits from 1 up, and take few steps.
        String isPlain = "$ GLOB '[1-9]*' AND $ NOT GLOB '*[^0-9.]*' AND $ NOT GLOB '*.*.*'";
        String plain = "(" + (POSITIVE - 1) + " + instr($ || '.', '.')) || rtrim(replace($, '.', ''), '0')";

        String isNoNumber = "$ GLOB '*[^0-9.eE+-]*' OR $ GLOB '*[^eE][+-]*' OR $ GLOB '*[.eE]*.*'"
                + " OR $ GLOB '*[eE]*[eE]*' OR $ GLOB '*[eE+-]' OR ltrim($, '+-.') NOT GLOB '[0-9]*'";
        String isZero = "ltrim($, '+-0.') NOT GLOB '[1-9]*'";

        // Both lengths include the exponent's text, which so cancels out.
        String fromFirstDigit = "length(ltrim(replace($, '.', ''), '+-0'))";
        String afterPoint = "length(ltrim(ltrim($, '+-0123456789'), '.'))";
        String exponent = "CAST(substr(ltrim($, '+-.0123456789'), 2) AS INTEGER)";
        String place = "(" + fromFirstDigit + " - " + afterPoint + " + " + exponent + ")";
        String digits = "trim(replace(substr($, 1, instr(upper($) || 'E', 'E') - 1), '.', ''), '+-0')";
        String letters = digits;
        for (char digit = '0'; digit <= '9'; digit++) {
            letters = "replace(" + letters + ", '" + digit + "', '" + letterFor(digit) + "')";
        }

        return "CASE WHEN typeof($) IN ('null', 'blob') THEN $"
                + (" WHEN " + isPlain + " THEN " + plain)
                + (" WHEN " + isNoNumber + " THEN '" + NO_NUMBER + "' || $")
                + (" WHEN " + isZero + " THEN '" + ZERO + "'")
                + (" WHEN $ GLOB '-*' THEN printf('%d', " + NEGATIVE + " - " + place + ") || " + letters)
                + (" || '" + END_OF_NEGATIVE + "'")
                + (" ELSE printf('%d', " + POSITIVE + " + " + place + ") || " + digits + " END");
    }
}
