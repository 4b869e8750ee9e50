package io.modelstore.console.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * SQLite does not tell how far a scan has come. So a scan also gives a few of the rows that do not match, and after such
 * a waypoint it can be taken up again.
 */
final class Waypoints {

    private static final Query NOW_AND_THEN = Query.of("random() % 1000 = 0", List.of());

    private Waypoints() {}

    /**
     * A query whose last column is 1 for a match and 0 for a waypoint. It uses the indexes that the plain one uses, and
     * there is none if those leave nothing to test.
     */
    static Optional<Query> select(Sandbox sandbox, Selection selection, String terms, Query range, RowOrder order) {
        Query plain = selection.select(terms, range, order);
        List<String> plan = sandbox.loops(plain);
        List<Query> indexed = new ArrayList<>(selection.conditions());
        List<Query> tested = new ArrayList<>();
        for (Query condition : selection.conditions()) {
            indexed.remove(condition);
            Query without = selection.from(indexed).and(range).within("SELECT " + terms + " FROM ", order.clause());
            if (sandbox.loops(without).equals(plan)) {
                tested.add(condition);
            } else {
                indexed.add(condition);
            }
        }
        if (tested.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(select(selection.from(indexed).and(range), tested, terms, order));
    }

    /** The same, with no index for any filter, so that the rows come in their order and need no sort. */
    static Query selectInOrder(Selection selection, String terms, Query range, RowOrder order) {
        return select(selection.from(List.of()).and(range), selection.conditions(), terms, order);
    }

    private static Query select(Query from, List<Query> tested, String terms, RowOrder order) {
        Query matches = Query.joined(" AND ", tested);
        Query wanted = Query.joined(" OR ", List.of(matches, NOW_AND_THEN)).within("(", ")");
        Query columns = matches.within("SELECT " + terms + ", CASE WHEN ", " THEN 1 ELSE 0 END");
        return Query.joined(" FROM ", List.of(columns, from.and(wanted))).within("", order.clause());
    }
}
