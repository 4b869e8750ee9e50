package io.modelstore.connection.internal.text;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.Text;
import java.util.Collection;
import java.util.Collections;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Puts names and text into SQL so that they stay names and text. */
public final class SqlText {

    private SqlText() {}

    /** A quoted identifier. In an expression, qualify it: SQLite reads an unknown bare one as a string. */
    public static String quote(String name) {
        return '"' + storable(name).replace("\"", "\"\"") + '"';
    }

    /** Quoted identifiers, separated by commas. */
    public static String quoteAll(Collection<String> names) {
        return names.stream().map(SqlText::quote).collect(joining(", "));
    }

    /** Quoted identifiers behind a qualifier that is already SQL, separated by commas. */
    public static String qualifyAll(String qualifier, Collection<String> names) {
        return names.stream().map(name -> qualifier + "." + quote(name)).collect(joining(", "));
    }

    /** A string literal. */
    public static String literal(String text) {
        return "'" + storable(text).replace("'", "''") + "'";
    }

    /** So many question marks, separated by commas. */
    public static String placeholders(int count) {
        return String.join(", ", Collections.nCopies(count, "?"));
    }

    /** The form under which SQLite compares names: it ignores the case of ASCII letters only. */
    public static String fold(String name) {
        char[] chars = name.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] >= 'A' && chars[i] <= 'Z') {
                chars[i] = Character.toLowerCase(chars[i]);
            }
        }
        return new String(chars);
    }

    private static String storable(String text) {
        if (text.indexOf('\0') >= 0 || Text.loneSurrogate(text) >= 0) {
            throw new InvalidDataAccessApiUsageException(
                    "A name or literal in SQL cannot hold a NUL character or half a surrogate pair. Remove it.");
        }
        return text;
    }
}
