package io.modelstore.connection.internal.sqlite.function;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.connection.internal.text.LetterCase;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The texts that {@link TextFunctions#fold} turns into a given one, in the order of their UTF-8 bytes. They double with
 * each letter, so they are never listed: a search of an index asks for the next one from each key that it meets.
 */
public final class Spellings {

    /** The characters whose folded form starts with a code point, in order. Most have only themselves, and no entry. */
    private static final Map<Integer, List<Letter>> LETTERS = lettersByFoldedStart();

    /** One character. Its folded form may be longer, as that of ß is. */
    private static final class Letter {

        final int codePoint;
        final byte[] bytes;
        final String folded;

        Letter(int codePoint, String folded) {
            this.codePoint = codePoint;
            this.bytes = Character.toString(codePoint).getBytes(UTF_8);
            this.folded = folded;
        }

        static Letter unchanged(int codePoint) {
            return new Letter(codePoint, Character.toString(codePoint));
        }

        /** Zero if the key goes on with this letter, and positive if the letter sorts after what it goes on with. */
        int compareTo(byte[] key, int offset) {
            int end = Math.min(key.length, offset + bytes.length);
            return Arrays.compareUnsigned(bytes, 0, bytes.length, key, offset, end);
        }
    }

    private final String folded;
    /** Whether the text is only a start, so that the last letter may reach beyond it as ß does beyond s. */
    private final boolean start;

    private Spellings(String text, boolean start) {
        this.folded = TextFunctions.fold(text);
        this.start = start;
    }

    public static Spellings of(String text) {
        return new Spellings(text, /* start= */ false);
    }

    /** The shortest starts of all texts that start with this one in some case. */
    public static Spellings ofStart(String text) {
        return new Spellings(text, /* start= */ true);
    }

    private static Map<Integer, List<Letter>> lettersByFoldedStart() {
        Map<Integer, List<Letter>> letters = new HashMap<>();
        LetterCase.byFoldedStart()
                .forEach((first, characters) -> letters.put(
                        first,
                        characters.stream()
                                .map(each -> new Letter(each, LetterCase.fold(Character.toString(each))))
                                .toList()));
        return letters;
    }

    public String first() {
        return completed(new StringBuilder(), 0);
    }

    /** The first spelling that does not sort before the key, or a start that the key has; null if there is none. */
    public @Nullable String from(byte[] key) {
        StringBuilder shared = new StringBuilder();
        // The last place at which a spelling could leave the key for a later letter.
        Letter branch = null;
        int sharedAtBranch = 0;
        int positionAtBranch = 0;
        int position = 0;
        int offset = 0;
        while (position < folded.length()) {
            Letter same = null;
            for (Letter letter : lettersAt(position)) {
                int order = fits(letter, position) ? letter.compareTo(key, offset) : -1;
                if (order == 0) {
                    same = letter;
                } else if (order > 0) {
                    branch = letter;
                    sharedAtBranch = shared.length();
                    positionAtBranch = position;
                    break;
                }
            }
            if (same == null) {
                break;
            }
            shared.appendCodePoint(same.codePoint);
            position += same.folded.length();
            offset += same.bytes.length;
        }
        if (position >= folded.length() && (start || offset == key.length)) {
            return shared.toString();
        }
        if (branch == null) {
            return null;
        }
        shared.setLength(sharedAtBranch);
        return completed(shared.appendCodePoint(branch.codePoint), positionAtBranch + branch.folded.length());
    }

    /** Adds the earliest letters for the rest of the text. */
    private String completed(StringBuilder spelling, int from) {
        int position = from;
        while (position < folded.length()) {
            for (Letter letter : lettersAt(position)) {
                if (fits(letter, position)) {
                    spelling.appendCodePoint(letter.codePoint);
                    position += letter.folded.length();
                    break;
                }
            }
        }
        return spelling.toString();
    }

    /** The character at the position is among them, so one always fits. */
    private List<Letter> lettersAt(int position) {
        int codePoint = folded.codePointAt(position);
        List<Letter> letters = LETTERS.get(codePoint);
        return letters != null ? letters : List.of(Letter.unchanged(codePoint));
    }

    private boolean fits(Letter letter, int position) {
        int length = letter.folded.length();
        if (start) {
            length = Math.min(length, folded.length() - position);
        }
        return folded.regionMatches(position, letter.folded, 0, length);
    }
}
