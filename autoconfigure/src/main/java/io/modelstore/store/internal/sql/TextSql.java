package io.modelstore.store.internal.sql;

import java.util.List;
import java.util.Optional;

/** Conditions on text. Their arguments are literal and mind case, unless a method says otherwise. */
public interface TextSql {

    /** The expression with differences of case removed, in any script. */
    String foldCase(String expression);

    /** The same for an argument. */
    String foldCaseOfValue(String text);

    BoundSql contains(String expression, String part);

    BoundSql startsWith(String expression, String start);

    BoundSql endsWith(String expression, String end);

    /** In the pattern, {@code %} and {@code _} are wildcards, and a backslash makes the next character literal. */
    BoundSql like(String expression, String pattern);

    /** Like {@link #startsWith(String, String)}, by the index if the engine can. */
    default BoundSql startsWith(IndexedText text, String start) {
        return startsWith(text.sql(), start);
    }

    /** Like {@link #like(String, String)}, by the index if the pattern has a literal start and the engine can. */
    default BoundSql like(IndexedText text, String pattern) {
        return like(text.sql(), pattern);
    }

    /** Finds by the index the values that fold to one of these; or is empty if the engine cannot. */
    default Optional<BoundSql> foldsToOneOf(IndexedText text, List<String> folded) {
        return Optional.empty();
    }

    /** Like {@link #startsWith(IndexedText, String)} on the folded column, with a folded argument. */
    default BoundSql foldedStartsWith(IndexedText text, String start) {
        return startsWith(foldCase(text.sql()), start);
    }

    /** Like {@link #like(IndexedText, String)} on the folded column, with a folded argument. */
    default BoundSql foldedLike(IndexedText text, String pattern) {
        return like(foldCase(text.sql()), pattern);
    }

    /** The pattern is one of Java's. */
    BoundSql matchesRegex(String expression, String pattern);

    /** The argument of a full-text search for the words that a person has typed. */
    Object searchForWords(String words);

    /** The argument of a full-text search in the engine's own syntax. */
    Object searchForQuery(String query);
}
