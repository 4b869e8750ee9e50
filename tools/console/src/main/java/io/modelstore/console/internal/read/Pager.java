package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.Database;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Values;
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

    private static final String SORT_OF_TIES = "USE TEMP B-TREE FOR (LAST|RIGHT) .*ORDER BY";

    private final Sandbox sandbox;
    private final Selection selection;
    private final Link link;
    private final int size;
    private final @Nullable Budget budget;
    private final RowOrder order;
    private final List<String> names;

    /** For each row that was read, the values that it sorts by. */
    private final List<List<@Nullable Object>> places = new ArrayList<>();

    private boolean hasMore;
    private boolean stopped;

    Pager(Sandbox sandbox, Selection selection, Link link, int size, @Nullable Budget budget) {
        this.sandbox = sandbox;
        this.selection = selection;
        this.link = link;
        this.size = size;
        this.budget = budget;
        this.order = selection.order();
        this.names = Stream.concat(selection.names().stream(), selection.key.stream())
                .distinct()
                .toList();
    }

    <T> Page<T> read(Function<Map<String, Object>, T> mapper) {
        Cursor start = start();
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
            next = linkTo(Cursor.beside(places.get(places.size() - 1), false, before + rows.size()));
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
            for (Query range : ranges(direction, start)) {
                for (Query part : skipped == 0 ? parts(range, direction) : List.of(range)) {
                    fetch(select(part, direction), skipped, spool);
                }
            }
            spool.drain().forEach(values -> rows.add(mapper.apply(named(values))));
        }
        if (start.backwards()) {
            Collections.reverse(rows);
            Collections.reverse(places);
        }
        return rows;
    }

    private void fetch(Query select, long skipped, Spool spool) {
        if (hasMore || stopped) {
            return;
        }
        Query query = select.within("", " LIMIT " + (size + 1 - places.size()) + " OFFSET " + skipped);
        // A sort or a skip that is stopped would have nothing to show.
        if (budget == null || skipped > 0 || !selection.isNarrowed() || sortsAllRows(query)) {
            sandbox.read(query, selection.timeLimit(), row -> take(row, spool));
        } else {
            stopped = !sandbox.attempt(query, budget.rest(), row -> take(row, spool));
        }
    }

    /**
     * An index that is read backwards has equal values against the order of their keys, so SQLite would sort them all.
     * The value that the page ends in therefore gets a range of its own, which is read forwards.
     */
    private List<Query> parts(Query range, RowOrder direction) {
        boolean sortsTies = !hasMore
                && !selection.isNarrowed()
                && direction.terms().size() > 1
                && sandbox.plan(select(range, direction)).stream().anyMatch(step -> step.matches(SORT_OF_TIES));
        if (!sortsTies) {
            return List.of(range);
        }
        RowOrder.Term first = direction.terms().get(0);
        Query lastValue = selection
                .select(first.sql(), range, new RowOrder(List.of(first), false))
                .within("", " LIMIT 1 OFFSET " + size);
        List<@Nullable Object[]> found = sandbox.rows(lastValue, selection.timeLimit());
        if (found.isEmpty() || !Cursor.isExact(found.get(0)[0])) {
            return List.of(range);
        }
        return direction.rangesThrough(found.get(0)[0]).stream()
                .map(part -> Query.joined(" AND ", List.of(range, part)))
                .toList();
    }

    private boolean sortsAllRows(Query query) {
        return sandbox.plan(query).contains("USE TEMP B-TREE FOR ORDER BY");
    }

    private List<Query> ranges(RowOrder direction, Cursor start) {
        if (start.values().isEmpty()) {
            return List.of(Query.ALWAYS);
        }
        List<Query> ranges = direction.rangesAfter(start.values());
        if (ranges.size() > 1 && sortsAllRows(select(Query.ALWAYS, direction))) {
            // With no index for the order, each range would read all rows. Most rows are in the last.
            Collections.reverse(ranges);
            return List.of(Query.joined(" OR ", ranges).within("(", ")"));
        }
        return ranges;
    }

    private Query select(Query range, RowOrder direction) {
        Stream<String> place = order.hasNoTies() ? order.terms().stream().map(RowOrder.Term::sql) : Stream.empty();
        String terms =
                Stream.concat(names.stream().map(Database::quoteName), place).collect(joining(", "));
        return selection.select(terms, range, direction);
    }

    private boolean take(@Nullable Object[] row, Spool spool) {
        if (places.size() == size) {
            hasMore = true;
            return false;
        }
        places.add(Arrays.asList(Arrays.copyOfRange(row, names.size(), row.length)));
        spool.add(Arrays.copyOf(row, names.size()));
        return true;
    }

    private Map<String, Object> named(@Nullable Object[] values) {
        Map<String, Object> row = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
        row.putAll(Values.toMap(names, values));
        return row;
    }
}
