package io.modelstore.transfer.internal.xlsx;

import io.modelstore.internal.value.PythonJson;
import io.modelstore.transfer.internal.text.NumberText;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a sheet spells text and numbers. A cell is null, a String, a Number, a Boolean or a {@link SpecialCell}. */
public final class Cells {

    /** Excel rounds a number to so many digits when it shows or edits it. */
    static final int DIGITS = 15;

    private static final double LEAST_WITH_MORE_DIGITS = 1e15;
    private static final int LONGEST_DECIMAL = 40;
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final Pattern ESCAPE_START = Pattern.compile("_x\\p{XDigit}{4}");

    private Cells() {}

    /** Whether the cell shows nothing. */
    public static boolean isBlank(@Nullable Object cell) {
        return cell == null
                || (cell instanceof String text && NumberText.trim(text).isEmpty());
    }

    /** The cell as text, with every digit of a number. */
    public static String text(Object cell) {
        if (cell instanceof SpecialCell special) {
            return special.text();
        }
        if (cell instanceof Boolean truth) {
            return truth ? "TRUE" : "FALSE";
        }
        if (cell instanceof Number number && narrowest(number) instanceof Double real) {
            return PythonJson.real(real);
        }
        if (cell instanceof Number whole) {
            return Long.toString(whole.longValue());
        }
        return cell.toString();
    }

    /** A Long or a Double. A sheet has one kind of number, so 3.0 is as whole as 3. */
    public static Number narrowest(Number number) {
        if (number instanceof Long) {
            return number;
        }
        double real = number.doubleValue();
        if (real == Math.rint(real) && Math.abs(real) < LEAST_WITH_MORE_DIGITS) {
            return (long) real;
        }
        return real;
    }

    /** The shortest decimal that stands for the number, with the zeros that the file has at its end. */
    public static BigDecimal decimal(Number number) {
        if (number instanceof Double real) {
            return new BigDecimal(PythonJson.real(real));
        }
        return new BigDecimal(number.toString());
    }

    /** The number that was typed as text, as Java spells it; null if there is none or it could be either of two. */
    public static @Nullable String numberIn(String text, @Nullable Character decimalMark) {
        if (decimalMark != null) {
            return NumberText.plain(text, decimalMark);
        }
        String withPoint = NumberText.plain(text, '.');
        String withComma = NumberText.plain(text, ',');
        if (withPoint == null) {
            return withComma;
        }
        return withComma == null || withComma.equals(withPoint) ? withPoint : null;
    }

    /** Reads a Long, a Double, or a BigDecimal if zeros end the fraction, since those count in a model's decimal. */
    static Number number(String written) {
        int exponent = Math.max(written.indexOf('E'), written.indexOf('e'));
        boolean hasPoint = written.indexOf('.') >= 0;
        if (!hasPoint && exponent < 0 && written.length() < LONGEST_DECIMAL && NumberText.fitsLong(written)) {
            return Long.parseLong(written);
        }
        double real = Double.parseDouble(written);
        if (!Double.isFinite(real)) {
            throw new NumberFormatException();
        }
        if (hasPoint && exponent < 0 && written.endsWith("0") && written.length() < LONGEST_DECIMAL) {
            BigDecimal decimal = new BigDecimal(written);
            if (decimal.precision() <= DIGITS) {
                return decimal;
            }
        }
        return real;
    }

    /** Spells what XML cannot hold as Excel does, such as {@code _x0007_}, and guards text that looks like that. */
    static String escape(String text) {
        if (text.chars().noneMatch(c -> c == '_' || isBarredFromXml(c))) {
            return text;
        }
        Matcher lookalike = ESCAPE_START.matcher(text);
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (isBarredFromXml(c)
                    || (c == '_' && lookalike.region(i, text.length()).lookingAt())) {
                escaped.append("_x").append(HexFormat.of().withUpperCase().toHexDigits(c));
                escaped.append('_');
            } else {
                escaped.append(c);
            }
        }
        return escaped.toString();
    }

    private static boolean isBarredFromXml(int c) {
        return (c < ' ' && c != '\t' && c != '\n' && c != '\r') || c >= 0xFFFE;
    }

    /** Undoes {@link #escape}. Text in which that would leave half a character stays as it is written. */
    static String unescape(String text) {
        if (!text.contains("_x")) {
            return text;
        }
        String plain = ESCAPE.matcher(text)
                .replaceAll(
                        code -> Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(code.group(1)))));
        boolean broken = plain.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE);
        return broken ? text : plain;
    }

    /** The letters of a column, of which the first has the index 0. */
    static String letters(int column) {
        String last = Character.toString('A' + column % 26);
        return column < 26 ? last : letters(column / 26 - 1) + last;
    }

    /** The index of the column in an address such as {@code AB12}, or -1. */
    static int columnOf(String address) {
        int number = 0;
        for (int i = 0; i < Math.min(address.length(), 4) && address.charAt(i) >= 'A'; i++) {
            number = 26 * number + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
        }
        return number - 1;
    }
}
