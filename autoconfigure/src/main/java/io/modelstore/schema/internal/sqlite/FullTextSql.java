package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.schema.internal.FullTextIndex.Matches;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The SQL of a model's full-text index.
 *
 * <p>An entry ties a document of the FTS5 table to a row by the row's id, since VACUUM and a dump renumber row ids. It
 * also keeps the indexed text, since FTS5 needs that to remove a document and REPLACE fires no delete trigger. The
 * triggers use nothing but plain SQL, so they index only ASCII text, and leave any other <em>pending</em> for Java.
 */
final class FullTextSql {

    /** Marks count as parts of words, since the vowels of Indic scripts are marks. */
    static final String TOKENIZER = "tokenize=\"unicode61 remove_diacritics 2 categories 'L* N* Co M*'\"";

    final String table;
    final String index;
    final String entries;
    /** The text columns of the index and of its entries. Numbered, since FTS5 reserves some names. */
    final List<String> texts;

    private final String tableName;
    private final List<String> searchColumns;
    private final List<String> ids;
    private final List<String> keys;
    private final String textList;

    FullTextSql(String tableName, List<String> ids, List<String> searchColumns) {
        this.tableName = tableName;
        this.searchColumns = searchColumns;
        this.table = quote(tableName);
        this.index = quote(SearchTables.index(tableName));
        this.entries = quote(SearchTables.entries(tableName));
        this.ids = ids;
        this.keys = numbered("k", ids.size());
        this.texts = numbered("c", searchColumns.size());
        this.textList = String.join(", ", texts);
    }

    static List<String> numbered(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
    }

    /** The names of what {@link #create} makes. */
    List<String> names() {
        String name = SearchTables.index(tableName);
        return List.of(
                name,
                SearchTables.entries(tableName),
                name + "(pending)",
                name + "_insert",
                name + "_delete",
                name + "_update");
    }

    /** Where the id is the row id, it is the number of the document too. */
    List<String> create(boolean idIsRowId) {
        String columns = Stream.concat(
                        keys.stream().map(key -> key + " BLOB"), texts.stream().map(text -> text + " TEXT"))
                .collect(joining(", "));
        List<String> watched =
                Stream.concat(ids.stream(), searchColumns.stream()).distinct().toList();
        // Not UPDATE OF, which misses an id that is set under the name rowid.
        String changed = watched.stream()
                .map(column -> "old." + quote(column) + " IS NOT new." + quote(column) + " COLLATE BINARY")
                .collect(joining(" OR "));
        // It reads the row and not "new", since another trigger may have changed the row by now.
        String add = addEntries(idIsRowId, isNewRow()) + "; " + addDocuments(isEntryOf("new")) + ";";
        return List.of(
                "CREATE VIRTUAL TABLE " + index + " USING fts5 (" + textList + ", content='', " + TOKENIZER + ")",
                "CREATE TABLE " + entries + " (doc INTEGER PRIMARY KEY, pending INTEGER, " + columns + ", UNIQUE ("
                        + String.join(", ", keys) + "))",
                "CREATE INDEX " + quote(SearchTables.index(tableName) + "(pending)") + " ON " + entries
                        + " (doc) WHERE pending",
                trigger("_insert", "INSERT ON " + table, remove("new") + " " + add),
                trigger("_delete", "DELETE ON " + table, remove("old")),
                trigger(
                        "_update",
                        "UPDATE ON " + table + " WHEN " + changed,
                        remove("old") + " " + remove("new") + " " + add));
    }

    List<String> fill(boolean idIsRowId) {
        String hasId = ids.stream().map(id -> "t." + quote(id) + " NOT NULL").collect(joining(" AND "));
        return List.of(addEntries(idIsRowId, hasId), addDocuments("true"));
    }

    /** The triggers of format 1, whose index went by row id and folded nothing but Latin accents. */
    String formerInsertTrigger() {
        return trigger(
                "_insert",
                "INSERT ON " + table,
                "INSERT INTO " + index + " (rowid, " + textList + ") VALUES (new._rowid_, "
                        + qualifyAll("new", searchColumns) + ");");
    }

    /** Turns a query for documents into one for rows. An entry whose row a REPLACE displaced finds none. */
    String rowsOf(String documents, List<String> keyInPlaceOfRowId) {
        List<String> rowKey = keyInPlaceOfRowId.isEmpty() ? List.of("_rowid_") : keyInPlaceOfRowId;
        String key = IntStream.range(0, rowKey.size())
                .mapToObj(i -> "t." + quote(rowKey.get(i)) + " AS " + Matches.keyColumn(i))
                .collect(joining(", "));
        String sameId = IntStream.range(0, ids.size())
                .mapToObj(i -> same("t." + quote(ids.get(i)), "e." + keys.get(i)))
                .collect(joining(" AND "));
        return "SELECT " + key + ", d._rank AS _rank FROM (" + documents + ") AS d JOIN " + entries
                + " AS e ON e.doc = d._id JOIN " + table + " AS t ON " + sameId;
    }

    private String addEntries(boolean idIsRowId, String condition) {
        String ascii = searchColumns.stream()
                .map(column -> "length(t." + quote(column) + ") IS length(CAST(t." + quote(column) + " AS BLOB))")
                .collect(joining(" AND "));
        return "INSERT INTO " + entries + " (doc, pending, " + quoteAll(keys) + ", " + textList + ") SELECT "
                + (idIsRowId ? "t." + quote(ids.get(0)) : "NULL") + ", NOT (" + ascii + "), " + qualifyAll("t", ids)
                + ", " + qualifyAll("t", searchColumns) + " FROM " + table + " AS t WHERE " + condition;
    }

    private String addDocuments(String condition) {
        return "INSERT INTO " + index + " (rowid, " + textList + ") SELECT doc, " + textList + " FROM " + entries
                + " WHERE NOT pending AND " + condition;
    }

    private String remove(String row) {
        return "INSERT INTO " + index + " (" + index + ", rowid, " + textList + ") SELECT 'delete', doc, " + textList
                + " FROM " + entries + " WHERE NOT pending AND " + isEntryOf(row) + "; DELETE FROM " + entries
                + " WHERE " + isEntryOf(row) + ";";
    }

    /** The plus takes away the id's affinity, with which SQLite could not use the index on the keys. */
    private String isEntryOf(String row) {
        return IntStream.range(0, ids.size())
                .mapToObj(i -> keys.get(i) + " = +" + row + "." + quote(ids.get(i)))
                .collect(joining(" AND "));
    }

    private String isNewRow() {
        return ids.stream()
                .map(id -> same("t." + quote(id), "new." + quote(id)))
                .collect(joining(" AND "));
    }

    /** Once by the column's own collation, to use its index, and once exactly. */
    private static String same(String column, String value) {
        return column + " = " + value + " AND +" + column + " = +" + value + " COLLATE BINARY";
    }

    private String trigger(String ending, String event, String body) {
        return "CREATE TRIGGER " + quote(SearchTables.index(tableName) + ending) + " AFTER " + event + " BEGIN " + body
                + " END";
    }
}
