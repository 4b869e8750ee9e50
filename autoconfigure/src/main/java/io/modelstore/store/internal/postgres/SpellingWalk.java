package io.modelstore.store.internal.postgres;

import io.modelstore.connection.internal.text.LetterCase;
import io.modelstore.mapping.internal.legacy.TextOrder;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.IndexedText;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;

/**
 * Finds text in any case by a column's ordinary index. Spellings double with each letter, so a recursive query adds one
 * letter at a time, and goes on only from the starts that the index has.
 */
final class SpellingWalk {

    private static final Map<Integer, List<Integer>> LETTERS = LetterCase.byFoldedStart();

    /** Each letter costs a few probes of the index. Beyond so many, one pass over the table may well be cheaper. */
    private static final int MOST_LETTERS = 5_000;

    /** The places in the walk before a text's first letter, and after its last. */
    private static final int START = 0;

    private static final int END = -1;

    private SpellingWalk() {}

    static boolean canFind(IndexedText text, List<String> folded) {
        boolean walkable = folded.stream()
                .allMatch(value ->
                        !value.isEmpty() && value.codePoints().allMatch(c -> c > 0 && c < Character.MAX_CODE_POINT));
        return text.leading()
                && text.order() == TextOrder.BYTES
                && walkable
                && folded.stream().mapToLong(String::length).sum() <= MOST_LETTERS;
    }

    static BoundSql amongSpellingsOf(IndexedText text, List<String> folded) {
        return walk(text, steps(folded, /* asStart= */ false), "SELECT w.spelling FROM _walk AS w");
    }

    /** The offset keeps the planner from turning the ranges into one pass over the table. */
    static BoundSql startingWithSpellingOf(IndexedText text, String start) {
        String column = "i." + text.column();
        String values = "SELECT v.value FROM _walk AS w, LATERAL (SELECT " + column + " AS value FROM " + text.table()
                + " AS i WHERE " + column + " >= w.spelling AND " + column + " < w.beyond OFFSET 0) AS v";
        return walk(text, steps(List.of(start), /* asStart= */ true), values);
    }

    private static BoundSql walk(IndexedText text, String steps, String values) {
        String column = "i." + text.column();
        String nextInIndex = "(SELECT min(" + column + ") FROM " + text.table() + " AS i WHERE " + column
                + " >= w.spelling || s.letter)";
        return BoundSql.of(
                text.sql() + " = ANY (ARRAY(WITH RECURSIVE _steps AS MATERIALIZED (SELECT * FROM"
                        + " json_to_recordset(?::json) AS s (place int, letter text, beyond text, next int)),"
                        + " _walk (spelling, beyond, place) AS (SELECT ''::text COLLATE \"C\", ''::text COLLATE \"C\", "
                        + START + " UNION ALL SELECT w.spelling || s.letter, w.spelling || s.beyond, s.next"
                        + " FROM _walk AS w JOIN _steps AS s ON s.place = w.place WHERE " + nextInIndex
                        + " < w.spelling || s.beyond) " + values + " WHERE w.place = " + END + "))",
                steps);
    }

    /** For each place in each text, the letters that may stand there, and the place that each leads to. */
    private static String steps(List<String> texts, boolean asStart) {
        ArrayNode steps = JsonNodeFactory.instance.arrayNode();
        int before = 0;
        for (String text : texts) {
            for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
                int first = text.codePointAt(at);
                for (int character : LETTERS.getOrDefault(first, List.of(first))) {
                    String letter = Character.toString(character);
                    String folded = LetterCase.fold(letter);
                    // The last letter of a start may reach beyond it, as ß does beyond s.
                    if (text.startsWith(folded, at) || (asStart && folded.startsWith(text.substring(at)))) {
                        int next = at + folded.length();
                        steps.addObject()
                                .put("place", at == 0 ? START : before + at)
                                .put("letter", letter)
                                .put("beyond", after(letter))
                                .put("next", next >= text.length() ? END : before + next);
                    }
                }
            }
            before += text.length();
        }
        return steps.toString();
    }

    /** The first text that sorts after all which have this start. Its last character must not be the last of all. */
    static String after(String start) {
        int last = start.codePointBefore(start.length());
        int next = last + 1 == Character.MIN_SURROGATE ? Character.MAX_SURROGATE + 1 : last + 1;
        return start.substring(0, start.length() - Character.charCount(last)) + Character.toString(next);
    }
}
