package io.modelstore.transfer.internal.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites other spellings of a cell into the usual one. It is for cells whose type is known. */
public final class Spellings {

    private static final char FIRST_FULL_WIDTH = '！';
    private static final char LAST_FULL_WIDTH = '～';

    private static final Pattern LEDGER_NEGATIVE = Pattern.compile("\\((\\d[^()]*)\\)|(\\d.*)-");
    private static final Pattern EAST_ASIAN_DATE =
            Pattern.compile("^(\\d{4})[年년]\\h*(\\d\\d?)[月월]\\h*(\\d\\d?)[日일]\\h*");
    private static final Pattern COMPACT_DATE = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)(?=$|T)");
    private static final Pattern COMPACT_TIME = Pattern.compile("(?<=\\dT)(\\d\\d)(\\d\\d)(\\d\\d)");

    private Spellings() {}

    /** Ledgers write a negative number in brackets, or with the minus after it. */
    public static String ofNumber(String cell) {
        String text = narrow(cell);
        if (!text.endsWith(")") && !text.endsWith("-")) {
            return text;
        }
        Matcher negative = LEDGER_NEGATIVE.matcher(text);
        return negative.matches() ? negative.replaceFirst("-$1$2") : text;
    }

    static String ofDate(String cell) {
        String text = EAST_ASIAN_DATE.matcher(narrow(cell)).replaceFirst("$1-$2-$3 ");
        text = COMPACT_DATE.matcher(text).replaceFirst("$1-$2-$3");
        return COMPACT_TIME.matcher(text).replaceFirst("$1:$2:$3").strip();
    }

    /** Turns full-width characters into ASCII. Unicode's own folding would also make 102 of 10². */
    private static String narrow(String text) {
        char[] characters = text.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            if (characters[i] >= FIRST_FULL_WIDTH && characters[i] <= LAST_FULL_WIDTH) {
                characters[i] = (char) (characters[i] - FIRST_FULL_WIDTH + '!');
            }
        }
        return new String(characters);
    }
}
