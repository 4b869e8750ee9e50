package io.modelstore.console.internal.edit;

import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.text.NumberText;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Values for a column of which only the declared type is known. */
final class PlainValues {

    /** Other types that SQLite takes for numeric, such as DATE, are often meant for text. */
    private static final Pattern NUMBER_TYPE =
            Pattern.compile("(?i)(.*\\b)?((TINY|SMALL|MEDIUM|BIG)?INT(EGER|\\d)?|REAL|FLOAT|DOUBLE|DECIMAL)\\b.*");

    private static final int LONGEST_NUMBER = 1000;

    private PlainValues() {}

    static boolean holdsNumbers(ColumnInfo column) {
        return NUMBER_TYPE.matcher(column.type()).matches();
    }

    /** A Long, Double, String, byte[] or null. */
    static @Nullable Object stored(ColumnInfo column, @Nullable Object value) {
        boolean isText = value instanceof Typed || value instanceof String;
        boolean isExact = value instanceof BigDecimal || value instanceof BigInteger;
        if (value != null && (isText || isExact) && holdsNumbers(column)) {
            return number(column, value.toString().strip());
        }
        if (value != null && isExact && column.affinity() != ColumnType.TEXT) {
            return number(column, value.toString());
        }
        if (value instanceof Typed typed) {
            return encode(column, column.affinity() == ColumnType.ANY ? typed.numberOrText() : typed.text());
        }
        Object stored = encode(column, value);
        if (stored != null && !(stored instanceof Number) && holdsNumbers(column)) {
            throw noNumber(column);
        }
        return stored;
    }

    private static @Nullable Object encode(ColumnInfo column, @Nullable Object value) {
        try {
            return Values.encode(value);
        } catch (InvalidDataAccessApiUsageException e) {
            throw Refusals.badValue(
                    column.name(),
                    "was not written. " + String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
        }
    }

    private static Object number(ColumnInfo column, String text) {
        if (text.length() > LONGEST_NUMBER) {
            throw noNumber(column);
        }
        BigDecimal number;
        try {
            number = new BigDecimal(text);
        } catch (NumberFormatException e) {
            throw noNumber(column);
        }
        boolean isWhole = number.scale() == 0;
        if (isWhole && number.unscaledValue().bitLength() < Long.SIZE) {
            return number.longValue();
        }
        double real = number.doubleValue();
        if (!NumberText.fitsDouble(number.toString())) {
            throw Refusals.badValue(column.name(), "cannot hold all the digits of this number. Give fewer");
        }
        return real;
    }

    private static RuntimeException noNumber(ColumnInfo column) {
        return Refusals.badValue(column.name(), "holds numbers. Give one such as 12 or 1.5");
    }
}
