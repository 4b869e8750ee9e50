package io.modelstore.store.internal.query;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the rows of a sorted and limited query in a few short walks of an index, where one ORDER BY would read or sort
 * much of the table. It cuts the order into stretches that the index has, such as the rest of a scroll position's ties,
 * the values beyond them and the nulls, and reads these in turn until the limit is reached.
 */
public final class IndexWalk {

    /** Larger results cost more to load than to find. */
    private static final int LARGEST_LIMIT = 10_000;

    /** So few rows are sorted sooner than the targets of their references, which may be many, are walked. */
    private static final int FEW_ROWS = 100;

    private final Session session;
    private final TableGraph graph;
    private final TableSql table;
    private final WindowRows window;

    private IndexWalk(Session session, TableGraph graph, SelectSpec query) {
        this.session = session;
        this.graph = graph;
        this.table = query.table();
        this.window = new WindowRows(session, query);
    }

    /** Whether {@link #narrow} may run statements, which must see the same state as the query. */
    public static boolean mayNarrow(SelectSpec query) {
        RowOrder order = query.order();
        if (query.search() != null || query.limit() <= 0 || query.limit() > LARGEST_LIMIT) {
            return false;
        }
        if (order.keys().size() < 2 || query.offset() > Integer.MAX_VALUE) {
            return false;
        }
        boolean isOrderOfAnIndex = order.first().origin() instanceof SortTerm.Plain
                && order.keys().size() == 2
                && order.keys().stream().allMatch(SortTerm::ascending);
        return order.hasPosition() || !isOrderOfAnIndex;
    }

    /** A query with the same results: one that names its rows if an index helps to find them, or else the same one. */
    public static SelectSpec narrow(Session session, TableGraph graph, SelectSpec query) {
        // A row that is locked has to meet the conditions then, and not just a statement earlier.
        if (!mayNarrow(query) || session.locksReads()) {
            return query;
        }
        IndexWalk walk = new IndexWalk(session, graph, query);
        if (!walk.addByIndex(query.rowSet(), query.order())) {
            return query;
        }
        return walk.window.query();
    }

    private void add(RowSet rows, RowOrder order) {
        if (!window.isFull() && !addByIndex(rows, order)) {
            window.add(rows, order);
        }
    }

    /** False, with nothing added, if one plain statement is as good. */
    private boolean addByIndex(RowSet rows, RowOrder order) {
        if (order.keys().size() == 1) {
            return false;
        }
        SortTerm key = order.first();
        if (key.origin() instanceof SortTerm.Reference reference) {
            return addThroughReference(rows, order, reference);
        }
        if (!window.isIndexed(rows, key.term())) {
            return key.origin() instanceof SortTerm.Constant constant && addByConstant(rows, order, constant);
        }
        if (order.hasPosition()) {
            addStretches(order, each -> addValues(rows, each), each -> add(rows.and(key.isAt(null)), each));
            return true;
        }
        if (window.isIndexed(rows, order.terms())) {
            return false;
        }
        window.addByFirstKey(rows, order);
        return true;
    }

    /** Adds one stretch of an order. */
    private interface Stretch {
        void add(RowOrder order);
    }

    /** Adds what follows the position of the rows with a first key and of those without, in their turn. */
    private void addStretches(RowOrder order, Stretch values, Stretch nulls) {
        boolean nullsFirst = order.first().nulls() == SortTerm.Nulls.FIRST;
        boolean startsAmongNulls = order.hasPosition() ? order.start() == null : nullsFirst;
        if (startsAmongNulls) {
            RowOrder ties = order.hasPosition() ? order.ofTiesWithPosition() : order.ofTies();
            if (ties != null) {
                nulls.add(ties);
            }
            if (nullsFirst && !window.isFull()) {
                values.add(order.fromTheStart());
            }
            return;
        }
        values.add(order);
        if (order.first().nulls() == SortTerm.Nulls.LAST && !window.isFull()) {
            nulls.add(order.ofTies());
        }
    }

    /** Adds the rows whose first key is not null. */
    private void addValues(RowSet rows, RowOrder order) {
        SortTerm key = order.first().onValuesOf(order.first().sql());
        BoundSql start = order.hasPosition() ? order.start() : null;
        RowOrder ties = start == null ? null : order.ofTiesWithPosition();
        if (ties != null) {
            add(rows.and(key.isAt(start)), ties);
        }
        add(rows.and(key.hasValueAfter(start)), order.withFirst(key).fromTheStart());
    }

    /** An index has an enum's constants by name, so each is a stretch of its own. */
    private boolean addByConstant(RowSet rows, RowOrder order, SortTerm.Constant origin) {
        String column = origin.column();
        if (!window.isIndexed(rows, column) || !window.isIndexed(new RowSet(table.name, List.of()), column)) {
            return false;
        }
        List<String> names = new ArrayList<>(origin.names());
        if (!order.first().ascending()) {
            Collections.reverse(names);
        }
        BoundSql start = order.hasPosition() ? order.start() : null;
        int first = start == null ? 0 : names.indexOf(start.arguments().get(0));
        if (first < 0) {
            return false;
        }
        Stretch constants = each -> {
            for (int i = first; i < names.size() && !window.isFull(); i++) {
                RowOrder ties = i == first && each.hasPosition() ? each.ofTiesWithPosition() : each.ofTies();
                if (ties != null) {
                    add(rows.and(BoundSql.of(column + " = ?", names.get(i))), ties);
                }
            }
        };
        addStretches(order, constants, each -> add(rows.and(hasNoConstant(order.first(), origin)), each));
        return true;
    }

    /** A name that is no constant sorts as null does. It lies elsewhere in the index, but is rarely there. */
    private BoundSql hasNoConstant(SortTerm key, SortTerm.Constant origin) {
        boolean onlyConstants = new HashSet<Object>(origin.names()).containsAll(storedValues(origin.column()));
        return onlyConstants ? BoundSql.of(origin.column() + " IS NULL") : key.isAt(null);
    }

    /** The distinct values of an indexed column, at one look-up each. */
    private Set<Object> storedValues(String column) {
        String least = "SELECT min(" + column + ") FROM " + table.name;
        String next = "SELECT (" + least + " WHERE " + column + " > _seen._value) FROM _seen";
        String isValue = " WHERE _seen._value IS NOT NULL";
        String all = "WITH RECURSIVE _seen(_value) AS (" + least + " UNION ALL " + next + isValue
                + ") SELECT _value FROM _seen" + isValue;
        return new HashSet<>(session.listUnnamed(all, row -> row.getObject(1)));
    }

    /** Walks the index of the reference's target, and looks up the rows that point to each. */
    private boolean addThroughReference(RowSet rows, RowOrder order, SortTerm.Reference reference) {
        // Another program's table may have no foreign key, and so any write may leave a row whose target is gone.
        boolean targetsExist = graph.formats.tables().isEmpty();
        boolean isJoined = !rows.source().equals(table.name);
        RowSet joined = rows.joined(reference.join());
        SortTerm key = order.first().onValuesOf(reference.sql());
        if (!targetsExist || isJoined || !window.isIndexed(joined, key.term()) || hasFewRows()) {
            return false;
        }
        RowSet withoutTarget = rows.and(BoundSql.of(reference.missing()));
        RowSet withoutValue = joined.and(key.isAt(null));
        Stretch nulls = each -> {
            if (session.findsBrokenKey(reference.broken())) {
                // A row whose target is gone sorts as null, but is in neither set.
                window.add(rows.and(order.first().isAt(null)), each);
            } else {
                addMerged(withoutTarget, withoutValue, each);
            }
        };
        addStretches(order, each -> addValues(joined, each.withFirst(key)), nulls);
        return true;
    }

    private boolean hasFewRows() {
        return session.number("SELECT 1 FROM " + table.name + " LIMIT 1 OFFSET " + FEW_ROWS) == 0;
    }

    /** Adds two sets that share one stretch of the order. The second is mostly empty. */
    private void addMerged(RowSet usual, RowSet rare, RowOrder order) {
        List<Object> candidates = new ArrayList<>(window.candidatesIn(rare, order));
        if (candidates.isEmpty()) {
            add(usual, order);
            return;
        }
        candidates.addAll(window.candidatesIn(usual, order));
        window.add(new RowSet(table.name, List.of(window.isAmong(candidates))), order.fromTheStart());
    }
}
