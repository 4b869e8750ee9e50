package io.modelstore.store.internal.sqlite;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.sqlite.function.TextFunctions;
import io.modelstore.connection.internal.sqlite.search.SearchText;
import io.modelstore.internal.value.Values;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.IndexedText;
import io.modelstore.store.internal.sql.TextSql;
import java.util.List;
import java.util.Optional;

/** SQLite's own LIKE and upper() know only ASCII letters, so other functions stand in for them. */
final class SqliteTextSql implements TextSql {

    @Override
    public String foldCase(String expression) {
        return TextFunctions.FOLD + "(" + expression + ")";
    }

    @Override
    public String foldCaseOfValue(String text) {
        return TextFunctions.fold(text);
    }

    @Override
    public BoundSql contains(String expression, String part) {
        return BoundSql.of("instr(" + expression + ", ?) > 0", part);
    }

    @Override
    public BoundSql startsWith(String expression, String start) {
        return BoundSql.of("instr(" + expression + ", ?) = 1", start);
    }

    /** Compares bytes, since SQLite counts the characters of text only up to a NUL. */
    @Override
    public BoundSql endsWith(String expression, String end) {
        if (end.isEmpty()) {
            return BoundSql.of(expression + " IS NOT NULL");
        }
        return BoundSql.of(
                "substr(CAST(" + expression + " AS BLOB), -length(CAST(? AS BLOB))) = CAST(? AS BLOB)", end, end);
    }

    @Override
    public BoundSql like(String expression, String pattern) {
        return new LikePattern(pattern).matching(expression);
    }

    @Override
    public BoundSql startsWith(IndexedText text, String start) {
        BoundSql exact = startsWith(text.sql(), start);
        IndexedTextSql index = new IndexedTextSql(text);
        if (start.isEmpty() || !index.canFind(start)) {
            return exact;
        }
        return BoundSql.join("AND", List.of(index.rangeFrom(start), exact));
    }

    @Override
    public BoundSql like(IndexedText text, String pattern) {
        LikePattern like = new LikePattern(pattern);
        if (like.start().isEmpty()) {
            return like.matching(text.sql());
        }
        return BoundSql.join(
                "AND", List.of(new IndexedTextSql(text).rangeFrom(like.start()), like.exactly(text.sql())));
    }

    @Override
    public Optional<BoundSql> foldsToOneOf(IndexedText text, List<String> folded) {
        IndexedTextSql index = new IndexedTextSql(text);
        if (folded.isEmpty() || !folded.stream().allMatch(index::canFindSpellingsOf)) {
            return Optional.empty();
        }
        return Optional.of(index.amongSpellingsOf(folded));
    }

    @Override
    public BoundSql foldedStartsWith(IndexedText text, String start) {
        IndexedTextSql index = new IndexedTextSql(text);
        BoundSql rowByRow = startsWith(foldCase(text.sql()), start);
        if (start.isEmpty() || !index.canFindSpellingsOf(start)) {
            return rowByRow;
        }
        BoundSql search = index.startingWithSpellingOf(start);
        return new BoundSql(search.sql(), search.arguments(), rowByRow);
    }

    @Override
    public BoundSql foldedLike(IndexedText text, String pattern) {
        LikePattern like = new LikePattern(pattern);
        if (like.start().isEmpty()) {
            return like.matching(foldCase(text.sql()));
        }
        return BoundSql.join("AND", List.of(foldedStartsWith(text, like.start()), like.exactly(foldCase(text.sql()))));
    }

    @Override
    public BoundSql matchesRegex(String expression, String pattern) {
        return BoundSql.of(TextFunctions.MATCHES + "(" + expression + ", ?)", pattern);
    }

    @Override
    public Object searchForWords(String words) {
        return searchForQuery(SearchText.plain(words));
    }

    @Override
    public Object searchForQuery(String query) {
        return requireNonNull(Values.encode(SearchText.folded(query)));
    }
}
