package io.modelstore.console.internal.read;

import static io.modelstore.database.Database.quoteName;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.connection.internal.sqlite.search.SearchText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.search.Bm25;
import io.modelstore.database.internal.search.FullText;
import io.modelstore.database.internal.search.SearchDrift;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import io.modelstore.schema.internal.sqlite.SearchIndexes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A search through a table's full-text index, for words and "quoted phrases". It never writes to the index.
 *
 * @param columns the indexed columns
 * @param join stands before the table in a FROM clause, and offers {@link #DOCUMENT} and {@link #RANK}
 * @param condition ties each match to its row
 * @param ranked false if there are too many matches to rank them in time
 */
public record IndexSearch(List<String> columns, Query join, Query condition, boolean ranked) {

    /** The number of a row in the index. */
    static final String DOCUMENT = "_modelstore_document";
    /** The best match has the lowest. */
    static final String RANK = "_modelstore_rank";

    public static final int MOST_RANKED = 50_000;

    /** Nothing if the table has no index, or one that would miss rows. */
    static Optional<IndexSearch> of(Session session, String table, String text) {
        if (session.hasTable(SearchTables.entries(table))) {
            return ofModel(session, table, text);
        }
        return FullText.over(session, table)
                .or(() -> FullText.named(session, table))
                .filter(index -> isUsable(session, index, table))
                .map(index -> ofToolkit(session, index, table, text));
    }

    private static boolean isUsable(Session session, FullText index, String table) {
        boolean findsPhrases = option(index, "detail").orElse("full").equalsIgnoreCase("full");
        if (!findsPhrases || new Catalog(session).isWithoutRowId(table)) {
            return false;
        }
        return index.name().equalsIgnoreCase(table) || SearchDrift.fitsItsTable(session, index);
    }

    private static Optional<String> option(FullText index, String name) {
        return index.options().stream()
                .map(SqlToken::scan)
                .filter(tokens -> tokens.get(0).is(name))
                .map(tokens -> tokens.get(2).unquoted())
                .findFirst();
    }

    private static IndexSearch ofToolkit(Session session, FullText index, String table, String text) {
        String name = quoteName(index.name());
        // FTS4 takes a star for a prefix even inside quotes.
        String match = SearchText.plain(index.fts4() ? text.replace('*', ' ') : text);
        boolean ranked = isFew(session, name, match);
        String rank = ranked ? "rank" : "0";
        String ending = "";
        if (ranked && index.fts4()) {
            rank = Bm25.NAME + "(matchinfo(" + name + ", '" + Bm25.FORMAT + "'))";
            // Keeps matchinfo beside its MATCH.
            ending = " LIMIT -1 OFFSET 0";
        }
        String rowId = option(index, "content_rowid")
                .filter(column -> !index.name().equalsIgnoreCase(table))
                .orElse(new Catalog(session).rowId(table));
        return new IndexSearch(
                index.columns(),
                documents(name, rank, match).within("(", ending + ") CROSS JOIN "),
                Query.of(quoteName(table) + "." + quoteName(rowId) + " = " + DOCUMENT, List.of()),
                ranked);
    }

    private static Optional<IndexSearch> ofModel(Session session, String table, String text) {
        List<String> columns = SearchIndexes.columnsOf(session, table);
        List<String> ids = TableRecords.fieldsOf(session, table)
                .filter(field -> field.role() == StoredField.Role.ID && !field.retired())
                .flatMap(field -> field.columns().stream())
                .toList();
        if (columns.isEmpty() || ids.isEmpty()) {
            return Optional.empty();
        }
        String name = quoteName(SearchTables.index(table));
        String match = SearchText.folded(SearchText.plain(text));
        boolean ranked = isFew(session, name, match);
        List<Query> sources = new ArrayList<>(List.of(documents(name, ranked ? "rank" : "0", match)));
        List<Long> pending = PendingText.matching(session, table, columns.size(), text);
        if (!pending.isEmpty()) {
            sources.add(Query.of("SELECT value, 0 FROM json_each(?)", List.of(pending.toString())));
        }
        String keys = IntStream.range(0, ids.size())
                .mapToObj(i -> ", e.k" + i + " AS _modelstore_key" + i)
                .collect(joining());
        Query join = Query.joined(" UNION ALL ", sources)
                .within(
                        "(SELECT d.*" + keys + " FROM (",
                        ") AS d CROSS JOIN main." + quoteName(SearchTables.entries(table)) + " AS e ON e.doc = "
                                + DOCUMENT + ") CROSS JOIN ");
        String sameId = IntStream.range(0, ids.size())
                .mapToObj(i -> quoteName(ids.get(i)) + " = _modelstore_key" + i)
                .collect(joining(" AND "));
        return Optional.of(new IndexSearch(columns, join, Query.of(sameId, List.of()), ranked));
    }

    private static Query documents(String index, String rank, String match) {
        return Query.of(
                "SELECT rowid AS " + DOCUMENT + ", " + rank + " AS " + RANK + " FROM main." + index + " WHERE " + index
                        + " MATCH ?",
                List.of(match));
    }

    private static boolean isFew(Session session, String index, String match) {
        String matches = "SELECT 1 FROM main." + index + " WHERE " + index + " MATCH ? LIMIT " + (MOST_RANKED + 1);
        return session.number("SELECT count(*) FROM (" + matches + ")", match) <= MOST_RANKED;
    }
}
