package io.modelstore.transfer.internal.source;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Tells whether words that were read as Windows-1252 are those of a Western language. Almost any bytes can be read so,
 * but other encodings then give letters and signs in places where no such language has them.
 */
final class WesternText {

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
            "\\p{L}[£¥±¹³¼½¾¿¡¢§÷‚„†‹›]+\\p{L}|\\p{Ll}{2}[£¥¹¾¿±‚]|\\p{L}[a-ln-z]³|(?<![\\p{L}\\d])[£¥³¹¾]\\p{Ll}{2}",
            "\\p{Ll}[ºª]\\p{Ll}|[a-z][À-ÖØ-ÞŠŒŽŸ]|(?<!\\p{L})Ÿ|œ[^uidst\\P{L}]",
            // Consonants that land on vowels: č on è, ř on ø, ć on æ, ň on ò. Then ě and ů, and Hungarian ő.
            "[aeáí]è|è[aeiouáíý]|È[aeiouáílt]|[aeiouáíùì]ø|[øØ][íáìé]|[aeiouê]æ|[aeiou]ò(?!\\p{L})|[ìù]\\p{L}",
            "[áéí]\\p{L}*(õ(?!e)|û)|(õ(?!e)|û)\\p{L}*[áí]|\\p{L}õ(?!\\p{L})|ê(?!\\p{L})(?<=[ijk]ê)",
            // Turkish, Romanian and Baltic letters land on those of Icelandic, which uses them elsewhere in a word.
            "(?<!\\p{L})[ðÐ]\\p{Ll}|Ý[a-z]|[aeiouýüöã]þ|þ(?![aeiouyvrjáéíóúýæö])|ý\\p{L}*ý|[a-mo-z]ý(?!\\p{L})",
            "ã[b-df-nprtvz]|ç[bcdfgjklmnprstvz]"));

    /** Two kinds of letters that no Western language mixes. A list of names may, but then has still others. */
    private record Mix(String one, String other, String excuse) {
        boolean isIn(String text) {
            return has(one, text) && has(other, text) && !has(excuse, text);
        }

        private static boolean has(String pattern, String text) {
            return Pattern.compile(pattern).matcher(text).find();
        }
    }

    private static final List<Mix> MIXES = List.of(
            // Czech
            new Mix("[øì]", "[ýšž]", "[åæðñçäöàã]"),
            // Hungarian
            new Mix("õ(?!e)|û", "[áíó]", "[äãçàèñ]"),
            // Romanian, whose ă would be a Portuguese ã
            new Mix("ã(?![oe])", "î|[dtuz]ã", "[áéíóõç]|ão"),
            // Romanian, Turkish and Baltic
            new Mix("[ðþý]|º\\p{Ll}", "[ëàûâîçüã]", "[áóíéå]"));

    /** Real files have slips and foreign names, so one word in so many may be odd. */
    private static final int WORDS_FOR_AN_ODD_ONE = 8;

    private WesternText() {}

    static boolean isLikely(List<String> words) {
        String text = String.join(" ", words);
        if (MIXES.stream().anyMatch(mix -> mix.isIn(text))) {
            return false;
        }
        long odd = words.stream().filter(word -> ODD.matcher(word).find()).count();
        return odd * WORDS_FOR_AN_ODD_ONE <= words.size();
    }
}
