package io.modelstore.connection.internal.sqlite.function;

import io.modelstore.connection.internal.text.LetterCase;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;
import java.util.regex.Pattern;

/** SQL functions for text, since SQLite's own know the case of ASCII letters only. The file never names them. */
public final class TextFunctions {

    /** Gives text in a form that is the same for all its upper and lower case spellings. */
    public static final String FOLD = "modelstore_fold";

    /** Takes text and a Java regular expression, and tells whether the expression is found in it. */
    public static final String MATCHES = "modelstore_matches";

    /** Takes a text and a key of an index, and gives the first of the text's {@link Spellings} from that key on. */
    public static final String NEXT_SPELLING = "modelstore_next_spelling";

    /** The same for the start of a text. */
    public static final String NEXT_START = "modelstore_next_start";

    private TextFunctions() {}

    /** What {@link #FOLD} does. */
    public static String fold(String text) {
        return LetterCase.fold(text);
    }

    public static void register(Connection connection) throws SQLException {
        org.sqlite.Function fold = new org.sqlite.Function() {
            @Override
            protected void xFunc() throws SQLException {
                String text = value_text(0);
                result(text == null ? null : fold(text));
            }
        };
        org.sqlite.Function matches = new org.sqlite.Function() {
            private Pattern last = Pattern.compile("");

            @Override
            protected void xFunc() throws SQLException {
                String text = value_text(0);
                String expression = value_text(1);
                if (!last.pattern().equals(expression)) {
                    last = Pattern.compile(expression);
                }
                boolean found = text != null && last.matcher(text).find();
                result(found ? 1 : 0);
            }
        };
        org.sqlite.Function.create(connection, MATCHES, matches, 2, org.sqlite.Function.FLAG_DETERMINISTIC);
        org.sqlite.Function.create(connection, FOLD, fold, 1, org.sqlite.Function.FLAG_DETERMINISTIC);
        registerNext(connection, NEXT_SPELLING, Spellings::of);
        registerNext(connection, NEXT_START, Spellings::ofStart);
    }

    private static void registerNext(Connection connection, String name, Function<String, Spellings> spellings)
            throws SQLException {
        org.sqlite.Function next = new org.sqlite.Function() {
            @Override
            protected void xFunc() throws SQLException {
                // As bytes, since a key that is no valid UTF-8 would otherwise lose its place in the order.
                byte[] key = value_blob(1);
                String text = key == null ? null : value_text(0);
                result(text == null ? null : spellings.apply(text).from(key));
            }
        };
        org.sqlite.Function.create(connection, name, next, 2, org.sqlite.Function.FLAG_DETERMINISTIC);
    }
}
