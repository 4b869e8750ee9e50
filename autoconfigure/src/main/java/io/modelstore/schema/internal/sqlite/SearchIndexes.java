package io.modelstore.schema.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Catalog;
import java.util.ArrayList;
import java.util.List;

/** Finds and builds the full-text index of a model's table, for code that has no class for it. */
public final class SearchIndexes {

    private SearchIndexes() {}

    /** The indexed columns, which only the triggers name. None if the table has no index. */
    public static List<String> columnsOf(Session session, String table) {
        Catalog catalog = new Catalog(session);
        String index = SearchTables.index(table);
        String trigger = catalog.sql("trigger", index + "_insert");
        if (trigger == null) {
            return List.of();
        }
        // They are the last columns before "FROM table AS t", or the last of all in a trigger of the first release.
        List<String> columns = new ArrayList<>();
        List<SqlToken> tokens = SqlToken.scan(trigger);
        for (int i = 1; i < tokens.size(); i++) {
            SqlToken previous = tokens.get(i - 1);
            if (previous.is("as") && tokens.get(i).is("t")) {
                break;
            }
            if (previous.is(".")) {
                columns.add(tokens.get(i).unquoted());
            }
        }
        int count = Math.min(catalog.columnNames(index).size(), columns.size());
        return List.copyOf(columns.subList(columns.size() - count, columns.size()));
    }

    /** Builds the index that a class with these searchable columns asks for. */
    public static void build(Session session, String table, List<String> ids, List<String> columns) {
        Fts5Index.build(session, new FullTextSql(table, ids, columns), Fts5Index.idIsRowId(session, table, ids));
    }
}
