package io.modelstore.transfer.internal.text;

/** Reads the commonest numbers in one pass over their text. All others are left to {@link NumberText}. */
public final class ShortNumbers {

    /** What {@link #whole} gives for a text that it does not read. */
    public static final long NONE = Long.MIN_VALUE;

    private ShortNumbers() {}

    /** An integer as Java prints it, short enough for a double too. It means the same under each decimal mark. */
    public static long whole(String text) {
        int length = text.length();
        if (length == 0 || length > NumberText.DIGITS_IN_ANY_DOUBLE) {
            return NONE;
        }
        int start = text.charAt(0) == '-' ? 1 : 0;
        if (start == length || (length > 1 && text.charAt(start) == '0')) {
            return NONE;
        }
        long value = 0;
        for (int i = start; i < length; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return NONE;
            }
            value = 10 * value + digit;
        }
        return start == 0 ? value : -value;
    }

    /** The same as {@link Double#parseDouble}, for what {@link NumberText#plain} gave. */
    public static double real(String plain) {
        if (plain.length() > NumberText.DIGITS_IN_ANY_DOUBLE) {
            return Double.parseDouble(plain);
        }
        boolean negative = plain.charAt(0) == '-';
        boolean inFraction = false;
        long digits = 0;
        long scale = 1;
        for (int i = negative ? 1 : 0; i < plain.length(); i++) {
            char c = plain.charAt(i);
            if (c == '.') {
                inFraction = true;
            } else if (c >= '0' && c <= '9') {
                digits = 10 * digits + (c - '0');
                scale *= inFraction ? 10 : 1;
            } else {
                return Double.parseDouble(plain);
            }
        }
        // A double holds both exactly, so the one rounding of the division gives the nearest double.
        double value = (double) digits / scale;
        return negative ? -value : value;
    }
}
