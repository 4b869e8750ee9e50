package io.modelstore.connection.internal.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * One statement of SQL that a user wrote.
 *
 * @param text the statement, without its semicolon
 * @param tokens its tokens, whose offsets are those in the whole script
 */
public record SqlStatement(String text, List<SqlToken> tokens) {

    /** Cuts a script at its semicolons, except those inside a trigger. */
    public static List<SqlStatement> split(String script) {
        List<SqlStatement> statements = new ArrayList<>();
        List<SqlToken> tokens = new ArrayList<>();
        for (SqlToken token : SqlToken.scan(script)) {
            if (!token.is(";") || isInsideTrigger(tokens)) {
                tokens.add(token);
            } else if (!tokens.isEmpty()) {
                statements.add(of(script, tokens));
                tokens = new ArrayList<>();
            }
        }
        if (!tokens.isEmpty()) {
            statements.add(of(script, tokens));
        }
        return statements;
    }

    /** The only statement in the text. SQLite would silently drop a second one. */
    public static SqlStatement single(String sql) {
        List<SqlStatement> statements = split(sql);
        if (statements.size() != 1) {
            throw new InvalidDataAccessApiUsageException("Expected one SQL statement, but there are "
                    + statements.size() + ". Run several with executeScript.");
        }
        return statements.get(0);
    }

    private static SqlStatement of(String script, List<SqlToken> tokens) {
        return new SqlStatement(
                script.substring(
                        tokens.get(0).start(), tokens.get(tokens.size() - 1).end()),
                tokens);
    }

    private static boolean isInsideTrigger(List<SqlToken> tokens) {
        int size = tokens.size();
        if (size <= 3 || !creates(tokens, "trigger")) {
            return false;
        }
        boolean bodyHasEnded =
                tokens.get(size - 2).is(";") && tokens.get(size - 1).is("end");
        return !bodyHasEnded;
    }

    /** Whether it creates an object of a kind such as "view", be it a temporary one. */
    public boolean creates(String kind) {
        return creates(tokens, kind);
    }

    private static boolean creates(List<SqlToken> tokens, String kind) {
        if (tokens.size() < 2 || !tokens.get(0).is("create")) {
            return false;
        }
        if (tokens.get(1).isAnyOf("temp", "temporary")) {
            return tokens.size() > 2 && tokens.get(2).is(kind);
        }
        return tokens.get(1).is(kind);
    }

    public boolean startsWith(String... keywords) {
        return tokens.get(0).isAnyOf(keywords);
    }

    /** Whether it only reads. */
    public boolean isQuery() {
        return startsWith("explain") || verb().isAnyOf("select", "values");
    }

    /** Whether it inserts, updates or deletes rows. */
    public boolean changesRows() {
        return verb().isAnyOf("insert", "update", "delete", "replace");
    }

    /** The keyword that says what it does, behind any WITH clause. */
    private SqlToken verb() {
        int depth = 0;
        for (int i = 1; startsWith("with") && i < tokens.size(); i++) {
            SqlToken token = tokens.get(i);
            if (depth == 0
                    && tokens.get(i - 1).is(")")
                    && token.isAnyOf("select", "values", "insert", "update", "delete", "replace")) {
                return token;
            }
            if (token.is("(")) {
                depth++;
            } else if (token.is(")")) {
                depth--;
            }
        }
        return tokens.get(0);
    }

    /** The parameters in SQLite's numbering: a repeated name counts once, and {@code ?3} is the third. */
    public List<String> parameters() {
        List<String> names = new ArrayList<>();
        for (SqlToken token : tokens) {
            if (token.kind() != SqlToken.Kind.PARAMETER) {
                continue;
            }
            if (token.text().matches("\\?\\d{1,5}")) {
                names.addAll(Collections.nCopies(
                        Math.max(0, Integer.parseInt(token.text().substring(1)) - names.size()), "?"));
            } else if (token.text().equals("?") || !names.contains(token.text())) {
                names.add(token.text());
            }
        }
        return names;
    }
}
