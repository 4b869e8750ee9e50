package io.modelstore.connection.internal.text;

import java.lang.Character.UnicodeScript;
import java.text.Normalizer;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Brings stored text and queries into one form, for a tokenizer that splits at whatever is no letter, digit or mark. It
 * knows no database. Indexes hold its results, so a change to these rules needs a change to their definition too.
 */
public final class SearchFolding {

    /** A word that stands for punctuation between two characters, which would otherwise read as one word. */
    public static final String GAP = "\uE000";

    public static final int BREVE = 0x306;
    private static final int KANA_VOICED = 0x3099;
    private static final int KANA_SEMI_VOICED = 0x309A;
    private static final int KANA_LONG_VOWEL = 0x30FC;

    /** The soft hyphen, the Arabic tatweel and the joiners, which only shape the word they stand in. */
    public static final Set<Integer> SHAPING = Set.of(0xAD, 0x640, 0x200C, 0x200D, 0x2060);

    /** Letters that Unicode does not take apart, as people type them on a keyboard that lacks them. */
    public static final Map<Character, String> PLAIN_LETTERS = Map.ofEntries(
            Map.entry('æ', "ae"),
            Map.entry('œ', "oe"),
            Map.entry('þ', "th"),
            Map.entry('ø', "o"),
            Map.entry('ł', "l"),
            Map.entry('đ', "d"),
            Map.entry('ð', "d"),
            Map.entry('ħ', "h"),
            Map.entry('ŧ', "t"),
            Map.entry('ŋ', "n"),
            Map.entry('ǥ', "g"),
            Map.entry('ƶ', "z"),
            Map.entry('ɨ', "i"),
            Map.entry('ʉ', "u"),
            Map.entry('ɓ', "b"),
            Map.entry('ɗ', "d"),
            Map.entry('ƙ', "k"));

    /** Scripts whose marks are accents. Those of other scripts are vowels, and tell words apart. */
    private static final Set<UnicodeScript> ACCENTS =
            EnumSet.of(UnicodeScript.INHERITED, UnicodeScript.HEBREW, UnicodeScript.ARABIC);

    /** Scripts in which spaces do not mark off words. */
    private static final Set<UnicodeScript> UNSPACED = EnumSet.of(
            UnicodeScript.HAN,
            UnicodeScript.HIRAGANA,
            UnicodeScript.KATAKANA,
            UnicodeScript.HANGUL,
            UnicodeScript.BOPOMOFO,
            UnicodeScript.THAI,
            UnicodeScript.LAO,
            UnicodeScript.KHMER,
            UnicodeScript.MYANMAR);

    private SearchFolding() {}

    /**
     * The text in lower case and without accents. Each character of a script without spaces becomes a word of its own,
     * so that a phrase finds any run of them. ASCII text keeps its words, so an index may take it as it is.
     */
    public static String fold(String text) {
        // Through upper case, so that ß meets ss.
        String caseless = withoutAccents(text)
                .toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .replace('ς', 'σ');
        StringBuilder plain = new StringBuilder(caseless.length());
        for (int i = 0; i < caseless.length(); i++) {
            char letter = caseless.charAt(i);
            if (letter >= 0x80 && PLAIN_LETTERS.containsKey(letter)) {
                plain.append(PLAIN_LETTERS.get(letter));
            } else {
                plain.append(letter);
            }
        }
        return split(Normalizer.normalize(plain, Normalizer.Form.NFC));
    }

    private static String withoutAccents(String text) {
        StringBuilder kept = new StringBuilder(text.length());
        int previous = ' ';
        for (int character : decomposed(text).codePoints().toArray()) {
            if (character < 0x80 || !(SHAPING.contains(character) || isAccent(character, previous))) {
                kept.appendCodePoint(character);
            }
            previous = character;
        }
        return kept.toString();
    }

    /** Also undoes ligatures and wide forms. Symbols are spared, or the ™ after a name would join it as "TM". */
    private static String decomposed(String text) {
        StringBuilder parts = new StringBuilder(text.length());
        text.codePoints().forEach(character -> {
            if (character < 0x80 || !isInWord(character)) {
                parts.appendCodePoint(character);
            } else {
                parts.append(Normalizer.normalize(Character.toString(character), Normalizer.Form.NFKD));
            }
        });
        return parts.toString();
    }

    public static boolean isAccent(int character, int previous) {
        if (!isMark(character) || character == KANA_VOICED || character == KANA_SEMI_VOICED) {
            return false;
        }
        // й is a letter of its own, which nobody types as и.
        if (character == BREVE && UnicodeScript.of(previous) == UnicodeScript.CYRILLIC) {
            return false;
        }
        return ACCENTS.contains(UnicodeScript.of(character));
    }

    private static String split(String text) {
        StringBuilder words = new StringBuilder(text.length());
        boolean afterUnspaced = false;
        boolean afterBreak = false;
        for (int character : text.codePoints().toArray()) {
            if (!isInWord(character)) {
                words.append(separator(character));
                afterBreak = true;
            } else if (isMark(character)) {
                words.appendCodePoint(character);
            } else {
                boolean unspaced = isUnspaced(character);
                if (unspaced && afterUnspaced && afterBreak) {
                    words.append(GAP);
                }
                if (unspaced || afterUnspaced) {
                    words.append(' ');
                }
                words.appendCodePoint(character);
                afterUnspaced = unspaced;
                afterBreak = false;
            }
        }
        return words.toString();
    }

    /** A tokenizer may take a symbol that is newer than itself, such as an emoji, for a part of the word beside it. */
    private static String separator(int character) {
        return switch (Character.getType(character)) {
            case Character.OTHER_SYMBOL, Character.CURRENCY_SYMBOL, Character.UNASSIGNED ->
                " " + Character.toString(character) + " ";
            default -> " ";
        };
    }

    public static boolean isUnspaced(int character) {
        return character == KANA_LONG_VOWEL
                || (character >= 0x80
                        && !Character.isDigit(character)
                        && UNSPACED.contains(UnicodeScript.of(character)));
    }

    public static boolean isInWord(int character) {
        return switch (Character.getType(character)) {
            // A lone surrogate stays, to be refused as it is everywhere else.
            case Character.LETTER_NUMBER, Character.OTHER_NUMBER, Character.PRIVATE_USE, Character.SURROGATE -> true;
            default -> Character.isLetterOrDigit(character) || isMark(character);
        };
    }

    public static boolean isMark(int character) {
        return switch (Character.getType(character)) {
            case Character.NON_SPACING_MARK, Character.COMBINING_SPACING_MARK, Character.ENCLOSING_MARK -> true;
            default -> false;
        };
    }
}
