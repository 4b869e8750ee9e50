package io.modelstore.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Helps with a misspelt name. */
public final class Suggestions {

    private Suggestions() {}

    /** A sentence that offers the nearest of the known names, if one is near, and lists them all. */
    public static String forName(String wrong, Collection<String> known) {
        String all = "Use one of: " + String.join(", ", known) + ".";
        return nearest(wrong, known)
                .map(name -> "Did you mean '" + name + "'? " + all)
                .orElse(all);
    }

    /** The nearest of the known names, if one is near. */
    public static Optional<String> nearest(String wrong, Collection<String> known) {
        return known.stream()
                .min(Comparator.comparingInt(name -> distance(wrong, name)))
                .filter(name -> distance(wrong, name) <= Math.max(2, wrong.length() / 3));
    }

    /** How many letters must be added, removed or replaced to turn one name into the other, whatever their case. */
    public static int distance(String left, String right) {
        String a = left.toLowerCase(Locale.ROOT);
        String b = right.toLowerCase(Locale.ROOT);
        int[] previous = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int[] current = new int[b.length() + 1];
            current[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int cost = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
                int replace = previous[j - 1] + cost;
                current[j] = Math.min(replace, Math.min(previous[j], current[j - 1]) + 1);
            }
            previous = current;
        }
        return previous[b.length()];
    }
}
