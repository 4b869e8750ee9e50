package io.modelstore.store.internal.sqlite;

import io.modelstore.connection.internal.sqlite.function.Spellings;
import io.modelstore.connection.internal.sqlite.function.TextFunctions;
import io.modelstore.mapping.internal.legacy.TextOrder;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.IndexedText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Conditions that find text through a plain index, in which it is ordered by its UTF-8 bytes. Two things break that
 * order, and are searched row by row: a file in UTF-16, and blobs that another program put among the text.
 */
final class IndexedTextSql {

    private static final String IS_UTF_8 = "CAST('a' AS BLOB) = x'61'";

    /** Appended to a text, it sorts after all that start with that text, since UTF-8 has no such byte. */
    private static final String AND_BEYOND = " || x'FF'";

    /** Sorts after every text, and before every other blob. */
    private static final String FIRST_BLOB = "x''";

    /** Qualified, since the table may have a column of this name. */
    private static final String SPELLING = "_spellings.spelling";

    private static final int REPLACEMENT_CHARACTER = 0xFFFD;

    private final IndexedText text;
    /** The column in a subquery on its table. */
    private final String key;

    private final String keys;

    IndexedTextSql(IndexedText text) {
        this.text = text;
        this.key = "_keys." + text.column();
        this.keys = text.table() + " AS _keys";
    }

    /** NOCASE stops comparing at a NUL. */
    boolean canFind(String value) {
        return text.order() == TextOrder.BYTES || value.indexOf(0) < 0;
    }

    /** Any bytes that are no valid UTF-8 read as the replacement character, so its spellings are not known. */
    boolean canFindSpellingsOf(String folded) {
        return text.leading() && canFind(folded) && folded.indexOf(REPLACEMENT_CHARACTER) < 0;
    }

    /** A range that holds every value with this start, and perhaps others. */
    BoundSql rangeFrom(String start) {
        String end = "CASE WHEN " + IS_UTF_8 + " THEN ?" + AND_BEYOND + " ELSE " + FIRST_BLOB + " END";
        if (text.leading()) {
            String last = "max(" + key + ")";
            end = "(SELECT CASE WHEN " + IS_UTF_8 + " AND " + last + " < " + FIRST_BLOB + " THEN ?" + AND_BEYOND
                    + " ELSE " + last + " END FROM " + keys + ")";
        }
        return BoundSql.of(text.sql() + " BETWEEN ? AND " + end, start, start);
    }

    /** True for the values that fold to one of these. */
    BoundSql amongSpellingsOf(List<String> folded) {
        List<@Nullable Object> firsts = new ArrayList<>();
        folded.forEach(value -> firsts.add(Spellings.of(value).first()));
        JsonKeyLists lists = new JsonKeyLists();
        BoundSql seeds = folded.size() == 1
                ? new BoundSql("SELECT ?", firsts)
                : BoundSql.of("SELECT j.atom" + JsonKeyLists.FROM, lists.argument(firsts));
        BoundSql next = BoundSql.of(TextFunctions.NEXT_SPELLING + "(" + SPELLING + ", " + keyAfter(SPELLING) + ")");
        String found = "SELECT spelling FROM _spellings WHERE spelling IS NOT NULL";
        return search(seeds, next, found, lists.listOf(new ArrayList<>(folded)).wrap(foldedKey() + " IN (", ")"));
    }

    /** True for the values whose folded form has this start. */
    BoundSql startingWithSpellingOf(String folded) {
        BoundSql seed = BoundSql.of("SELECT ?", Spellings.ofStart(folded).first());
        BoundSql next = BoundSql.of(TextFunctions.NEXT_START + "(?, " + keyAfter(SPELLING + AND_BEYOND) + ")", folded);
        String found = "SELECT " + key + " FROM _spellings CROSS JOIN " + keys + " ON " + key + " BETWEEN " + SPELLING
                + " AND " + SPELLING + AND_BEYOND;
        return search(seed, next, found, BoundSql.of("instr(" + foldedKey() + ", ?) = 1", folded));
    }

    /** Goes back and forth between the index and the spellings, each time skipping what the other one lacks. */
    private BoundSql search(BoundSql seeds, BoundSql next, String found, BoundSql rowByRow) {
        String spellings = "WITH RECURSIVE _spellings(spelling) AS (" + seeds.sql() + " WHERE " + IS_UTF_8
                + " UNION ALL SELECT " + next.sql() + " FROM _spellings WHERE spelling IS NOT NULL) ";
        String outOfOrder = "SELECT " + key + " FROM " + keys + " WHERE " + key + " >= CASE WHEN " + IS_UTF_8 + " THEN "
                + FIRST_BLOB + " ELSE '' END AND " + rowByRow.sql();
        List<@Nullable Object> arguments = new ArrayList<>(seeds.arguments());
        arguments.addAll(next.arguments());
        arguments.addAll(rowByRow.arguments());
        return new BoundSql(text.sql() + " IN (" + spellings + found + " UNION ALL " + outOfOrder + ")", arguments);
    }

    private String keyAfter(String bound) {
        String next = "(SELECT min(" + key + ") FROM " + keys + " WHERE " + key + " > " + bound + " AND " + key + " < "
                + FIRST_BLOB + ")";
        return text.order() == TextOrder.ASCII_LOWER_CASE ? "lower(" + next + ")" : next;
    }

    private String foldedKey() {
        return TextFunctions.FOLD + "(" + key + ")";
    }
}
