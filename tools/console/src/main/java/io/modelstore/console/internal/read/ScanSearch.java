package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.database.Database;
import java.util.ArrayList;
import java.util.List;

/** A search with no index: a word may be any part of any column, or of the name that a reference shows. */
final class ScanSearch {

    private ScanSearch() {}

    static Query condition(Sandbox sandbox, Selection selection, String word, List<NamedReference> references) {
        // GLOB with both cases of each letter, since LIKE folds ASCII alone.
        String pattern = word.codePoints().mapToObj(ScanSearch::eitherCase).collect(joining("", "*", "*"));
        boolean mayBeInANumber = word.matches("(?i)[-+.\\de]+|-?i?n?f?");
        List<Query> places = new ArrayList<>();
        for (String column : selection.names()) {
            String name = Database.quoteName(column);
            // Numbers sort before all text, and spelling them out would take most of the time.
            String skipNumbers = mayBeInANumber ? "" : "+" + name + " >= '' AND ";
            places.add(Query.of(skipNumbers + name + " GLOB ?", List.of(pattern)));
        }
        for (NamedReference reference : references) {
            Query inName = Query.of(reference.label() + " GLOB ?", List.of(pattern));
            places.add(reference.leadsToInAScan(sandbox, selection.name, inName));
        }
        return Query.joined(" OR ", places).within("(", ")");
    }

    private static String eitherCase(int letter) {
        String typed = Character.toString(letter);
        if (Character.isLetter(letter)) {
            String lower = Character.toString(Character.toLowerCase(letter));
            String upper = Character.toString(Character.toUpperCase(letter));
            return "[" + lower + upper + typed + "]";
        }
        boolean wildcard = "*?[".contains(typed);
        return wildcard ? "[" + typed + "]" : typed;
    }
}
