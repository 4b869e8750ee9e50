package io.modelstore.schema.internal.postgres;

import java.util.function.IntPredicate;

/** Spells out sets of characters for PostgreSQL's regular expressions, whose own classes depend on the locale. */
public final class CharacterClass {

    private CharacterClass() {}

    /** A bracket expression for the code points that pass the test. */
    public static String of(IntPredicate test) {
        StringBuilder ranges = new StringBuilder();
        int first = -1;
        for (int character = 1; character <= Character.MAX_CODE_POINT + 1; character++) {
            boolean inside = character <= Character.MAX_CODE_POINT && test.test(character);
            if (inside && first < 0) {
                first = character;
            } else if (!inside && first >= 0) {
                ranges.append(escape(first));
                if (character - 1 > first) {
                    ranges.append('-').append(escape(character - 1));
                }
                first = -1;
            }
        }
        // PostgreSQL has no empty class, and no text has a NUL.
        return "[" + (ranges.isEmpty() ? escape(0) : ranges) + "]";
    }

    /** One character, with no meaning of its own. */
    public static String escape(int character) {
        return Character.isBmpCodePoint(character) ? "\\u%04x".formatted(character) : "\\U%08x".formatted(character);
    }
}
