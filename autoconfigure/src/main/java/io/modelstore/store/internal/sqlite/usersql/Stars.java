package io.modelstore.store.internal.sqlite.usersql;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.value.BadValueException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Knows the columns that a star stands for in one SELECT. A column can be given a key only once it is written out. */
final class Stars {

    /** SQLite may spell any other name of a subquery's column otherwise than we do. */
    private static final Pattern PLAIN_NAME = Pattern.compile("(?U)(?!(?i:true|false)$)\\w+");

    /** The names of each source's columns, by its alias; none where they are not known. */
    private final Map<String, List<String>> sources = new LinkedHashMap<>();

    private boolean mergesColumns;

    /** Writes out the stars of a query that compares whole rows or sorts by a column's number. */
    static String writeOut(String query, TableColumns tables) {
        List<SqlToken> tokens = SqlToken.scan(query);
        if (!hasStar(tokens) || !usesColumnsByPlace(tokens)) {
            return query;
        }
        SqlEdits trial = new SqlEdits(tokens);
        try {
            new StatementRewriter(trial, tables.forStars()).rewriteStatement();
        } catch (BadValueException reportedByTheRealRewrite) {
            return query;
        }
        StringBuilder sql = new StringBuilder();
        int copied = 0;
        for (Map.Entry<Syntax, String> star : trial.stars.entrySet()) {
            sql.append(query, copied, tokens.get(star.getKey().first()).start());
            sql.append(' ').append(star.getValue()).append(' ');
            copied = tokens.get(star.getKey().last()).end();
        }
        return sql.append(query, copied, query.length()).toString();
    }

    private static boolean hasStar(List<SqlToken> tokens) {
        return IntStream.range(1, tokens.size())
                .anyMatch(
                        i -> tokens.get(i).is("*") && tokens.get(i - 1).isAnyOf("select", "distinct", "all", ",", "."));
    }

    private static boolean usesColumnsByPlace(List<SqlToken> tokens) {
        boolean inTerms = false;
        for (int i = 1; i < tokens.size(); i++) {
            inTerms |= tokens.get(i).is("by");
            boolean isPosition = inTerms
                    && tokens.get(i).kind() == SqlToken.Kind.NUMBER
                    && tokens.get(i - 1).isAnyOf("by", ",");
            if (isPosition || tokens.get(i).isAnyOf("distinct", "union", "intersect", "except")) {
                return true;
            }
        }
        return false;
    }

    void addSource(String alias, List<String> names) {
        boolean usable = names.stream().allMatch(PLAIN_NAME.asMatchPredicate())
                && names.stream().map(SqlText::fold).distinct().count() == names.size()
                && !sources.containsKey(alias);
        sources.put(alias, usable ? names : List.of());
    }

    /** After USING or NATURAL, a star leaves some columns out. */
    void noteMergedColumns() {
        mergesColumns = true;
    }

    /** The names behind the star of one source, or behind a bare one if that is null; none if they are not known. */
    List<String> namesOf(@Nullable String qualifier) {
        return aliasesOf(qualifier).stream()
                .flatMap(alias -> namesIn(alias).stream())
                .toList();
    }

    /** The same as a select list. */
    String selectListOf(@Nullable String qualifier) {
        StringJoiner list = new StringJoiner(", ");
        for (String alias : aliasesOf(qualifier)) {
            String prefix = isAnonymous(alias) ? "" : SqlText.quote(alias) + ".";
            namesIn(alias).forEach(name -> list.add(prefix + SqlText.quote(name)));
        }
        return list.toString();
    }

    private List<String> aliasesOf(@Nullable String qualifier) {
        List<String> aliases = qualifier == null ? List.copyOf(sources.keySet()) : List.of(qualifier);
        boolean mayBeAmbiguous = sources.size() > 1 && aliases.stream().anyMatch(Stars::isAnonymous);
        boolean unknown = aliases.stream().anyMatch(alias -> namesIn(alias).isEmpty());
        boolean canBeSpeltOut = !mergesColumns && !mayBeAmbiguous && !unknown;
        return canBeSpeltOut ? aliases : List.of();
    }

    private List<String> namesIn(String alias) {
        return sources.getOrDefault(alias, List.of());
    }

    private static boolean isAnonymous(String alias) {
        return alias.startsWith("(");
    }
}
