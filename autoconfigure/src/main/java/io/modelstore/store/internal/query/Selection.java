package io.modelstore.store.internal.query;

import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.Condition;
import io.modelstore.store.internal.SqliteQuery;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.schema.internal.search.FullTextIndex.Matches;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which rows of a table a query means, and in what order.
 *
 * @param table the table
 * @param conditions all of which must hold
 * @param search a full-text query that they must match, or null
 * @param matches how the rows that match it are found
 * @param order the ORDER BY terms, or nothing
 * @param limit the most rows, or -1
 * @param offset the rows to skip
 */
public record Selection(
        TableSql table,
        List<Condition> conditions,
        @Nullable Object search,
        Matches matches,
        String order,
        long limit,
        long offset) {

    /** Stands in until a connection is known, on which it depends how a search is run. */
    private static final Matches NO_MATCHES = new Matches("SELECT NULL AS _id, NULL AS _rank WHERE 0", 0);

    public static Selection all(TableSql table) {
        return all(table, NO_MATCHES);
    }

    public static Selection all(TableSql table, Matches matches) {
        return new Selection(table, List.of(), null, matches, "", -1, 0);
    }

    public Selection and(Condition condition) {
        List<Condition> all = new ArrayList<>(conditions);
        all.add(condition);
        return new Selection(table, all, search, matches, order, limit, offset);
    }

    public Selection matching(@Nullable Object query) {
        return new Selection(table, conditions, query, matches, order, limit, offset);
    }

    /** Keeps the first row of each group that these expressions form. */
    public Selection firstOfEach(String expressions) {
        Condition rows = orderedBy("").window(-1, 0).select("min(" + rowId() + ")", source(), false);
        return expressions.isEmpty() ? this : and(rows.wrap(rowId() + " IN (", " GROUP BY " + expressions + ")"));
    }

    public boolean isFiltered() {
        return !conditions.isEmpty() || search != null;
    }

    public Selection orderedBy(String terms) {
        return new Selection(table, conditions, search, matches, terms, limit, offset);
    }

    public Selection window(long newLimit, long newOffset) {
        return new Selection(table, conditions, search, matches, order, newLimit, newOffset);
    }

    /** A part of this selection's own rows. */
    public Selection within(long most, long skip) {
        return window(limit < 0 ? most : Math.max(0, Math.min(most, limit - skip)), offset + skip);
    }

    public boolean isWindowed() {
        return limit >= 0 || offset > 0;
    }

    public String rowId() {
        return table.name + "._rowid_";
    }

    /** The statement that gives these expressions for each row. */
    public Condition select(String expressions) {
        return select(expressions, source(), true);
    }

    /** The same statement on no table at all, to check its conditions before the table exists. */
    public Condition selectFromNothing() {
        String nulls = table.entity.columnNames().stream()
                .map(name -> ", NULL AS " + quote(name))
                .collect(joining());
        return select("1", "(SELECT NULL AS _rowid_" + nulls + " WHERE 0) AS " + table.name, true);
    }

    public Condition count() {
        return isWindowed() ? select("1").wrap("SELECT count(*) FROM (", ")") : select("count(*)", source(), false);
    }

    private Condition select(String expressions, String source, boolean ordered) {
        StringBuilder sql = new StringBuilder("SELECT ")
                .append(expressions)
                .append(" FROM ")
                .append(source);
        List<@Nullable Object> arguments = new ArrayList<>();
        if (search != null) {
            sql.append(" JOIN (" + matches.sql() + ") AS _search ON _search._id = " + rowId());
            arguments.addAll(Collections.nCopies(matches.parameters(), search));
        }
        if (!conditions.isEmpty()) {
            Condition all = Condition.join("AND", conditions);
            sql.append(" WHERE ").append(all.sql());
            arguments.addAll(all.arguments());
        }
        // Without an order, SQLite could answer from an index in one call and from the table in the next.
        if (ordered && (!order.isEmpty() || isWindowed() || search != null)) {
            sql.append(" ORDER BY ")
                    .append(order.isEmpty() ? (search != null ? SqliteQuery.RANK + ", " : "") + rowId() : order);
        }
        if (isWindowed()) {
            sql.append(" LIMIT ? OFFSET ?");
            arguments.add(limit);
            arguments.add(offset);
        }
        return new Condition(sql.toString(), arguments);
    }

    /** The table; or a view of it in which decimal and zoned columns, listed first, compare by value. */
    private String source() {
        String collated = conditions.isEmpty() ? "" : table.collatedColumns;
        return collated.isEmpty()
                ? table.name
                : "(SELECT _rowid_ AS _rowid_, " + collated + ", * FROM " + table.name + ") AS " + table.name;
    }
}
