package io.modelstore.transfer.internal.destination;

import io.modelstore.database.ColumnType;
import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.internal.text.NumberText;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Fits the numbers of a typed file to the columns of a table, where SQLite would round them without a word. */
final class TypedValues {

    private static final long EXACT_IN_A_DOUBLE = 1L << 53;
    private static final int DIGITS_OF_A_DOUBLE = 15;

    private TypedValues() {}

    /** Throws an ArithmeticException for a number that the column cannot keep. */
    static @Nullable Object fitted(@Nullable Object value, ColumnType column) {
        if (!(value instanceof Number number)) {
            return value;
        }
        boolean numeric = column == ColumnType.INTEGER || column == ColumnType.REAL;
        if (number instanceof BigDecimal fraction && numeric) {
            if (column == ColumnType.INTEGER && fraction.stripTrailingZeros().scale() <= 0) {
                return whole(fraction.toBigInteger());
            }
            boolean plainlyFits = fraction.precision() <= DIGITS_OF_A_DOUBLE && fraction.scale() <= DIGITS_OF_A_DOUBLE;
            require(plainlyFits || NumberText.fitsDouble(fraction.toString()));
            return fraction.doubleValue();
        }
        require(!(numeric && number instanceof BigInteger));
        if (column == ColumnType.REAL && number instanceof Long whole) {
            require(whole >= -EXACT_IN_A_DOUBLE && whole <= EXACT_IN_A_DOUBLE);
        }
        if (column == ColumnType.TEXT && Values.encode(number) instanceof Double real) {
            return PythonJson.real(real);
        }
        return number;
    }

    static @Nullable Object[] encoded(@Nullable Object[] row) {
        for (int i = 0; i < row.length; i++) {
            if (!(row[i] instanceof String || row[i] instanceof byte[])) {
                row[i] = Values.encode(row[i]);
            }
        }
        return row;
    }

    private static long whole(BigInteger number) {
        require(number.bitLength() < Long.SIZE);
        return number.longValue();
    }

    private static void require(boolean fits) {
        if (!fits) {
            throw new ArithmeticException("The column would round the number");
        }
    }
}
