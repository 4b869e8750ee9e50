package io.modelstore.connection.internal.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * One token of SQL text, cut the way SQLite cuts it. White space and comments are not tokens.
 *
 * @param kind what sort of token it is
 * @param text the token as written
 * @param start its offset in the SQL
 */
public record SqlToken(Kind kind, String text, int start) {

    private static final List<String> OPERATORS = List.of("->>", "->", "<=", ">=", "<>", "!=", "==", "||", "<<", ">>");
    private static final Pattern NUMBER =
            Pattern.compile("0[xX][0-9a-fA-F_]+|(?:[0-9][0-9_]*\\.?[0-9_]*|\\.[0-9][0-9_]*)(?:[eE][+-]?[0-9]+)?");

    /** The sorts of token. */
    public enum Kind {
        WORD,
        QUOTED_NAME,
        STRING,
        NUMBER,
        PARAMETER,
        SYMBOL
    }

    public static List<SqlToken> scan(String sql) {
        if (sql.indexOf('\0') >= 0) {
            throw new InvalidDataAccessApiUsageException(
                    "SQLite would ignore the SQL after a NUL character. Pass such text as a parameter.");
        }
        List<SqlToken> tokens = new ArrayList<>();
        int at = skipBlanks(sql, 0);
        while (at < sql.length()) {
            SqlToken token = next(sql, at);
            tokens.add(token);
            at = skipBlanks(sql, token.end());
        }
        return tokens;
    }

    public int end() {
        return start + text.length();
    }

    /** Whether this is the given keyword or symbol. */
    public boolean is(String keyword) {
        return (kind == Kind.WORD || kind == Kind.SYMBOL) && text.equalsIgnoreCase(keyword);
    }

    public boolean isAnyOf(String... keywords) {
        return Arrays.stream(keywords).anyMatch(this::is);
    }

    public boolean isName() {
        return kind == Kind.WORD || kind == Kind.QUOTED_NAME;
    }

    /** The name or string without its quotes. */
    public String unquoted() {
        if (kind != Kind.QUOTED_NAME && kind != Kind.STRING) {
            return text;
        }
        String mark = text.substring(0, 1);
        String inner = text.substring(1, text.length() - 1);
        if (mark.equals("[")) {
            // Brackets have no escape.
            return inner;
        }
        return inner.replace(mark + mark, mark);
    }

    /** The token, but a name in backticks: in double quotes, an unknown one would silently be taken for a string. */
    public String withStrictQuotes() {
        if (kind != Kind.QUOTED_NAME) {
            return text;
        }
        return '`' + unquoted().replace("`", "``") + '`';
    }

    private static int skipBlanks(String sql, int from) {
        int at = from;
        while (at < sql.length()) {
            if (sql.charAt(at) <= ' ' || sql.charAt(at) == '\uFEFF') {
                at++;
            } else if (sql.startsWith("--", at)) {
                at = past(sql, "\n", at);
            } else if (sql.startsWith("/*", at)) {
                at = past(sql, "*/", at + 2);
            } else {
                break;
            }
        }
        return at;
    }

    private static int past(String sql, String closer, int from) {
        int found = sql.indexOf(closer, from);
        return found < 0 ? sql.length() : found + closer.length();
    }

    private static SqlToken next(String sql, int at) {
        char first = sql.charAt(at);
        if (first == '\'') {
            return cut(Kind.STRING, sql, at, endOfQuoted(sql, at, first));
        }
        if (first == '"' || first == '`') {
            return cut(Kind.QUOTED_NAME, sql, at, endOfQuoted(sql, at, first));
        }
        if (first == '[') {
            return cut(Kind.QUOTED_NAME, sql, at, endOfQuoted(sql, at, ']'));
        }
        if (first == '?' || first == ':' || first == '@' || first == '$') {
            return cut(Kind.PARAMETER, sql, at, endOfWord(sql, at + 1));
        }
        if (first == '.' || (first >= '0' && first <= '9')) {
            Matcher number = NUMBER.matcher(sql).region(at, sql.length());
            if (number.lookingAt()) {
                return cut(Kind.NUMBER, sql, at, number.end());
            }
        }
        if (isWordPart(first)) {
            return cut(Kind.WORD, sql, at, endOfWord(sql, at));
        }
        for (String operator : OPERATORS) {
            if (sql.startsWith(operator, at)) {
                return new SqlToken(Kind.SYMBOL, operator, at);
            }
        }
        return cut(Kind.SYMBOL, sql, at, at + 1);
    }

    private static SqlToken cut(Kind kind, String sql, int start, int end) {
        return new SqlToken(kind, sql.substring(start, end), start);
    }

    private static int endOfQuoted(String sql, int start, char closer) {
        int at = sql.indexOf(closer, start + 1);
        while (at >= 0 && closer != ']' && at + 1 < sql.length() && sql.charAt(at + 1) == closer) {
            at = sql.indexOf(closer, at + 2);
        }
        if (at < 0) {
            throw new InvalidDataAccessApiUsageException("The " + sql.charAt(start) + " at character " + (start + 1)
                    + " of the SQL is never closed. Close it, and pass text as a parameter.");
        }
        return at + 1;
    }

    private static int endOfWord(String sql, int from) {
        int at = from;
        while (at < sql.length() && isWordPart(sql.charAt(at))) {
            at++;
        }
        return at;
    }

    private static boolean isWordPart(char c) {
        return c > 127 || c == '_' || c == '$' || Character.isLetterOrDigit(c);
    }
}
