package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SearchFolding;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * The two SQL functions on which search indexes are built. They repeat the rules of {@link SearchFolding} with what
 * every server has, so an index needs no extension, and follows plain SQL from any program. Indexes hold their results,
 * so a change to the rules needs new names.
 */
final class SearchFunctions {

    /** Gives the folded words of a text, each with a space of its own before and after it. */
    static final String WORDS = "_modelstore_words_1";

    /** Gives the {@code tsvector} of such words. */
    static final String TERMS = "_modelstore_terms_1";

    /** The only term of a text that has more words than a vector holds. Every search looks into such texts. */
    static final String UNINDEXED = "*";

    private static final int LONGEST_TERM = 100;
    private static final int MOST_BYTES = 1_000_000;

    private SearchFunctions() {}

    /** What the index holds of a word. */
    static String termOf(String word) {
        int length = Math.min(LONGEST_TERM, word.codePointCount(0, word.length()));
        return word.substring(0, word.offsetByCodePoints(0, length));
    }

    static boolean exist(Session session) {
        return session.number("SELECT count(to_regproc('" + TERMS + "'))") == 1;
    }

    static void createIfMissing(Session session) {
        if (exist(session)) {
            return;
        }
        create(session, WORDS, "text", words());
        create(
                session,
                TERMS,
                "tsvector",
                "IF octet_length(t) > " + MOST_BYTES + " THEN RETURN '" + UNINDEXED + "'; END IF;\n"
                        + "RETURN array_to_tsvector(ARRAY(SELECT left(word, " + LONGEST_TERM
                        + ") FROM unnest(string_to_array(t, ' ')) AS word WHERE word <> ''));");
    }

    /** The cost makes the planner prefer the index to calling the function for each row. */
    private static void create(Session session, String name, String type, String body) {
        session.execute("CREATE FUNCTION " + name + "(t text) RETURNS " + type
                + " LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE COST 1000 AS $body$ BEGIN\n" + body + "\nEND $body$");
    }

    private static String words() {
        return "t := coalesce(t, '');\n"
                + "IF octet_length(t) = length(t) THEN\n"
                + "t := regexp_replace(lower(t COLLATE \"C\"), '[^a-z0-9]+', ' ', 'g');\n"
                + "ELSE\n" + folding() + splitting() + "END IF;\n"
                + "t := btrim(t);\n"
                + "RETURN CASE t WHEN '' THEN '' ELSE ' ' || replace(t, ' ', '  ') || ' ' END;";
    }

    private static String folding() {
        String cyrillic = anyOf(character -> Character.UnicodeScript.of(character) == Character.UnicodeScript.CYRILLIC);
        String breve = Character.toString(SearchFolding.BREVE);
        StringBuilder sql = new StringBuilder()
                .append(replace(anyOf(SearchFunctions::breaksWords) + "+", " "))
                .append("t := normalize(t, NFKD);\n")
                // An underscore is no part of a word, and so can keep the place of the breve in й.
                .append(replace("(" + cyrillic + ")" + breve, "\\1_"))
                .append(replace(anyOf(SearchFunctions::isDropped) + "+", ""))
                .append("t := replace(t, '_', '" + breve + "');\n")
                .append("t := replace(lower(upper(lower(t COLLATE \"und-x-icu\"))), 'ς', 'σ');\n");
        new TreeMap<>(SearchFolding.PLAIN_LETTERS)
                .forEach((letter, plain) -> sql.append("t := replace(t, '" + letter + "', '" + plain + "');\n"));
        return sql.append("t := normalize(t, NFC);\n").toString();
    }

    private static String splitting() {
        String unspaced = anyOf(character -> SearchFolding.isInWord(character)
                && !SearchFolding.isMark(character)
                && SearchFolding.isUnspaced(character));
        String withMarks = "(" + unspaced + anyOf(SearchFolding::isMark) + "*)";
        return replace(anyOf(SearchFunctions::breaksWords) + "+", " ")
                + replace(withMarks + " (?=" + unspaced + ")", "\\1 " + SearchFolding.GAP + " ")
                + replace(withMarks, " \\1 ")
                + replace("  +", " ");
    }

    private static boolean breaksWords(int character) {
        return !SearchFolding.isInWord(character) && !SearchFolding.SHAPING.contains(character);
    }

    private static boolean isDropped(int character) {
        return SearchFolding.SHAPING.contains(character) || SearchFolding.isAccent(character, ' ');
    }

    private static String anyOf(IntPredicate test) {
        return CharacterClass.of(test);
    }

    private static String replace(String pattern, String replacement) {
        return "t := regexp_replace(t COLLATE \"C\", " + escaped(pattern) + ", " + escaped(replacement) + ", 'g');\n";
    }

    /** Means the same whatever {@code standard_conforming_strings} says. */
    private static String escaped(String text) {
        return "E" + literal(text.replace("\\", "\\\\"));
    }
}
