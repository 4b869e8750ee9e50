package io.modelstore.transfer.internal.source;

import java.util.regex.Pattern;

/**
 * The spellings of a number that say more than a BigDecimal keeps: the class of an untyped value, or the sign of a
 * zero. They are the store's own, and unlike what other programs write, whose {@code 1e-07} stays a Double.
 */
public final class ExactNumbers {

    private static final String LONG = "\\d{1,10}E0";
    private static final String DOUBLE = "\\d+\\.\\d+E-?\\d{1,3}";
    private static final String BIG_DECIMAL = "\\d+(\\.\\d+)?e(0|[-+]000\\d{1,9})";
    private static final Pattern EXACT =
            Pattern.compile("-0\\.0|-?(" + String.join("|", LONG, DOUBLE, BIG_DECIMAL) + ")");

    private ExactNumbers() {}

    public static boolean isExact(String number) {
        boolean maybe = number.indexOf('E') > 0 || number.indexOf('e') > 0 || number.equals("-0.0");
        return maybe && EXACT.matcher(number).matches();
    }

    /** A number as the store wrote it, with zeros before a BigDecimal's exponent to tell it from a foreign double. */
    public static String forExport(String number) {
        return number.replace("e+", "e+000").replace("e-", "e-000");
    }
}
