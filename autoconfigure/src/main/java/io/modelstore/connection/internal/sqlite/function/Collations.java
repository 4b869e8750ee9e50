package io.modelstore.connection.internal.sqlite.function;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import org.sqlite.Collation;

/**
 * The orders of the {@link SortKey}s as collations. They live on the connection; the file never names them. The driver
 * keeps both texts of every comparison on the heap until the statement yields a row, so use a key wherever SQL allows.
 */
public final class Collations {

    private Collations() {}

    public static void register(Connection connection) throws SQLException {
        for (SortKey key : SortKey.values()) {
            Collation.create(connection, nameOf(key), new Collation() {
                @Override
                protected int xCompare(String left, String right) {
                    return key.ofText(left).compareTo(key.ofText(right));
                }
            });
        }
    }

    static String nameOf(SortKey key) {
        return "modelstore_" + key.name().toLowerCase(Locale.ROOT);
    }
}
