package io.modelstore.store.internal.sqlite;

import io.modelstore.connection.internal.sqlite.function.TextFunctions;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The argument of {@code Like}, as SQL. SQLite's LIKE ignores the case of ASCII letters, so GLOB stands in for it. Both
 * stop reading at a NUL character, so text that has one is matched by a regular expression.
 */
final class LikePattern {

    private final StringBuilder glob = new StringBuilder();

    private final StringBuilder start = new StringBuilder();

    /** A regular expression for each part of the pattern between two percent signs. */
    private final List<StringBuilder> parts = new ArrayList<>(List.of(new StringBuilder()));

    /** The length of the glob before its first wildcard or NUL, or -1 if it has neither. */
    private int prefixLength = -1;

    /** A backslash makes the next character literal. */
    LikePattern(String like) {
        int[] characters = like.codePoints().toArray();
        for (int i = 0; i < characters.length; i++) {
            boolean escaped = characters[i] == '\\' && i + 1 < characters.length;
            if (escaped) {
                i++;
                addLiteral(characters[i]);
            } else if (characters[i] == '%') {
                endPrefix();
                glob.append('*');
                parts.add(new StringBuilder());
            } else if (characters[i] == '_') {
                endPrefix();
                glob.append('?');
                lastPart().append('.');
            } else {
                addLiteral(characters[i]);
            }
        }
    }

    private void addLiteral(int character) {
        if (character == 0) {
            endPrefix();
        }
        String literal = Character.toString(character);
        if (prefixLength < 0) {
            start.append(literal);
        }
        glob.append("*?[".contains(literal) ? "[" + literal + "]" : literal);
        lastPart().append(Pattern.quote(literal));
    }

    private void endPrefix() {
        if (prefixLength < 0) {
            prefixLength = glob.length();
        }
    }

    private StringBuilder lastPart() {
        return parts.get(parts.size() - 1);
    }

    /** The literal text before the first wildcard or NUL. */
    String start() {
        return start.toString();
    }

    BoundSql matching(String operand) {
        BoundSql exact = exactly(operand);
        if (prefixLength == 0) {
            return exact;
        }
        // A plain GLOB on the start lets SQLite use an index.
        String prefix = prefixLength < 0 ? glob.toString() : glob.substring(0, prefixLength);
        return BoundSql.join("AND", List.of(BoundSql.of(operand + " GLOB ?", prefix + "*"), exact));
    }

    BoundSql exactly(String operand) {
        String byRegex = TextFunctions.MATCHES + "(" + operand + ", ?)";
        if (glob.indexOf("\0") >= 0) {
            return BoundSql.of(byRegex, regex());
        }
        return BoundSql.of(
                "CASE WHEN instr(" + operand + ", char(0)) THEN " + byRegex + " ELSE " + operand + " GLOB ? END",
                regex(),
                glob.toString());
    }

    /** Each inner part keeps the first place where it fits, so that many wildcards cause no backtracking. */
    private String regex() {
        StringBuilder regex = new StringBuilder("(?s)\\A").append(parts.get(0));
        for (int i = 1; i < parts.size(); i++) {
            regex.append(i < parts.size() - 1 ? "(?>.*?" + parts.get(i) + ")" : ".*" + parts.get(i));
        }
        return regex.append("\\z").toString();
    }
}
