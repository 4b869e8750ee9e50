package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.mapping.internal.Column;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The changes to a user's SQL, kept by token. Inner expressions must be wrapped before outer ones. */
final class SqlEdits {

    final List<SqlToken> tokens;
    /** The following are keyed by the index of a parameter's token. */
    final Map<Integer, @Nullable Object> values = new HashMap<>();

    final Map<Integer, Column> columns = new HashMap<>();
    final Map<Integer, TimeForm> timeForms = new HashMap<>();
    final Set<Integer> assigned = new HashSet<>();
    final Set<Integer> decimals = new HashSet<>();
    final Map<Integer, SortKey> sortKeys = new HashMap<>();

    /** The select list that each star stands for, where that is known, in the order of the text. */
    final Map<Syntax, String> stars = new TreeMap<>(Comparator.comparingInt(Syntax::first));

    /** Whether the SQL sorts by something that no key could stand in for. */
    boolean needsCollations;

    private final Map<Integer, String> before = new HashMap<>();
    private final Map<Integer, String> instead = new HashMap<>();
    private final Map<Integer, String> after = new HashMap<>();

    private final Map<Integer, String> clauseEnds = new HashMap<>();

    SqlEdits(List<SqlToken> tokens) {
        this.tokens = tokens;
    }

    void wrap(Syntax syntax, String prefix, String suffix) {
        before.merge(syntax.first(), prefix, (inner, outer) -> outer + inner);
        after.merge(syntax.last(), suffix, String::concat);
    }

    /** Adds text behind the last piece of a clause, and behind all that is yet to be wrapped around that piece. */
    void endClause(Syntax last, String text) {
        clauseEnds.merge(last.last(), text, String::concat);
    }

    /** The number of the result column that a term such as the 2 in ORDER BY 2 means; or 0. */
    int positionIn(Syntax term) {
        String text = tokens.get(term.first()).text();
        boolean isNumber = term.first() == term.last() && text.matches("\\d{1,4}");
        return isNumber ? Integer.parseInt(text) : 0;
    }

    void replace(int token, String text) {
        instead.put(token, text);
    }

    /** Replaces an expression, along with the changes made to it so far. */
    void replace(Syntax syntax, String text) {
        for (int i = syntax.first(); i <= syntax.last(); i++) {
            before.remove(i);
            instead.put(i, "");
            after.remove(i);
        }
        instead.put(syntax.first(), " " + text + " ");
    }

    /** The expression with the changes made so far, or null if it has a parameter and so cannot be repeated. */
    @Nullable
    String currentText(Syntax syntax) {
        StringBuilder sql = new StringBuilder();
        for (int i = syntax.first(); i <= syntax.last(); i++) {
            if (tokens.get(i).kind() == SqlToken.Kind.PARAMETER) {
                return null;
            }
            sql.append(render(i, tokens.get(i).withStrictQuotes()));
        }
        return sql.toString().strip();
    }

    /** The name that SQLite gives a result column without an alias. */
    String nameOf(Syntax syntax) {
        if (syntax.kind() == Syntax.Kind.NAME) {
            return tokens.get(syntax.last()).unquoted();
        }
        StringBuilder name = new StringBuilder();
        for (int i = syntax.first(); i <= syntax.last(); i++) {
            SqlToken token = tokens.get(i);
            if (i > syntax.first()) {
                name.append(gap(i));
            }
            name.append(token.kind() == SqlToken.Kind.PARAMETER ? "?" : token.withStrictQuotes());
        }
        return name.toString();
    }

    /** Keeps a result column's name, whatever was done to its expression. */
    void keepName(Syntax syntax) {
        wrap(syntax, "", " AS " + SqlText.quote(nameOf(syntax)));
    }

    /** For SQL that has no parameters. */
    String renderAll() {
        StringBuilder sql = new StringBuilder();
        for (int i = 0; i < tokens.size(); i++) {
            sql.append(render(i, tokens.get(i).text()));
        }
        return sql.toString();
    }

    /** Null unless the operand is a parameter with a value. */
    @Nullable
    Object parameterValue(Operand operand) {
        if (!operand.isParameter()) {
            return null;
        }
        return values.get(operand.syntax().first());
    }

    String render(int index, String text) {
        String prefix = before.getOrDefault(index, "");
        String start = prefix.isEmpty() ? gap(index) : " " + prefix;
        return start + instead.getOrDefault(index, text) + after(index);
    }

    /** A keyword may follow a bracket or a quote without a space, but not what we append. */
    private String after(int index) {
        String suffix = after.getOrDefault(index, "") + clauseEnds.getOrDefault(index, "");
        return suffix.isEmpty() ? "" : suffix + " ";
    }

    /** Comments go, since one at the end would swallow what we append. */
    private String gap(int index) {
        boolean spaced =
                index > 0 && tokens.get(index - 1).end() < tokens.get(index).start();
        return spaced ? " " : "";
    }
}
