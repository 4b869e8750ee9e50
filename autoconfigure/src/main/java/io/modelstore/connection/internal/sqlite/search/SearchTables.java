package io.modelstore.connection.internal.sqlite.search;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import java.util.List;

/** Names and drops the objects that make up the full-text index of a model's table. */
public final class SearchTables {

    private SearchTables() {}

    /** The FTS5 table. The names of the other objects start with this one. */
    public static String index(String table) {
        return "_modelstore_search_" + table;
    }

    /** The table that holds the id and the indexed text of each row. */
    public static String entries(String table) {
        return index(table) + "(entries)";
    }

    /** Drops whichever of them exist. */
    public static void dropAll(Session session, String table) {
        for (String event : List.of("_insert", "_delete", "_update")) {
            session.execute("DROP TRIGGER IF EXISTS " + quote(index(table) + event));
        }
        session.execute("DROP TABLE IF EXISTS " + quote(index(table)));
        session.execute("DROP TABLE IF EXISTS " + quote(entries(table)));
    }
}
