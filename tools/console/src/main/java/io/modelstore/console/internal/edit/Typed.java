package io.modelstore.console.internal.edit;

import java.util.regex.Pattern;

/** A value as a person typed it, or as an address spells it. Its column decides whether it is a number or JSON. */
public record Typed(String text) {

    private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9]\\d{0,18})");
    private static final Pattern REAL = Pattern.compile("-?(0|[1-9]\\d{0,14})\\.\\d{1,17}(E-?\\d{1,3})?");

    /** For a column without a type: a number if it is spelled just as one would be, so that 007 stays text. */
    Object numberOrText() {
        try {
            if (WHOLE.matcher(text).matches()) {
                return Long.valueOf(text);
            }
            return REAL.matcher(text).matches() ? Double.valueOf(text) : text;
        } catch (NumberFormatException tooLarge) {
            return text;
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
