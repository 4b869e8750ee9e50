package io.modelstore.transfer.internal.xlsx;

import io.modelstore.transfer.internal.xlsx.SpecialCell.Kind;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a number format says about the meaning of a cell. Nothing else tells a date from a number.
 *
 * @param mask for a code, its literal text with {@link #DIGIT} in the place of each digit
 */
record CellFormat(Meaning meaning, String mask) {

    enum Meaning {
        NUMBER,
        DATE,
        TIME,
        DATE_AND_TIME,
        DURATION,
        CODE,
        JSON
    }

    static final CellFormat GENERAL = new CellFormat(Meaning.NUMBER, "");

    /** Shows text as it is, and lets an import tell the list [1] from the text "[1]". */
    static final String JSON_CODE = "General;\\-General;General;@";

    private static final char DIGIT = '\0';
    private static final int LONGEST_CODE = 255;

    /** Quoted text, an escaped character, padding, something in brackets, a word, or any other character. */
    private static final Pattern TOKEN =
            Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|general|am/pm|a/p|e[-+]|.", Pattern.CASE_INSENSITIVE);

    private static final Pattern ELAPSED = Pattern.compile("\\[(h+|m+|s+)]");

    /** The formats that a file names by number alone. Those from 27 on are East Asian and Thai. */
    static CellFormat builtIn(int id) {
        Meaning meaning = switch (id) {
            case 14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58 -> Meaning.DATE;
            case 71, 72, 73, 74, 81 -> Meaning.DATE;
            case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> Meaning.TIME;
            case 22, 77 -> Meaning.DATE_AND_TIME;
            case 46, 79 -> Meaning.DURATION;
            default -> Meaning.NUMBER;
        };
        return new CellFormat(meaning, "");
    }

    static CellFormat of(String code) {
        if (code.equals(JSON_CODE)) {
            return new CellFormat(Meaning.JSON, "");
        }
        if (code.length() > LONGEST_CODE) {
            return GENERAL;
        }
        StringBuilder symbols = new StringBuilder();
        StringBuilder mask = new StringBuilder();
        Matcher tokens = TOKEN.matcher(code);
        // The sections after the first are for negative numbers, zero and text.
        while (tokens.find() && !tokens.group().equals(";")) {
            String token = tokens.group();
            String lower = token.toLowerCase(Locale.ROOT);
            if (ELAPSED.matcher(lower).matches()) {
                return new CellFormat(Meaning.DURATION, "");
            }
            if (token.length() == 1) {
                symbols.append(lower);
                mask.append(token.replace('0', DIGIT));
            } else if (token.startsWith("\"") || token.startsWith("\\")) {
                mask.append(token.substring(1).replace("\"", ""));
            } else if (Character.isLetter(token.charAt(0)) || lower.matches("\\[[<>=].*")) {
                symbols.append('#');
            }
        }
        Meaning meaning = meaningOf(symbols.toString());
        return new CellFormat(meaning, meaning == Meaning.CODE ? mask.toString().strip() : "");
    }

    private static Meaning meaningOf(String symbols) {
        if (symbols.matches("[-+() /]*(0[-+() /]*){2,}")) {
            return Meaning.CODE;
        }
        boolean time = symbols.contains("h") || symbols.contains("s");
        boolean date = symbols.contains("y") || symbols.contains("d") || (!time && symbols.contains("m"));
        // Some programs leave a unit unquoted, as in "0.0 m". A time has no digits but those of split seconds.
        boolean hasDigits = symbols.replaceAll("s[.,]0+", "s").matches("[^0?]*[0?].*");
        if (hasDigits || !(date || time)) {
            return Meaning.NUMBER;
        }
        if (date && time) {
            return Meaning.DATE_AND_TIME;
        }
        return date ? Meaning.DATE : Meaning.TIME;
    }

    /** The cell that a number in this format is, or null if it should be a date or time and cannot be one. */
    @Nullable
    Object read(Number number, Serials calendar) {
        double serial = number.doubleValue();
        return switch (meaning) {
            case NUMBER, JSON -> number;
            case CODE -> code(number);
            case DURATION -> special(Kind.DURATION, Serials.duration(serial));
            case DATE, TIME, DATE_AND_TIME ->
                special(Kind.TIME, calendar.text(serial, meaning != Meaning.TIME, meaning != Meaning.DATE));
        };
    }

    private static @Nullable SpecialCell special(Kind kind, @Nullable String text) {
        return text == null ? null : new SpecialCell(kind, text);
    }

    /** Fills the mask from the right. Its first place takes all the digits that are left. */
    private Object code(Number number) {
        if (!(Cells.narrowest(number) instanceof Long whole) || whole < 0) {
            return number;
        }
        StringBuilder shown = new StringBuilder(mask);
        int first = mask.indexOf(DIGIT);
        long rest = whole;
        for (int i = mask.length() - 1; i > first; i--) {
            if (mask.charAt(i) == DIGIT) {
                shown.setCharAt(i, Character.forDigit((int) (rest % 10), 10));
                rest /= 10;
            }
        }
        shown.replace(first, first + 1, Long.toString(rest));
        return new SpecialCell(Kind.CODE, shown.toString());
    }
}
