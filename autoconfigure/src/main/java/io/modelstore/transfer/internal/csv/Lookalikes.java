package io.modelstore.transfer.internal.csv;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells versions, lists and colours from the numbers that they look like. It sees those cells of a column that have a
 * point or a comma. In a column of real numbers, one of the first usually ends the suspicion and with it the work.
 */
final class Lookalikes {

    private static final Pattern VERSION_NAME =
            Pattern.compile("(?i).*version.*|(.*[\\W_])?(ver|release|rev|revision)");

    /** A column with more different whole parts than this holds measurements. */
    private static final int MOST_FIRST_PARTS = 200;

    private static final int MOST_IN_A_COLOUR = 255;
    private static final int LONGEST = 64;

    /** For each first part of a pair such as 1.10, the second parts that it came with. */
    private final Map<Integer, BitSet> pairs = new HashMap<>();

    private boolean allPairs = true;
    private boolean allColours = true;
    private boolean allRising = true;
    private long cells;

    void see(String text) {
        if (!allPairs && !allColours && !allRising) {
            return;
        }
        cells++;
        int[] parts = partsOf(text);
        allColours &= parts.length >= 3 && isColour(parts);
        allRising &= parts.length >= 2 && text.indexOf('.') < 0 && isRising(parts);
        allPairs &= parts.length == 2 && parts[1] < 1000 && pairs.size() <= MOST_FIRST_PARTS;
        if (allPairs) {
            pairs.computeIfAbsent(parts[0], first -> new BitSet()).set(parts[1]);
        }
    }

    /** The integers between marks of one kind. None if any has a sign or a leading zero, as only numbers do. */
    private static int[] partsOf(String text) {
        char mark = text.indexOf('.') >= 0 ? '.' : ',';
        int count = 1;
        for (int i = text.indexOf(mark); i >= 0; i = text.indexOf(mark, i + 1)) {
            count++;
        }
        int[] parts = new int[text.length() > LONGEST ? 0 : count];
        int start = 0;
        for (int i = 0; i < parts.length; i++) {
            int end = i == parts.length - 1 ? text.length() : text.indexOf(mark, start);
            parts[i] = smallInteger(text, start, end);
            if (parts[i] < 0) {
                return new int[0];
            }
            start = end + 1;
        }
        return parts;
    }

    private static int smallInteger(String text, int start, int end) {
        int length = end - start;
        if (length == 0 || length > 4 || (length > 1 && text.charAt(start) == '0')) {
            return -1;
        }
        int value = 0;
        for (int i = start; i < end; i++) {
            int digit = text.charAt(i) - '0';
            if (digit < 0 || digit > 9) {
                return -1;
            }
            value = 10 * value + digit;
        }
        return value;
    }

    private static boolean isColour(int[] parts) {
        for (int part : parts) {
            if (part > MOST_IN_A_COLOUR) {
                return false;
            }
        }
        return true;
    }

    /** Like the rooms 101,102,105. */
    private static boolean isRising(int[] parts) {
        for (int i = 1; i < parts.length; i++) {
            if (parts[i] <= parts[i - 1]) {
                return false;
            }
        }
        return parts[0] >= 100 && parts[parts.length - 1] < 1000;
    }

    /** What the cells may be other than numbers, or null if nothing speaks for that. */
    @Nullable
    String suspicion(String column) {
        if (cells > 0 && allColours) {
            return "colours or lists";
        }
        if (cells > 1 && allRising) {
            return "lists";
        }
        boolean named = VERSION_NAME.matcher(column).matches();
        if (allPairs && pairs.values().stream().anyMatch(seconds -> losesAZero(seconds, named))) {
            return "versions or lists, in which a last zero counts";
        }
        return null;
    }

    /** Whether 1.10 stands beside 1.1, with which it would merge, or beside 1.9, which it follows. */
    private static boolean losesAZero(BitSet seconds, boolean namedVersion) {
        return seconds.stream()
                .filter(second -> second > 0 && second % 10 == 0)
                .anyMatch(second -> namedVersion
                        || seconds.get(second / 10)
                        || (second % 100 == 0 && seconds.get(second / 100))
                        || (second == 10 && seconds.get(9)));
    }
}
