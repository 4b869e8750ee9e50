package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.Database;
import io.modelstore.internal.io.Spool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** Reads one page of a selection, from where a link's cursor or page number says. */
final class Pager {

    /** These stand for about 10,000 rows, so a small table is read whole even when no time is left. */
    private static final int FREE_WAYPOINTS = 10;

    private final Sandbox sandbox;
    private final Selection selection;
    private final Link link;
    private final int size;
    private final RowOrder order;
    private final List<String> names;

    /** For each row that was read, the values that it sorts by. */
    private final List<List<@Nullable Object>> places = new ArrayList<>();

    private @Nullable Budget stopsAfter;
    private @Nullable Budget pausesAfter;

    /** The waypoint at which the scan paused, or none. */
    private List<@Nullable Object> pausedAt = List.of();

    private int waypoints;
    private boolean hasMore;
    private boolean stopped;

    Pager(Sandbox sandbox, Selection selection, Link link, int size) {
        this.sandbox = sandbox;
        this.selection = selection;
        this.link = link;
        this.size = size;
        this.order = selection.order();
        this.names = Stream.concat(selection.names().stream(), selection.key.stream())
                .distinct()
                .toList();
    }

    Pager stoppingAfter(Budget budget) {
        stopsAfter = budget;
        return this;
    }

    Pager pausingAfter(Budget budget) {
        pausesAfter = budget;
        return this;
    }

    <T> Page<T> read(Function<Map<String, Object>, T> mapper) {
        Cursor start = start();
        if (start.backwards()) {
            pausesAfter = null;
        }
        List<T> rows = rowsFrom(start, mapper);
        if (start.backwards() && !hasMore && !stopped) {
            // Rows may have come or gone, and the first page should be a full one.
            start = Cursor.skipping(0);
            rows = rowsFrom(start, mapper);
        }
        long before = start.rowsBefore();
        Link previous = null;
        if (before > 0 || !start.values().isEmpty()) {
            List<@Nullable Object> first = places.isEmpty() ? start.values() : places.get(0);
            previous = linkTo(Cursor.beside(first, true, Math.max(0, before - size)));
        }
        Link next = null;
        if (hasMore) {
            List<@Nullable Object> last = pausedAt.isEmpty() ? places.get(places.size() - 1) : pausedAt;
            next = linkTo(Cursor.beside(last, false, before + rows.size()));
        }
        return new Page<>(rows, before, previous, next, stopped);
    }

    private Cursor start() {
        if (!link.get("cursor").isEmpty()) {
            return Cursor.decode(link.get("cursor"), order);
        }
        String page = link.get("page");
        return Cursor.skipping(page.matches("[1-9]\\d{0,9}") ? (Long.parseLong(page) - 1) * size : 0);
    }

    private Link linkTo(Cursor cursor) {
        return link.without("page").with("cursor", cursor.encode(order));
    }

    /** Rows wait in a spool, so that a page of large files needs little memory. */
    private <T> List<T> rowsFrom(Cursor start, Function<Map<String, Object>, T> mapper) {
        places.clear();
        hasMore = false;
        List<T> rows = new ArrayList<>();
        try (Spool spool = new Spool()) {
            RowOrder direction = start.backwards() ? order.reversed() : order;
            long skipped = start.values().isEmpty() ? start.rowsBefore() : 0;
            if (skipped > 0) {
                Query query = limited(selection.select(terms(), Query.ALWAYS, direction));
                sandbox.read(query.within("", " OFFSET " + skipped), selection.timeLimit(), row -> take(row, spool));
            } else {
                new OrderWalk(sandbox, selection, direction, size, into(spool)).readAfter(start.values());
            }
            spool.drain().forEach(values -> rows.add(mapper.apply(named(values))));
        }
        if (start.backwards()) {
            Collections.reverse(rows);
            Collections.reverse(places);
        }
        return rows;
    }

    private OrderWalk.Reader into(Spool spool) {
        return new OrderWalk.Reader() {
            @Override
            public boolean wantsMore() {
                return !hasMore && !stopped;
            }

            @Override
            public void read(Query range, RowOrder within) {
                if (pausesAfter != null && mayPause(range, within)) {
                    fetchOrPause(range, within, pausesAfter, spool);
                } else {
                    fetch(range, within, spool);
                }
            }
        };
    }

    private void fetch(Query range, RowOrder within, Spool spool) {
        Query query = limited(selection.select(terms(), range, within));
        // A sort that is stopped would have nothing to show.
        if (stopsAfter == null || !selection.isNarrowed() || sandbox.sortsAllRows(query)) {
            sandbox.read(query, selection.timeLimit(), row -> take(row, spool));
        } else {
            stopped = !sandbox.attempt(query, stopsAfter.rest(), row -> take(row, spool));
        }
    }

    /** Only where all rows can be read in their order. A sort has nothing to show before its end. */
    private boolean mayPause(Query range, RowOrder within) {
        if (!order.hasNoTies() || selection.conditions().isEmpty()) {
            return false;
        }
        return !sandbox.sortsAllRows(Waypoints.selectInOrder(selection, terms(), range, within));
    }

    private void fetchOrPause(Query range, RowOrder within, Budget budget, Spool spool) {
        Query plain = limited(selection.select(terms(), range, within));
        if (!sandbox.sortsAllRows(plain)) {
            Waypoints.select(sandbox, selection, terms(), range, within)
                    .ifPresentOrElse(scan -> scan(scan, budget, spool), () -> fetch(range, within, spool));
            return;
        }
        // An index finds the rows, but in another order. That is quick unless they are many.
        int before = places.size();
        if (sandbox.attempt(plain, budget.share(), row -> take(row, spool))) {
            return;
        }
        if (places.size() > before) {
            hasMore = true;
        } else {
            scan(Waypoints.selectInOrder(selection, terms(), range, within), budget, spool);
        }
    }

    private void scan(Query withWaypoints, Budget budget, Spool spool) {
        sandbox.read(withWaypoints, selection.timeLimit(), marked -> {
            @Nullable Object[] row = Arrays.copyOf(marked, marked.length - 1);
            boolean isMatch = Long.valueOf(1).equals(marked[row.length]);
            return isMatch ? take(row, spool) : passWaypoint(placeOf(row), budget);
        });
    }

    private boolean passWaypoint(List<@Nullable Object> place, Budget budget) {
        if (++waypoints > FREE_WAYPOINTS && budget.rest().isZero() && Cursor.canName(place)) {
            pausedAt = place;
            hasMore = true;
        }
        return !hasMore;
    }

    /** One row more than the page lacks tells whether another page follows. */
    private Query limited(Query select) {
        return select.within("", " LIMIT " + (size + 1 - places.size()));
    }

    /** A row's columns, and then its place. */
    private String terms() {
        Stream<String> place = order.hasNoTies() ? order.terms().stream().map(RowOrder.Term::sql) : Stream.empty();
        return Stream.concat(names.stream().map(Database::quoteName), place).collect(joining(", "));
    }

    private List<@Nullable Object> placeOf(@Nullable Object[] row) {
        return Arrays.asList(Arrays.copyOfRange(row, names.size(), row.length));
    }

    private boolean take(@Nullable Object[] row, Spool spool) {
        if (places.size() == size) {
            hasMore = true;
            return false;
        }
        places.add(placeOf(row));
        spool.add(Arrays.copyOf(row, names.size()));
        return true;
    }

    private Map<String, Object> named(@Nullable Object[] values) {
        Map<String, Object> row = new LinkedCaseInsensitiveMap<>(names.size(), Locale.ROOT);
        for (int i = 0; i < names.size(); i++) {
            row.put(names.get(i), values[i]);
        }
        return row;
    }
}
