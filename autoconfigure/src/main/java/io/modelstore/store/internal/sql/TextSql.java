package io.modelstore.store.internal.sql;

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

    /** The pattern is one of Java's. */
    BoundSql matchesRegex(String expression, String pattern);

    /** The argument of a full-text search for the words that a person has typed. */
    Object searchForWords(String words);

    /** The argument of a full-text search in the engine's own syntax. */
    Object searchForQuery(String query);
}
