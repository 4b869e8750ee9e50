package io.modelstore.store.internal.query;

import static java.util.stream.Collectors.joining;

import io.modelstore.schema.internal.FullTextIndex.Matches;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which rows of a table a query means, and in what order.
 *
 * @param table the table
 * @param conditions all of which must hold
 * @param search a full-text query that they must match, or null
 * @param matches how the rows that match it are found
 * @param order their order, and where in it they start
 * @param notNullKey a sort key that the conditions let be null in no row, or nothing
 * @param limit the most rows, or -1
 * @param offset the rows to skip
 */
public record SelectSpec(
        TableSql table,
        List<BoundSql> conditions,
        @Nullable Object search,
        Matches matches,
        RowOrder order,
        String notNullKey,
        long limit,
        long offset) {

    /** The SQL for how well a row matches the search. Lower is better. */
    public static final String RANK = "_search._rank";

    /** SQLite prepares a statement anew on every run if its limit is a bare parameter. */
    static final String WINDOW = " LIMIT ? + 0 OFFSET ?";

    /** Stands in until a connection is known, on which it depends how a search is run. */
    private static final Matches NO_MATCHES =
            new Matches("SELECT NULL AS _id, NULL AS _rank WHERE " + BoundSql.NEVER, 0);

    public static SelectSpec all(TableSql table) {
        return all(table, NO_MATCHES);
    }

    public static SelectSpec all(TableSql table, Matches matches) {
        return new SelectSpec(table, List.of(), null, matches, RowOrder.NONE, "", -1, 0);
    }

    public SelectSpec and(BoundSql condition) {
        List<BoundSql> all = new ArrayList<>(conditions);
        all.add(condition);
        return new SelectSpec(table, all, search, matches, order, notNullKey, limit, offset);
    }

    /** The same selection, for a statement that goes on to name a few of its rows. */
    public SelectSpec forKnownRows() {
        List<BoundSql> all = conditions.stream().map(BoundSql::forKnownRows).toList();
        return new SelectSpec(table, all, search, matches, order, notNullKey, limit, offset);
    }

    public SelectSpec matching(@Nullable Object query) {
        return new SelectSpec(table, conditions, query, matches, order, notNullKey, limit, offset);
    }

    /** Keeps the first row of each group that these expressions form. */
    public SelectSpec firstOfEach(String expressions) {
        if (expressions.isEmpty()) {
            return this;
        }
        SelectSpec rows = window(-1, 0);
        if (table.hasRowIds) {
            return and(
                    rows.aggregate("min(" + rowId() + ")").wrap(rowId() + " IN (", " GROUP BY " + expressions + ")"));
        }
        String group = " OVER (PARTITION BY " + expressions + " ORDER BY " + rowId() + ")";
        String firstKey = table.rowKey.stream()
                .map(column -> "first_value(" + column + ")" + group)
                .collect(joining(", "));
        return and(rows.aggregate(firstKey).wrap("(" + rowId() + ") IN (", ")"));
    }

    public boolean isFiltered() {
        return !conditions.isEmpty() || search != null;
    }

    /** Whether it means every row that meets the conditions, in the order of the row ids. */
    public boolean isWholeAndUnsorted() {
        return order.isEmpty() && search == null && !isWindowed();
    }

    public SelectSpec orderedBy(RowOrder wanted) {
        RowOrder newOrder = wanted.withoutNullsIn(notNullKey);
        return new SelectSpec(table, conditions, search, matches, newOrder, notNullKey, limit, offset);
    }

    /** Notes that the conditions rule out nulls in the first sort key, so that none are looked for. */
    public SelectSpec withoutNullsInFirstKey() {
        String key = order.first().sql();
        return new SelectSpec(table, conditions, search, matches, order.withoutNullsIn(key), key, limit, offset);
    }

    public SelectSpec window(long newLimit, long newOffset) {
        return new SelectSpec(table, conditions, search, matches, order, notNullKey, newLimit, newOffset);
    }

    /** A part of this selection's own rows. */
    public SelectSpec within(long most, long skip) {
        if (limit < 0) {
            return window(most, offset + skip);
        }
        long left = Math.max(0, limit - skip);
        return window(Math.min(most, left), offset + skip);
    }

    public boolean isWindowed() {
        return limit >= 0 || offset > 0;
    }

    /** What tells the rows apart: one column or, in a table without row ids, a list of them. */
    public String rowId() {
        return String.join(", ", table.rowKey);
    }

    /** The statement that gives these expressions for each row. */
    public BoundSql select(String expressions) {
        return select(expressions, table.name, orderClause());
    }

    /** The same statement on no table at all, to check its conditions before the table exists. */
    public BoundSql selectFromNothing() {
        String nulls = table.dialect().nullColumns(table.entity);
        return select("1", "(SELECT " + nulls + " WHERE " + BoundSql.NEVER + ") AS " + table.name, orderClause());
    }

    public BoundSql count() {
        if (isWindowed()) {
            return select("1").wrap("SELECT count(*) FROM (", ") AS _rows");
        }
        return aggregate("count(*)");
    }

    /** One value for all the rows, of which there must be no window. */
    public BoundSql aggregate(String expression) {
        return select(expression, table.name, "");
    }

    private BoundSql select(String expressions, String source, String orderClause) {
        StringBuilder sql = new StringBuilder("SELECT ")
                .append(expressions)
                .append(" FROM ")
                .append(source);
        List<@Nullable Object> arguments = new ArrayList<>();
        if (search != null) {
            sql.append(" JOIN (" + matches.sql() + ") AS _search ON " + isMatch());
            arguments.addAll(Collections.nCopies(matches.parameters(), search));
        }
        List<BoundSql> filter = new ArrayList<>(conditions);
        if (order.hasPosition()) {
            filter.add(order.isAfterPosition());
        }
        if (!filter.isEmpty()) {
            BoundSql all = BoundSql.join("AND", filter);
            sql.append(" WHERE ").append(all.sql());
            arguments.addAll(all.arguments());
        }
        sql.append(orderClause);
        if (isWindowed()) {
            sql.append(WINDOW);
            arguments.add(limit < 0 ? Long.MAX_VALUE : limit);
            arguments.add(offset);
        }
        return new BoundSql(sql.toString(), arguments);
    }

    private String isMatch() {
        String key = IntStream.range(0, table.rowKey.size())
                .mapToObj(part -> "_search." + Matches.keyColumn(part))
                .collect(joining(", "));
        return "(" + key + ") = (" + rowId() + ")";
    }

    private String orderClause() {
        if (!order.isEmpty()) {
            return " ORDER BY " + order.terms();
        }
        if (search != null) {
            return " ORDER BY " + RANK + ", " + rowId();
        }
        // Without an order, the database could answer from an index in one call and from the table in the next.
        boolean needsOrder = isWindowed() || !table.dialect().keepsRowsInOrder();
        return needsOrder && !order.equals(RowOrder.ANY) ? " ORDER BY " + rowId() : "";
    }

    /** The rows that meet the conditions. It is not for a search. */
    RowSet rowSet() {
        return new RowSet(table.name, conditions);
    }
}
