package io.modelstore.console.internal.read;

import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.internal.catalog.Catalog;
import java.util.List;
import java.util.Optional;

/**
 * The row ids of a table, by which a sample can be drawn without reading it.
 *
 * @param term their name in SQL
 * @param span how many ids there are from the least to the greatest; not positive if a long cannot hold that
 */
public record RowIds(String term, long least, long span) {

    /** Nothing where rows have no id to be looked up by. */
    public static Optional<RowIds> of(Sandbox sandbox, String name) {
        Table stored = sandbox.database.table(name);
        if (sandbox.database.view(name).exists() || stored.virtualModule().isPresent()) {
            return Optional.empty();
        }
        return sandbox.within(Sandbox.PAGE_TIME, session -> {
            Catalog catalog = new Catalog(session);
            if (catalog.isWithoutRowId(name)) {
                return Optional.empty();
            }
            String table = Database.quoteName(name);
            String term = table + "." + catalog.rowId(name);
            long least = session.number("SELECT coalesce(min(" + term + "), 0) FROM main." + table);
            long greatest = session.number("SELECT coalesce(max(" + term + "), 0) FROM main." + table);
            return Optional.of(new RowIds(term, least, greatest - least + 1));
        });
    }

    /** The condition for so many ids at even steps, unless they would be much of the table. */
    Optional<Query> sample(int size) {
        long step = span / size;
        if (step < 4) {
            return Optional.empty();
        }
        String ids = "WITH RECURSIVE ids(id) AS (SELECT ? UNION ALL SELECT id + ? FROM ids LIMIT ?) SELECT id FROM ids";
        return Optional.of(Query.of(term + " IN (" + ids + ")", List.of(least, step, size)));
    }
}
