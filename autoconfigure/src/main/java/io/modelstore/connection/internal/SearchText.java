package io.modelstore.connection.internal;

import static java.util.stream.Collectors.joining;

import java.util.regex.Pattern;

/** Turns what a person typed into a full-text query. */
public final class SearchText {

    private static final Pattern PHRASE_OR_WORD = Pattern.compile("\"([^\"]*)(?:\"|$)|[^\\s\"]+");

    private SearchText() {}

    /** Each word, and each phrase in double quotes, must occur. Nothing else has a meaning. */
    public static String plain(String text) {
        String terms = PHRASE_OR_WORD
                .matcher(text.replace('\0', ' '))
                .results()
                .map(term -> term.group(1) != null ? term.group(1) : term.group())
                .filter(term -> !term.isBlank())
                .map(term -> '"' + term + '"')
                .collect(joining(" "));
        return terms.isEmpty() ? "\"\"" : terms;
    }
}
