package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.connection.internal.text.SqlToken.Kind;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A user's SQL, cut the way PostgreSQL cuts it, with the place of each token and the changes made to it. */
final class UserTokens {

    private static final SqlToken NONE = new SqlToken(Kind.SYMBOL, "", 0);

    private static final Pattern TOKEN = Pattern.compile("(?s)(?<BLANK>[\\s\\uFEFF]++|--[^\\n]*+|/\\*.*?(?:\\*/|\\z))"
            + "|(?<STRING>[eE]'(?:[^'\\\\]++|\\\\.|'')*+'|[xXbB]?'(?:[^']++|'')*+'|(?<tag>\\$(?:[A-Za-z_]\\w*+)?\\$).*?\\k<tag>)"
            + "|(?<QUOTEDNAME>\"(?:[^\"]++|\"\")*+\"|`(?:[^`]++|``)*+`)"
            + "|(?<NUMBER>(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)"
            + "|(?<WORD>[\\w\\P{ASCII}][\\w$\\P{ASCII}]*+)"
            + "|(?<PARAMETER>\\?\\d*+|[:@$][\\w$\\P{ASCII}]++)"
            + "|(?<SYMBOL>::|->>?|#>>?|<=|>=|<>|!=|==|\\|\\||<<|>>|.)");

    private static final Set<String> CLAUSES = Set.of(
            "select",
            "from",
            "join",
            "on",
            "using",
            "where",
            "group",
            "having",
            "window",
            "order",
            "limit",
            "offset",
            "union",
            "intersect",
            "except",
            "update",
            "set",
            "into",
            "values",
            "returning",
            "partition",
            "delete");

    /** The words after which a value begins. */
    private static final Set<String> LEADS = Set.of(
            "select",
            "distinct",
            "all",
            "where",
            "and",
            "or",
            "not",
            "by",
            "on",
            "set",
            "when",
            "then",
            "else",
            "case",
            "having",
            "in",
            "is",
            "like",
            "ilike",
            "between",
            "as",
            "returning",
            "from",
            "join",
            "update",
            "into",
            "with",
            "recursive",
            "using",
            "escape",
            "limit");

    /**
     * Where a token stands.
     *
     * @param clause the keyword of its clause; empty if its brackets have none before it
     * @param opener the bracket that it stands in, or -1
     * @param scope the SELECT, UPDATE, DELETE or INSERT that it belongs to, or -1 in a condition
     */
    record Place(String clause, int opener, int scope) {}

    private final String text;
    private final List<SqlToken> tokens = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final Map<Integer, Integer> closers = new HashMap<>();
    private final Map<Integer, Integer> outerScopes = new HashMap<>();
    private final Map<Integer, BoundSql> before = new HashMap<>();
    private final Map<Integer, BoundSql> instead = new HashMap<>();
    private final Map<Integer, BoundSql> after = new HashMap<>();

    UserTokens(String text) {
        this.text = text;
        scan();
        locate();
    }

    private void scan() {
        Matcher found = TOKEN.matcher(text);
        int at = 0;
        while (found.find(at)) {
            at = found.end();
            if (found.group("BLANK") != null) {
                continue;
            }
            SqlToken token = new SqlToken(kindOf(found), found.group(), found.start());
            if (token.isAnyOf("'", "\"", "`", "\0")) {
                throw new InvalidDataAccessApiUsageException("The quote at character " + at + " of the SQL is never"
                        + " closed, or there is a NUL character. Correct that, and pass text as a parameter.");
            }
            boolean isBracketedName = token.is("[") && startsValue(size()) && text.indexOf(']', at) > 0;
            if (isBracketedName && !at(size() - 1).isAnyOf("[", ",")) {
                at = text.indexOf(']', at) + 1;
                token = new SqlToken(Kind.QUOTED_NAME, text.substring(token.start(), at), token.start());
            }
            if (found.group("tag") != null) {
                // Shared code knows only the standard form, and keeps that out of logs.
                int tag = found.group("tag").length();
                replace(size(), SqlText.literal(text.substring(token.start() + tag, at - tag)));
            }
            tokens.add(token);
        }
    }

    private static Kind kindOf(Matcher found) {
        for (Kind kind : Kind.values()) {
            if (found.group(kind.name().replace("_", "")) != null) {
                return kind;
            }
        }
        return Kind.SYMBOL;
    }

    private void locate() {
        Deque<Place> outer = new ArrayDeque<>();
        Place place = new Place("", -1, -1);
        for (int i = 0; i < size(); i++) {
            if (at(i).isAnyOf(")", "]") && !outer.isEmpty()) {
                closers.put(place.opener, i);
                place = outer.pop();
            } else if (startsStatement(i)) {
                // The SELECT of an INSERT, or the second of a UNION, does not see the tables before it.
                outerScopes.put(i, outer.isEmpty() ? -1 : outer.element().scope);
                place = new Place(word(i), place.opener, i);
            } else if (startsClause(i, place)) {
                place = new Place(word(i), place.opener, place.scope);
            }
            places.add(place);
            if (at(i).isAnyOf("(", "[")) {
                outer.push(place);
                place = new Place("", i, place.scope);
            }
        }
    }

    private boolean startsStatement(int i) {
        return at(i).isAnyOf("select", "update", "delete", "insert")
                && !at(i - 1).isAnyOf("do", "for", "key", ".");
    }

    /** FROM also stands in IS DISTINCT FROM, and in calls such as that of extract. */
    private boolean startsClause(int i, Place place) {
        if (at(i).kind() != Kind.WORD || !CLAUSES.contains(word(i)) || at(i - 1).is(".")) {
            return false;
        }
        if (at(i).is("from")) {
            return !at(i - 1).is("distinct") && place.scope > place.opener;
        }
        return !at(i).isAnyOf("offset", "window", "partition")
                || !startsValue(i)
                || at(i + 1).is("by");
    }

    int size() {
        return tokens.size();
    }

    List<SqlToken> all() {
        return tokens;
    }

    /** An empty symbol beyond either end. */
    SqlToken at(int index) {
        return index < 0 || index >= tokens.size() ? NONE : tokens.get(index);
    }

    /** Without quotes, in lower case. */
    String word(int index) {
        return SqlText.fold(
                at(index).isName() ? at(index).unquoted() : at(index).text());
    }

    Place place(int index) {
        return places.get(index);
    }

    /** The statement around one, or -1. */
    int outerScope(int scope) {
        return outerScopes.getOrDefault(scope, -1);
    }

    /** The bracket that closes this one, or any other token itself. */
    int endOf(int index) {
        return closers.getOrDefault(index, index);
    }

    boolean isParameter(int index) {
        return at(index).kind() == Kind.PARAMETER;
    }

    /** Whether a value is due at this place, and no operator or keyword that follows one. */
    boolean startsValue(int index) {
        SqlToken previous = at(index - 1);
        if (previous.kind() == Kind.SYMBOL) {
            boolean isStar = previous.is("*") && (at(index - 2).is(".") || startsValue(index - 1));
            return !previous.isAnyOf(")", "]", "::") && !isStar;
        }
        return previous.kind() == Kind.WORD
                && LEADS.contains(word(index - 1))
                && !at(index - 2).is(".");
    }

    /** The first and last token of one entry in a list. */
    record Item(int first, int last) {}

    /** The entries from this token to the end of its clause or its brackets. */
    List<Item> listFrom(int first) {
        List<Item> items = new ArrayList<>();
        int start = first;
        int next = first;
        while (next < size() && place(next).equals(place(first))) {
            if (at(next).is(",")) {
                items.add(new Item(start, next - 1));
                start = next + 1;
            }
            next = endOf(next) + 1;
        }
        if (start < next) {
            items.add(new Item(start, next - 1));
        }
        return items;
    }

    /** Whether the statement that a token belongs to has one of these words, outside any brackets. */
    boolean statementHas(int index, String... words) {
        for (int i = 0; i < size(); i++) {
            if (place(i).opener == place(index).opener && at(i).isAnyOf(words)) {
                return true;
            }
        }
        return false;
    }

    String text() {
        return text;
    }

    /** The name as the server will spell it. */
    String nameAt(int index) {
        BoundSql replaced = instead.get(index);
        if (replaced == null || !replaced.sql().startsWith("\"")) {
            return word(index);
        }
        return new SqlToken(Kind.QUOTED_NAME, replaced.sql(), 0).unquoted();
    }

    String written(Item item) {
        return text.substring(at(item.first).start(), at(item.last).end());
    }

    void replace(int index, String sql) {
        replace(index, BoundSql.of(sql));
    }

    void replace(int index, BoundSql sql) {
        instead.put(index, sql);
    }

    boolean isReplaced(int index) {
        return instead.containsKey(index);
    }

    void prepend(int index, BoundSql sql) {
        before.merge(index, sql, (inner, outer) -> concat(List.of(outer, inner), ""));
    }

    void append(int index, BoundSql sql) {
        after.merge(index, sql, (inner, outer) -> concat(List.of(inner, outer), ""));
    }

    void append(int index, String sql) {
        append(index, BoundSql.of(sql));
    }

    /** Comments go, since one at the end would swallow what is put around the SQL. */
    BoundSql render() {
        return render(new Item(0, size() - 1));
    }

    BoundSql render(Item item) {
        List<BoundSql> pieces = new ArrayList<>();
        for (int i = item.first; i <= item.last; i++) {
            boolean spaced = i > item.first && at(i - 1).end() < at(i).start();
            boolean nextToChange = isReplaced(i) || isReplaced(i - 1) || after.containsKey(i - 1);
            boolean followsWord = at(i - 1).kind() != Kind.SYMBOL || after.containsKey(i - 1);
            if (spaced || (nextToChange && followsWord && at(i).kind() != Kind.SYMBOL)) {
                pieces.add(BoundSql.of(" "));
            }
            pieces.add(before.getOrDefault(i, BoundSql.of("")));
            pieces.add(instead.getOrDefault(i, BoundSql.of(at(i).text())));
            pieces.add(after.getOrDefault(i, BoundSql.of("")));
        }
        return concat(pieces, "");
    }

    static BoundSql concat(List<BoundSql> pieces, String separator) {
        List<@Nullable Object> arguments = new ArrayList<>();
        pieces.forEach(piece -> arguments.addAll(piece.arguments()));
        return new BoundSql(
                String.join(separator, pieces.stream().map(BoundSql::sql).toList()), arguments);
    }
}
