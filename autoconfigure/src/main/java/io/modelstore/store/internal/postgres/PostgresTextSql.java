package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.text.LetterCase;
import io.modelstore.schema.internal.postgres.TextSearch;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.IndexedText;
import io.modelstore.store.internal.sql.TextSql;
import java.util.List;
import java.util.Optional;

/** Our columns have the collation "C", which knows the case of ASCII letters only. ICU's root locale knows all. */
public final class PostgresTextSql implements TextSql {

    private static final String ALL_SCRIPTS = " COLLATE \"und-x-icu\"";

    @Override
    public String foldCase(String expression) {
        return "(replace(lower(upper(lower((" + expression + ")::text" + ALL_SCRIPTS + "))), 'ς', 'σ') COLLATE \"C\")";
    }

    @Override
    public String foldCaseOfValue(String text) {
        return LetterCase.fold(text);
    }

    @Override
    public BoundSql contains(String expression, String part) {
        return BoundSql.of("strpos(" + expression + ", ?::text) > 0", part);
    }

    @Override
    public BoundSql startsWith(String expression, String start) {
        return BoundSql.of("starts_with(" + expression + ", ?::text)", start);
    }

    @Override
    public BoundSql endsWith(String expression, String end) {
        return BoundSql.of("right(" + expression + ", length(?::text)) = ?::text", end, end);
    }

    @Override
    public BoundSql like(String expression, String pattern) {
        // A last backslash has nothing to escape, and stands for itself.
        int backslashes = 0;
        while (backslashes < pattern.length() && pattern.charAt(pattern.length() - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return BoundSql.of(expression + " LIKE ?::text", backslashes % 2 == 0 ? pattern : pattern + '\\');
    }

    @Override
    public BoundSql startsWith(IndexedText text, String start) {
        return inRangeFrom(text, start, startsWith(text.sql(), start));
    }

    @Override
    public BoundSql like(IndexedText text, String pattern) {
        return inRangeFrom(text, literalStart(pattern), like(text.sql(), pattern));
    }

    /** A plan that is kept for later arguments finds no range in a pattern by itself. */
    private static BoundSql inRangeFrom(IndexedText text, String start, BoundSql exact) {
        if (start.isEmpty() || start.codePointBefore(start.length()) == Character.MAX_CODE_POINT) {
            return exact;
        }
        String column = text.sql() + " COLLATE \"C\"";
        BoundSql range =
                BoundSql.of(column + " >= ?::text AND " + column + " < ?::text", start, SpellingWalk.after(start));
        return BoundSql.join("AND", List.of(range, exact));
    }

    private static String literalStart(String pattern) {
        StringBuilder start = new StringBuilder();
        int at = 0;
        while (at < pattern.length() && pattern.charAt(at) != '%' && pattern.charAt(at) != '_') {
            if (pattern.charAt(at) == '\\' && at + 1 < pattern.length()) {
                at++;
            }
            start.append(pattern.charAt(at++));
        }
        return start.toString();
    }

    @Override
    public Optional<BoundSql> foldsToOneOf(IndexedText text, List<String> folded) {
        if (!SpellingWalk.canFind(text, folded)) {
            return Optional.empty();
        }
        return Optional.of(SpellingWalk.amongSpellingsOf(text, folded));
    }

    @Override
    public BoundSql foldedStartsWith(IndexedText text, String start) {
        BoundSql rowByRow = startsWith(foldCase(text.sql()), start);
        if (!SpellingWalk.canFind(text, List.of(start))) {
            return rowByRow;
        }
        BoundSql search = SpellingWalk.startingWithSpellingOf(text, start);
        return new BoundSql(search.sql(), search.arguments(), rowByRow);
    }

    @Override
    public BoundSql foldedLike(IndexedText text, String pattern) {
        BoundSql exact = like(foldCase(text.sql()), pattern);
        String start = literalStart(pattern);
        return start.isEmpty() ? exact : BoundSql.join("AND", List.of(foldedStartsWith(text, start), exact));
    }

    @Override
    public BoundSql matchesRegex(String expression, String pattern) {
        return BoundSql.of("(" + expression + ") COLLATE \"C\" ~ ?::text", JavaRegex.translate(pattern));
    }

    @Override
    public Object searchForWords(String words) {
        return TextSearch.ofWords(words);
    }

    @Override
    public Object searchForQuery(String query) {
        return TextSearch.ofQuery(query);
    }
}
