package io.modelstore.console.internal.chart;

/** Fits text into an SVG, which neither wraps nor cuts it. Widths are estimates, in ordinary small letters. */
public final class Labels {

    /** Ideographs and emoji start here. */
    private static final int FIRST_WIDE_LETTER = 0x2E80;

    private Labels() {}

    /** On one line, and ending in an ellipsis if there is not room for all. */
    public static String cut(String label, int room) {
        StringBuilder kept = new StringBuilder();
        double used = 0;
        for (int letter : label.replaceAll("\\s+", " ").codePoints().toArray()) {
            used += widthOf(letter);
            if (used > room) {
                return kept + "…";
            }
            kept.appendCodePoint(letter);
        }
        return kept.toString();
    }

    public static double widthOf(String label) {
        return label.codePoints().mapToDouble(Labels::widthOf).sum();
    }

    private static double widthOf(int letter) {
        if (letter >= FIRST_WIDE_LETTER) {
            return 2;
        }
        if ("MWmw@%".indexOf(letter) >= 0) {
            return 1.7;
        }
        return Character.isUpperCase(letter) || Character.isDigit(letter) ? 1.2 : 1;
    }
}
