package io.modelstore.transfer.internal.source;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The languages of other Latin code pages, whose letters Windows-1252 turns into Western ones: č into è, ř into ø. No
 * letter alone gives them away, so a file counts as one of theirs only if it keeps to that language's alphabet, and has
 * letters in places where their Western doubles do not stand. ISO-8859-2 and its kin need no entries: they have these
 * letters in the same places, or on signs, which {@link WesternText} finds odd.
 */
@SuppressWarnings("ImmutableEnumChecker") // A Pattern never changes.
enum OtherLatin {

    /** With Slovak. Reads as è for č, ì for ě, ò for ň, ø for ř and ù for ů. */
    CZECH(
            "windows-1250",
            "áäčďéěíľňóôřšťúůýž",
            "^př[ei]|[tv]ře[a-z]|[aeiouů]ř(?!y|e[nr]|a$)|[aeo]ň$|[aeo]č[aeiouj]|[iu]č[aeo]|č[jk]|[aeiou]čn[aioué]"
                    + "|[áíý].*[čěů]|[čěů].*[áíý]|ř[^v]*[íý]$|\\p{L}ľ\\p{L}",
            "[bdfmnptv]ě|[^iaoe]ů|ř[ei]",
            "[áíýšž]"),

    /** With Slovene, Bosnian and Serbian. Reads as è for č, æ for ć and ð for đ. */
    CROATIAN(
            "windows-1250",
            "čćđšž",
            "[aeiou]ć(?!r)|^ći|[aeo]č[aeiouj]|[iu]č[aeo]|č[jk]|[aeiou]čn[aiou]|([aeu]|[lnrstv]i)č$",
            "č[aeiou]|[aeou]č|ć[aeiou]|đ",
            "[šž]"),

    /** Reads as ¹ for ą, ê for ę, ³ for ł and ñ for ń. */
    POLISH(
            "windows-1250",
            "ąćęłńóśźż",
            "ńs[kt]|ńc|[eu]ń$|[aeiouę]ć$|ię[cdgkpsz]|[jk]ę|się|ę(d[nz]|p[noy]|cz|ks)",
            "[ęń]$|\\p{L}[ął]$",
            "[óęśż]"),

    /** Reads as õ for ő and û for ű. */
    HUNGARIAN(
            "windows-1250",
            "áéíóöőúüű",
            "ő$|[mtyz]ű(?!r)|[áéí].*ő(?!e)|[áí].*ű|(ő(?!e)|ű).*[áí]|ő(ü|z|r?z)|[ez]ő[hknlr]",
            "ő(?!e)|(?<!o)ű",
            "[áíó]"),

    /** Reads as ã for ă, º for ş and þ for ţ. */
    ROMANIAN(
            "windows-1250",
            "ăâîşţ",
            "ă[b-df-hj-lnprtuvz]|(ic|z|[ai]t|rs|[ie]an|[ou]l|[âîţ].*)ă$|[aeiouăn]ţ|^ş[it]",
            "ă$",
            "[îşţ]"),

    /** Reads as ð for ğ, ý for ı and þ for ş. */
    TURKISH(
            "windows-1254",
            "çğıöşüâîû",
            "[aeiouıöü]ş|ş(?![aeiouyvrjıö])|ı.*ı|\\p{L}{2}(?<![cs]k|ov|[nr])ı$|[^a]rı$|ları$|a[dlnrstz]{1,2}ı[klmnrz]|yı|[çü].*[ğı]|[ğış].*[çü]",
            "[ğış]",
            "[çü]"),

    /** Reads as à for ą, ë for ė, á for į, ð for š, ø for ų, û for ū and þ for ž. */
    LITHUANIAN(
            "windows-1257",
            "ąčęėįšųūž",
            "^š\\p{L}|[iu]ž|ių$|[šž].*([ąėū]|ų$)|[ąėū].*([šž]|[įų]$)|į.*[ąė]",
            "ė|[ąų]$",
            "[šž]"),

    /** Reads as â for ā, ç for ē, î for ī, ï for ļ, ò for ņ, ð for š and û for ū. */
    LATVIAN(
            "windows-1257",
            "āčēģīķļņšūž",
            "^š\\p{L}|ē[cdgjlnprstvz]|ā$|āj|āci|[^aeo]ī[bcdgjkvz]|ļū|[aeiu]ņ[aeiouā]|[šž].*[āēī]|[āēī].*[šž]",
            "[āī]",
            "[šž]");

    /** Real files have foreign names, so one word in so many may leave the alphabet. */
    private static final int WORDS_FOR_A_FOREIGN_ONE = 6;

    private static final int WORDS_FOR_A_TELLING_ONE = 30;

    private static final Pattern NO_LETTERS = Pattern.compile("[^\\p{L}\\p{M}]+");

    private final String codePage;
    private final Pattern foreignLetter;
    private final Pattern proof;
    private final Pattern hint;
    private final Pattern backing;

    /**
     * Each pattern is for a word in small letters.
     *
     * @param proof what would be no Western word
     * @param hint what may be a Western word too, but of a language that lacks the letters of {@code backing}
     */
    OtherLatin(String codePage, String alphabet, String proof, String hint, String backing) {
        this.codePage = codePage;
        this.foreignLetter = Pattern.compile("[\\p{L}&&[^a-zµ" + alphabet + "]]");
        this.proof = Pattern.compile(proof);
        this.hint = Pattern.compile(hint);
        this.backing = Pattern.compile(backing);
    }

    static boolean isLikely(LegacyWords words) {
        return Arrays.stream(values()).anyMatch(language -> language.fits(words));
    }

    private boolean fits(LegacyWords file) {
        List<String> words = file.readAs(Charset.forName(codePage)).stream()
                .flatMap(word -> NO_LETTERS.splitAsStream(word.toLowerCase(Locale.ROOT)))
                .filter(word -> word.chars().anyMatch(c -> c > 0x7f))
                .distinct()
                .toList();
        if (count(foreignLetter, words) * WORDS_FOR_A_FOREIGN_ONE > words.size()) {
            return false;
        }
        long telling = count(proof, words);
        long hints = count(hint, words);
        if (hints > 1 && count(backing, words) > 0) {
            telling = Math.max(telling, hints);
        }
        return telling > 0 && telling * WORDS_FOR_A_TELLING_ONE >= words.size();
    }

    private static long count(Pattern pattern, List<String> words) {
        return words.stream().filter(pattern.asPredicate()).count();
    }
}
