package io.modelstore.schema.internal.postgres;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SearchFolding;
import io.modelstore.internal.value.Codec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Turns what a person typed, or a query in the syntax of FTS5, into the JSON argument of a {@link TextSearchIndex}. */
public final class TextSearch {

    private static final Pattern PHRASE_OR_WORD = Pattern.compile("\"([^\"]*)(?:\"|$)|[^\\s\"]+");
    private static final Pattern TERM = Pattern.compile("\"(?:[^\"]|\"\")*+\"|[\\w\\P{ASCII}]+");
    private static final Pattern TOKEN = Pattern.compile(TERM.pattern() + "|\\S");
    private static final List<String> OPERATORS = List.of("AND", "OR", "NOT");

    /** As in FTS5. */
    private static final int DEEPEST = 256;

    /** No row has this word, or a phrase of this name. */
    private static final Rule NOTHING = new Rule("'-'", "'-'");

    /**
     * A part of a search, as two {@code tsquery} texts.
     *
     * @param terms the words that a row must have, by which the index finds candidates
     * @param phrases the exact condition, on the names of the phrases that a row has
     */
    private record Rule(String terms, String phrases) {

        static Rule join(String operator, List<Rule> parts) {
            return new Rule(
                    parts.stream().map(Rule::terms).collect(joining(operator, "(", ")")),
                    parts.stream().map(Rule::phrases).collect(joining(operator, "(", ")")));
        }
    }

    private final ArrayNode phrases = JsonNodeFactory.instance.arrayNode();
    private final Deque<String> tokens = new ArrayDeque<>();
    private int depth;

    private TextSearch() {}

    /** Each word, and each phrase in double quotes, must occur. Nothing else has a meaning. */
    public static String ofWords(String text) {
        TextSearch search = new TextSearch();
        List<Rule> all = PHRASE_OR_WORD
                .matcher(text)
                .results()
                .map(term -> wordsOf(requireNonNullElse(term.group(1), term.group())))
                .map(words -> search.phrase(words, /* isStart= */ false))
                .toList();
        return search.toJson(allOf(all));
    }

    /** Words, phrases, {@code +}, {@code *}, brackets, AND, OR and NOT. */
    public static String ofQuery(String query) {
        TextSearch search = new TextSearch();
        TOKEN.matcher(query).results().map(MatchResult::group).forEach(search.tokens::add);
        Rule rule = search.alternatives();
        if (!search.tokens.isEmpty()) {
            throw search.unexpected();
        }
        return search.toJson(rule);
    }

    private String toJson(Rule rule) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.put("terms", orUnindexed(rule.terms)).put("rule", rule.phrases).set("phrases", phrases);
        return json.toString();
    }

    private static String orUnindexed(String terms) {
        return terms + " | '" + SearchFunctions.UNINDEXED + "'";
    }

    private Rule alternatives() {
        List<Rule> parts = new ArrayList<>();
        do {
            parts.add(conjunction());
        } while (take("OR"));
        return Rule.join(" | ", parts);
    }

    private Rule conjunction() {
        List<Rule> parts = new ArrayList<>();
        do {
            parts.add(exclusion());
        } while (take("AND"));
        return Rule.join(" & ", parts);
    }

    private Rule exclusion() {
        Rule wanted = operand();
        StringBuilder exact = new StringBuilder(wanted.phrases);
        while (take("NOT")) {
            exact.append(" & !").append(operand().phrases);
        }
        return new Rule(wanted.terms, "(" + exact + ")");
    }

    private Rule operand() {
        if (take("(")) {
            if (++depth > DEEPEST) {
                throw unexpected();
            }
            Rule inner = alternatives();
            if (!take(")")) {
                throw unexpected();
            }
            depth--;
            return inner;
        }
        List<Rule> parts = new ArrayList<>();
        do {
            List<String> words = new ArrayList<>();
            do {
                words.addAll(wordsOf(term()));
            } while (take("+"));
            parts.add(phrase(words, take("*")));
        } while (isAtTerm());
        return allOf(parts);
    }

    /** Beside others, a phrase without a word is passed over. */
    private static Rule allOf(List<Rule> parts) {
        List<Rule> withWords =
                parts.stream().filter(part -> !part.equals(NOTHING)).toList();
        return withWords.isEmpty() ? NOTHING : Rule.join(" & ", withWords);
    }

    private boolean isAtTerm() {
        return !tokens.isEmpty() && TERM.matcher(tokens.element()).matches() && !OPERATORS.contains(tokens.element());
    }

    private String term() {
        if (!isAtTerm()) {
            throw unexpected();
        }
        return tokens.remove();
    }

    private boolean take(String token) {
        return token.equals(tokens.peek()) && tokens.remove(token);
    }

    private InvalidDataAccessApiUsageException unexpected() {
        String place = tokens.isEmpty() ? "its end" : "'" + tokens.element().substring(0, 1) + "'";
        return new InvalidDataAccessApiUsageException("The raw search has a syntax error at " + place
                + ". On PostgreSQL it takes words, \"phrases\", starts such as wat*, brackets, AND, OR and NOT, but no"
                + " NEAR, ^ or column filter. Use search for what people type, and where for a single column.");
    }

    private Rule phrase(List<String> words, boolean isStart) {
        if (words.isEmpty()) {
            return NOTHING;
        }
        // Words have only letters, digits and marks, so they need no escapes.
        String terms = words.stream()
                        .map(word -> "'" + SearchFunctions.termOf(word) + "'")
                        .collect(joining(" & "))
                + (isStart ? ":*" : "");
        String name = "p" + phrases.size();
        phrases.addObject()
                .put("name", name)
                .put("terms", terms)
                .put("single", words.size() == 1)
                .put("words", " " + String.join("  ", words) + (isStart ? "" : " "));
        return new Rule(terms, name);
    }

    static List<String> wordsOf(String text) {
        StringBuilder spaced = new StringBuilder();
        SearchFolding.fold(Codec.storable(text))
                .codePoints()
                .forEach(character -> spaced.appendCodePoint(SearchFolding.isInWord(character) ? character : ' '));
        return Stream.of(spaced.toString().split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList();
    }
}
