package io.modelstore.connection.internal;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.sqlite.Collation;

/** Orders that queries apply to stored text. They live on the connection; the file never names them. */
public final class Collations {

    /** Compares decimal text as numbers. */
    public static final String DECIMAL = "modelstore_decimal";

    /** Compares zoned times by their instant, which is the text before the bracket. */
    public static final String INSTANT = "modelstore_instant";

    private Collations() {}

    static void register(Connection connection) throws SQLException {
        register(connection, DECIMAL, Collations::compareDecimals);
        register(connection, INSTANT, Comparator.comparing(Collations::withoutZone));
    }

    private static void register(Connection connection, String name, Comparator<String> order) throws SQLException {
        Collation.create(connection, name, new Collation() {
            @Override
            protected int xCompare(String left, String right) {
                return order.compare(left, right);
            }
        });
    }

    // A collation must be a total order and cannot fail, so text that is no number sorts last.
    private static int compareDecimals(String left, String right) {
        BigDecimal a = decimal(left);
        BigDecimal b = decimal(right);
        if (a != null && b != null) {
            return a.compareTo(b);
        }
        return a == null && b == null ? left.compareTo(right) : Boolean.compare(a == null, b == null);
    }

    private static @Nullable BigDecimal decimal(String text) {
        try {
            return new BigDecimal(text);
        } catch (NumberFormatException e) {
            return null;
        }
    }

    private static String withoutZone(String text) {
        int bracket = text.indexOf('[');
        return bracket < 0 ? text : text.substring(0, bracket);
    }
}
