package io.modelstore.connection.internal.sqlite.function;

import java.sql.Connection;
import java.sql.SQLException;
import org.sqlite.Function;
import org.sqlite.core.Codes;

/** SQL functions that take the name of a {@link SortKey} and a value. The file never names them. */
public final class SortKeyFunctions {

    /** Gives the value's key. */
    public static final String KEY = "modelstore_key";

    /** Puts the key in front of the value, so that SQLite's own min and max can choose among values. */
    public static final String WITH_KEY = "modelstore_with_key";

    /** Takes that key away again. */
    public static final String WITHOUT_KEY = "modelstore_without_key";

    /** Takes a second value, and gives null if the two have the same key, else the first. */
    public static final String NULL_IF = "modelstore_nullif";

    /** Sorts before every character of a key. */
    private static final char SEPARATOR = '\u0001';

    private SortKeyFunctions() {}

    public static void register(Connection connection) throws SQLException {
        register(connection, KEY, SortKey::ofText);
        register(connection, WITH_KEY, (key, text) -> key.ofText(text) + SEPARATOR + text);
        register(connection, WITHOUT_KEY, (key, text) -> text.substring(text.indexOf(SEPARATOR) + 1));
        Function.create(connection, NULL_IF, new NullIf(), 3, Function.FLAG_DETERMINISTIC);
    }

    private static void register(Connection connection, String name, Change change) throws SQLException {
        Function.create(connection, name, new OnText(change), 2, Function.FLAG_DETERMINISTIC);
    }

    private interface Change {
        String apply(SortKey key, String text);
    }

    /** Hands on what is no text, as the keys of columns do. Only a decimal may also come as a number. */
    private static class OnText extends Function {

        private final Change change;

        OnText(Change change) {
            this.change = change;
        }

        @Override
        protected void xFunc() throws SQLException {
            SortKey key = SortKey.valueOf(value_text(0));
            int type = value_type(1);
            if (type == Codes.SQLITE_NULL) {
                result();
            } else if (type == Codes.SQLITE_BLOB) {
                result(value_blob(1));
            } else if (type == Codes.SQLITE_TEXT || key == SortKey.DECIMAL) {
                result(change.apply(key, value_text(1)));
            } else if (type == Codes.SQLITE_INTEGER) {
                result(value_long(1));
            } else {
                result(value_double(1));
            }
        }
    }

    private static final class NullIf extends OnText {

        NullIf() {
            super((key, text) -> text);
        }

        @Override
        protected void xFunc() throws SQLException {
            // First, since reading a value as text can change its type.
            super.xFunc();
            SortKey key = SortKey.valueOf(value_text(0));
            String first = value_text(1);
            String second = value_text(2);
            if (first != null && second != null && key.ofText(first).equals(key.ofText(second))) {
                result();
            }
        }
    }
}
