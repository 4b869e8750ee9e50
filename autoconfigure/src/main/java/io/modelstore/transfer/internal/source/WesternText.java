package io.modelstore.transfer.internal.source;

import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells whether words that were read as Windows-1252 are those of a Western language. Almost any bytes can be read so,
 * but other encodings then give letters and signs in places where no such language has them.
 */
final class WesternText {

    static final Charset CHARSET = Charset.forName("windows-1252");

    private static final String HIGH = "[^\\x00-\\x7f]";

    /** A letter or sign beyond ASCII, but no quotation mark, dash or space. */
    private static final String MARKED = "[^\\x00-\\x7f\\u00a0«»“”„‘’–—…•·€]";

    private static final String RARE_SIGN = "[¤¦¨¬¯¸¶‡ˆ‰˜ƒ]";

    private static final Pattern ODD = Pattern.compile(String.join(
            "|",
            "\\ufffd",
            // Other scripts: Cyrillic, Greek, Hebrew, Arabic, Thai, Chinese, Japanese, Korean.
            "(" + MARKED + ")(?!\\1)" + MARKED + "{3}",
            "(?<![A-Za-z]|" + HIGH + ")(?=" + HIGH + "*" + MARKED + "{2})(?!(?<first>.)\\k<first>{2})" + HIGH
                    + "{3,}+(?![A-Za-z])",
            RARE_SIGN + "(\\p{L}|" + HIGH + ")|(\\p{L}|" + HIGH + ")" + RARE_SIGN,
            "[‚‹›†]" + HIGH + "|" + HIGH + "[‚‹†]",
            // Central European letters that land on signs, such as ł on ³. DOS and the old Mac do the same to é and ä.
            "\\p{L}[£¥±¹³¼½¾¿¡¢§÷‚„†‹›]+\\p{L}|\\p{Ll}{2}[£¥¾¿±‚]|(?<![\\p{L}\\d])[£¥³¹¾]\\p{Ll}{2}",
            "\\p{Ll}[ºª]\\p{Ll}(?<!nºs)|[a-z][À-ÖØ-ÞŠŒŽŸ]|(?<!\\p{L})Ÿ|œ[^uidst\\P{L}]",
            // Consonants that land on vowels: č on è, ř on ø, ć on æ. These tell even in a list of names from all over.
            "[aeáí]è|è[oáíý]|È[aeouáílt]|[áíùì]ø|[øØ][íáìé]|[aeiouê]æ(?!r)",
            // Turkish and Baltic letters land on those of Icelandic, which starts no word so.
            "(?<!\\p{L})[ðÐ]\\p{Ll}|Ý[bçdhklnsz]"));

    /** A list of a language's own letters, such as "äöüß", which test data often has. */
    private static final Pattern ALPHABET = Pattern.compile(
            "(?!.*(.).*\\1)(?iu)[a-z]*([äöüßõ]+|[åäöæøéè]+|[àèéìòù]+|[áéíóúñü]+|[àâçéèêù]+|[áéíóúýþæðö]{8,})");

    /** Real files have slips and foreign names, so one word in so many may be odd. */
    private static final int WORDS_FOR_AN_ODD_ONE = 8;

    private WesternText() {}

    static boolean isLikely(LegacyWords file) {
        List<String> words = file.readAs(CHARSET);
        long odd = words.stream().filter(WesternText::isOdd).count();
        return odd * WORDS_FOR_AN_ODD_ONE <= words.size() && !OtherLatin.isLikely(file);
    }

    private static boolean isOdd(String word) {
        return ODD.matcher(word).find() && !isAlphabet(word);
    }

    private static boolean isAlphabet(String word) {
        long beyondAscii = word.chars().filter(c -> c > 0x7f).count();
        return beyondAscii > 2 && ALPHABET.matcher(word).matches();
    }
}
