package io.modelstore.store.internal.query;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.PairQueries;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers the row ids of a query's offset and limit, from sets of rows that are added in the query's order. */
final class WindowRows {

    /** What the driver reads in place of bytes that are no text. Such a value cannot be passed back. */
    private static final char UNREADABLE = '\uFFFD';

    private final Session session;
    private final TableSql table;
    private final String rowId;
    private final long limit;
    private final List<Object> found = new ArrayList<>();
    private long toSkip;
    private final boolean isFiltered;
    /** Orders the found rows. It is the query's own order, unless they all tie on the first keys of that. */
    private RowOrder orderOfFound;
    /** A query for one set of rows that fills the window alone. Its row ids are then not needed. */
    private @Nullable SelectSpec wholeWindow;

    private record Entry(Object rowId, @Nullable Object key) {}

    WindowRows(Session session, SelectSpec query) {
        this.session = session;
        this.table = query.table();
        this.rowId = query.rowId();
        this.limit = query.limit();
        this.toSkip = query.offset();
        this.isFiltered = query.isFiltered();
        this.orderOfFound = query.order().fromTheStart();
    }

    /** The query that gives the rows added so far, in their order. */
    SelectSpec query() {
        if (wholeWindow != null) {
            return wholeWindow;
        }
        return SelectSpec.all(table).and(isAmong(found)).orderedBy(orderOfFound);
    }

    BoundSql isAmong(List<Object> rowIds) {
        KeyLists lists = table.dialect().keyLists().of(table.entity.id());
        return BoundSql.of(lists.areIn(table.rowKey), lists.argument(rowIds));
    }

    boolean isFull() {
        return wholeWindow != null || wanted() == 0;
    }

    private long wanted() {
        return limit - found.size();
    }

    /** The first rows of a set, as many as the window could use. */
    List<Object> candidatesIn(RowSet rows, RowOrder order) {
        return read(rows, order, toSkip + wanted(), 0);
    }

    /** Whether an index has these rows in this order. */
    boolean isIndexed(RowSet rows, String orderTerms) {
        return table.dialect().catalog().sortsByIndex(session, table.entity, rows.select(rowId, orderTerms, 1, 0));
    }

    /** Leaves the order to the database. */
    void add(RowSet rows, RowOrder order) {
        if (mayFillAlone(rows) && order.keys().size() == 1) {
            long count = countUpTo(limit, following(rows, order), order.terms());
            if (count == limit) {
                fillWith(rows, order);
            }
            if (count == limit || count == 0) {
                return;
            }
        }
        List<Object> next = read(rows, order, wanted(), toSkip);
        if (next.isEmpty()) {
            skipAll(rows);
            return;
        }
        found.addAll(next);
        toSkip = 0;
    }

    /**
     * Whether these rows would be the first, and can be walked again for less than it costs to name and sort them. A
     * filter might pass over many rows, and should do so only once.
     */
    private boolean mayFillAlone(RowSet rows) {
        return found.isEmpty() && toSkip == 0 && !isFiltered && rows.source().equals(table.name);
    }

    private void fillWith(RowSet rows, RowOrder order) {
        SelectSpec query = SelectSpec.all(table);
        for (BoundSql condition : rows.conditions()) {
            query = query.and(condition);
        }
        wholeWindow = query.orderedBy(order).window(limit, 0);
    }

    /**
     * For rows that an index has in the order of the first key, but not in that of its ties. The database would sort
     * each group of ties whole. Yet the index's own order picks the right rows, except in a group that an end of the
     * window cuts; only such a group is asked for again.
     */
    void addByFirstKey(RowSet rows, RowOrder order) {
        SortTerm key = order.first();
        // One more row at each end shows whether a group goes on there.
        int before = toSkip > 0 ? 1 : 0;
        List<Entry> seen = entries(rows, key, before + wanted() + 1, toSkip - before);
        if (seen.size() <= before) {
            skipAll(rows);
            return;
        }
        List<Entry> window = seen.subList(before, (int) Math.min(seen.size(), before + wanted()));
        Object firstKey = window.get(0).key();
        Object lastKey = window.get(window.size() - 1).key();
        if (isUnreadable(firstKey) || isUnreadable(lastKey)) {
            add(rows, order);
            return;
        }
        boolean fillsWindow = window.size() == limit;
        boolean isOneGroup = same(firstKey, lastKey);
        if (fillsWindow && mayFillAlone(rows) && isOneGroup) {
            fillWith(tiesOf(rows, key, firstKey), order.ofTies());
            return;
        }
        if (fillsWindow && mayFillAlone(rows) && hasNoTies(seen)) {
            fillWith(rows, new RowOrder(List.of(key), List.of()));
            return;
        }
        if (fillsWindow && isOneGroup) {
            orderOfFound = order.ofTies();
        }
        boolean cutAtStart = before > 0 && same(seen.get(0).key(), firstKey);
        boolean goesOn = seen.size() > before + window.size();
        boolean cutAtEnd = goesOn && same(seen.get(seen.size() - 1).key(), lastKey);

        int start = 0;
        int end = window.size();
        if (cutAtStart && cutAtEnd && isOneGroup) {
            found.addAll(read(tiesOf(rows, key, firstKey), order.ofTies(), end, skippedTies(rows, key, firstKey)));
            toSkip = 0;
            return;
        }
        if (cutAtStart) {
            start = countOf(window, firstKey);
            found.addAll(read(tiesOf(rows, key, firstKey), order.ofTies().reversed(), start, 0));
        }
        if (cutAtEnd) {
            end -= countOf(window, lastKey);
        }
        window.subList(start, end).forEach(entry -> found.add(entry.rowId()));
        if (cutAtEnd) {
            found.addAll(read(tiesOf(rows, key, lastKey), order.ofTies(), wanted(), 0));
        }
        toSkip = 0;
    }

    private List<Entry> entries(RowSet rows, SortTerm key, long most, long skip) {
        BoundSql select = rows.select(rowId + ", " + key.sql(), key.term(), most, skip);
        int keyColumn = table.rowKey.size() + 1;
        return session.listUnnamed(
                select.sql(),
                row -> new Entry(rowIdIn(row), row.getObject(keyColumn)),
                select.arguments().toArray());
    }

    /** How many of the rows before the window have this value. */
    private long skippedTies(RowSet rows, SortTerm key, @Nullable Object value) {
        BoundSql skipped = rows.select(key.sql() + " AS _key", key.term(), toSkip, 0);
        BoundSql tied = key.onValuesOf("_key").isAt(parameter(value));
        List<@Nullable Object> arguments = new ArrayList<>(skipped.arguments());
        arguments.addAll(tied.arguments());
        return session.number(
                "SELECT count(*) FROM (" + skipped.sql() + ") AS _rows WHERE " + tied.sql(), arguments.toArray());
    }

    /** Notes that the whole set lies before the window. */
    private void skipAll(RowSet rows) {
        if (toSkip > 0) {
            toSkip -= countUpTo(toSkip, rows, "");
        }
    }

    private long countUpTo(long most, RowSet rows, String orderTerms) {
        BoundSql count = rows.select("1", orderTerms, most, 0).wrap("SELECT count(*) FROM (", ") AS _rows");
        return session.listUnnamed(
                        count.sql(), row -> row.getLong(1), count.arguments().toArray())
                .get(0);
    }

    private static RowSet following(RowSet rows, RowOrder order) {
        return order.hasPosition() ? rows.and(order.isAfterPosition()) : rows;
    }

    private List<Object> read(RowSet rows, RowOrder order, long most, long skip) {
        BoundSql select = following(rows, order).select(rowId, order.terms(), most, skip);
        return session.listUnnamed(
                select.sql(), this::rowIdIn, select.arguments().toArray());
    }

    private Object rowIdIn(ResultSet row) throws SQLException {
        if (table.hasRowIds) {
            return row.getLong(1);
        }
        return requireNonNull(PairQueries.key(session, row, 1, table.rowKey.size()));
    }

    private static RowSet tiesOf(RowSet rows, SortTerm key, @Nullable Object value) {
        return rows.and(key.isAt(parameter(value)));
    }

    private static @Nullable BoundSql parameter(@Nullable Object value) {
        return value == null ? null : BoundSql.of("?", value);
    }

    private static boolean hasNoTies(List<Entry> entries) {
        for (int i = 1; i < entries.size(); i++) {
            if (same(entries.get(i - 1).key(), entries.get(i).key())) {
                return false;
            }
        }
        return true;
    }

    private static int countOf(List<Entry> entries, @Nullable Object key) {
        return (int) entries.stream().filter(entry -> same(entry.key(), key)).count();
    }

    private static boolean isUnreadable(@Nullable Object key) {
        return key instanceof String text && text.indexOf(UNREADABLE) >= 0;
    }

    /** As in SQL, 1 is 1.0. */
    private static boolean same(@Nullable Object one, @Nullable Object other) {
        if (one instanceof Number a && other instanceof Number b) {
            return a.longValue() == b.longValue() && a.doubleValue() == b.doubleValue();
        }
        return Objects.deepEquals(one, other);
    }
}
