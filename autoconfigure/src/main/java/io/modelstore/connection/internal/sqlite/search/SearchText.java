package io.modelstore.connection.internal.sqlite.search;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SearchFolding;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns what a person typed into a full-text query. */
public final class SearchText {

    private static final Pattern PHRASE_OR_WORD = Pattern.compile("\"([^\"]*)(?:\"|$)|[^\\s\"]+");

    /** A string, or a bare word, as FTS5 reads them. */
    private static final Pattern RAW_TERM = Pattern.compile("\"[^\"]*\"|[\\w\\P{ASCII}]+");

    private SearchText() {}

    /** Folds the terms of a query in the syntax of FTS5. Its keywords and column names are ASCII, and so stay. */
    public static String folded(String query) {
        return RAW_TERM.matcher(query).replaceAll(found -> Matcher.quoteReplacement(foldedTerm(found.group())));
    }

    private static String foldedTerm(String term) {
        boolean ascii = term.chars().allMatch(character -> character < 0x80);
        if (ascii) {
            return term;
        }
        String string = '"' + SearchFolding.fold(term).strip() + '"';
        if (term.startsWith("\"")) {
            return string;
        }
        // Two quotes in a row stand for one within a string, so only a bare word is set apart.
        return " " + string + " ";
    }

    /** Each word, and each phrase in double quotes, must occur. Nothing else has a meaning. */
    public static String plain(String text) {
        String terms = PHRASE_OR_WORD
                .matcher(text.replace('\0', ' '))
                .results()
                .map(term -> requireNonNullElse(term.group(1), term.group()))
                .filter(term -> !term.isBlank())
                .map(term -> '"' + term + '"')
                .collect(joining(" "));
        return terms.isEmpty() ? "\"\"" : terms;
    }
}
