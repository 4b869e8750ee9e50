package io.modelstore.transfer.internal.text;

import io.modelstore.internal.value.PythonJson;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as people write them. */
public final class NumberText {

    static final int DIGITS_IN_ANY_DOUBLE = 15;

    private static final int LONGEST = 400;

    /** Digits are grouped in threes, or as in India: in twos before the last three. */
    private static final String GROUPED =
            "(-?)(\\d*|[1-9]\\d{0,2}([%1$s'’ \u00a0\u202f])" + "(?:(?:\\d{3}\\3)*|(?<!\\d{3}.)(?:\\d{2}\\3)+)\\d{3})";

    private static final String REST = "(?:[%2$s](\\d+))?([eE][-+]?\\d{1,3})?";
    private static final Pattern WITH_POINT = Pattern.compile(String.format(GROUPED + REST, ",", "."));
    private static final Pattern WITH_COMMA = Pattern.compile(String.format(GROUPED + REST, ".", ","));
    private static final Pattern DOTTED_CODE = Pattern.compile("\\d+(\\.\\d+){3}|.*\\.\\d\\d\\..*");

    private NumberText() {}

    /** Without the white space around it, unbreakable spaces and stray byte order marks included. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isPadding(text.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF'));
    }

    /** The number as Java spells it, or null if the text is none under this decimal mark. */
    public static @Nullable String plain(String cell, char mark) {
        String text = trim(cell);
        if (isSimple(text, mark)) {
            return mark == '.' ? text : text.replace(',', '.');
        }
        if (text.isEmpty() || text.length() > LONGEST || !Character.isDigit(text.charAt(text.length() - 1))) {
            return null;
        }
        Pattern pattern = mark == '.' ? WITH_POINT : WITH_COMMA;
        Matcher number = pattern.matcher(text.replace('\u2212', '-'));
        if (!number.matches() || DOTTED_CODE.matcher(text).matches()) {
            return null;
        }
        return inJavaSpelling(number);
    }

    private static @Nullable String inJavaSpelling(Matcher number) {
        String sign = number.group(1);
        String whole = number.group(2);
        String thousandsMark = number.group(3);
        String fraction = number.group(4);
        String exponent = Objects.toString(number.group(5), "");
        if (thousandsMark != null) {
            whole = whole.replace(thousandsMark, "");
        }
        if (fraction != null) {
            return sign + whole + "." + fraction + exponent;
        }
        if (whole.isEmpty()) {
            return null;
        }
        return sign + whole + exponent;
    }

    /** Digits, with a minus before them and one mark among them at most. */
    private static boolean isSimple(String text, char mark) {
        int start = signLength(text);
        boolean marked = false;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == mark && !marked && i > start && i < text.length() - 1) {
                marked = true;
            } else if (c < '0' || c > '9') {
                return false;
            }
        }
        return text.length() > start && text.length() <= LONGEST;
    }

    private static int signLength(String text) {
        return text.startsWith("-") ? 1 : 0;
    }

    public static boolean isWhole(String plain) {
        return plain.indexOf('.') < 0 && plain.indexOf('e') < 0 && plain.indexOf('E') < 0;
    }

    /** Codes such as 00601 and 2310009E13 only look like numbers. */
    public static boolean looksLikeCode(String plain) {
        int first = signLength(plain);
        if (plain.length() > first + 1 && plain.charAt(first) == '0' && Character.isDigit(plain.charAt(first + 1))) {
            return true;
        }
        int exponent = Math.max(plain.indexOf('e'), plain.indexOf('E'));
        return exponent > 0 && plain.indexOf('.') < 0 && Character.isDigit(plain.charAt(exponent + 1));
    }

    public static boolean fitsLong(String whole) {
        return whole.length() < 19 || new BigInteger(whole).bitLength() < Long.SIZE;
    }

    /** Whether a double gives back every digit that was written. */
    public static boolean fitsDouble(String plain) {
        if (plain.length() <= DIGITS_IN_ANY_DOUBLE && plain.indexOf('e') < 0 && plain.indexOf('E') < 0) {
            return true;
        }
        BigDecimal written = new BigDecimal(plain);
        double nearest = written.doubleValue();
        if (!Double.isFinite(nearest)) {
            return false;
        }
        if (written.compareTo(new BigDecimal(PythonJson.real(nearest))) == 0) {
            return true;
        }
        if (isWhole(plain)) {
            return false;
        }
        // Some programs print a double with more digits than its shortest spelling has.
        BigDecimal toWrittenDigits = new BigDecimal(nearest).round(new MathContext(written.precision()));
        return written.compareTo(toWrittenDigits) == 0;
    }
}
