package io.modelstore.connection.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What {@code IgnoreCase} means, on every engine. */
public final class LetterCase {

    /** No script beyond this has upper and lower case. */
    private static final int LAST_CASED = 0x1FFFF;

    private LetterCase() {}

    /** Through upper case, so that ß meets ss; a final sigma counts as any other. */
    public static String fold(String text) {
        return text.toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .replace('ς', 'σ');
    }

    /**
     * The characters whose folded form starts with a code point, in order. Most have only themselves, and no entry. It
     * takes a while to work out, so keep it.
     */
    public static Map<Integer, List<Integer>> byFoldedStart() {
        Map<Integer, List<Integer>> letters = new HashMap<>();
        for (int codePoint = 0; codePoint <= LAST_CASED; codePoint++) {
            if (!hasCase(codePoint)) {
                continue;
            }
            String character = Character.toString(codePoint);
            String folded = fold(character);
            if (!folded.equals(character)) {
                letters.computeIfAbsent(folded.codePointAt(0), first -> new ArrayList<>(List.of(first)))
                        .add(codePoint);
            }
        }
        letters.values().forEach(Collections::sort);
        return letters;
    }

    private static boolean hasCase(int codePoint) {
        return Character.isLowerCase(codePoint) || Character.isUpperCase(codePoint) || Character.isTitleCase(codePoint);
    }
}
