package io.modelstore.console.internal.read;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the order of a selection into stretches that are quick to read, and reads them in turn until a page is full.
 * Together they are always the whole order, so a poor cut costs time and never rows.
 */
final class OrderWalk {

    /** The page that is being filled. */
    interface Reader {

        boolean wantsMore();

        void read(Query range, RowOrder order);
    }

    private static final String SORT_OF_TIES = "USE TEMP B-TREE FOR (LAST|RIGHT) .*ORDER BY";

    /** So few rows are sorted sooner than anything else is tried. */
    private static final int FEW_ROWS = 10_000;

    private static final Duration TIME_TO_COUNT = Duration.ofMillis(30);

    /** With no index, each constant that does not fill the page costs a read of the table. */
    private static final int UNINDEXED_CONSTANTS = 2;

    private final Sandbox sandbox;
    private final Selection selection;
    private final RowOrder order;
    private final int size;
    private final Reader reader;

    OrderWalk(Sandbox sandbox, Selection selection, RowOrder order, int size, Reader reader) {
        this.sandbox = sandbox;
        this.selection = selection;
        this.order = order;
        this.size = size;
        this.reader = reader;
    }

    /** Reads from after the row with these values, or with none from the start. */
    void readAfter(List<@Nullable Object> start) {
        List<Query> ranges = rangesAfter(order, start);
        if (!sandbox.sortsAllRows(selection.select("*", Query.ALWAYS, order))) {
            ranges.forEach(this::readByIndex);
            return;
        }
        ValueOrder column = selection.sortColumn();
        if (column == null || !order.hasNoTies() || selection.indexSearch != null || isNarrowedToFewRows()) {
            read(anyOf(ranges), order);
        } else if (column.constants().isEmpty()) {
            readLikelyRowsFirst(column, anyOf(ranges));
        } else {
            readByConstant(column, start);
        }
    }

    private static List<Query> rangesAfter(RowOrder order, List<@Nullable Object> start) {
        return start.isEmpty() ? List.of(Query.ALWAYS) : order.rangesAfter(start);
    }

    /** With no index for the order, each range would read all rows. Most rows are in the last, so that comes first. */
    private static Query anyOf(List<Query> ranges) {
        List<Query> reversed = new ArrayList<>(ranges);
        Collections.reverse(reversed);
        return ranges.isEmpty() ? Query.NEVER : Query.joined(" OR ", reversed).within("(", ")");
    }

    private void read(Query range, RowOrder within) {
        if (reader.wantsMore()) {
            reader.read(range, within);
        }
    }

    private boolean isNarrowedToFewRows() {
        if (!selection.isNarrowed()) {
            return false;
        }
        List<@Nullable Object[]> beyondFew = new ArrayList<>();
        Query probe = selection.from().within("SELECT 1 FROM ", " LIMIT 1 OFFSET " + FEW_ROWS);
        sandbox.attempt(probe, TIME_TO_COUNT, beyondFew::add);
        // A filter that is slow to find its rows should run only once too.
        return beyondFew.isEmpty();
    }

    /**
     * An index that is read backwards has equal values against the order of their keys, so SQLite would sort them all.
     * The value that the page ends in therefore gets a range of its own, which is read forwards.
     */
    private void readByIndex(Query range) {
        boolean sortsTies = reader.wantsMore()
                && !selection.isNarrowed()
                && order.terms().size() > 1
                && sandbox.plan(selection.select("*", range, order)).stream()
                        .anyMatch(step -> step.matches(SORT_OF_TIES));
        Optional<@Nullable Object[]> last =
                sortsTies ? rowAfterAPage(order.first().sql(), range) : Optional.empty();
        if (last.isEmpty()) {
            read(range, order);
            return;
        }
        Object value = last.get()[0];
        order.rangesThrough(value).forEach(part -> read(range.and(part), order));
        // Rows may have gone since that value was found.
        order.rangesBeyond(value).forEach(part -> read(range.and(part), order));
    }

    /** These terms of the row that follows a full page. The first term must be that of the order. */
    private Optional<@Nullable Object[]> rowAfterAPage(String terms, Query range) {
        Query query = selection
                .select(terms, range, new RowOrder(List.of(order.first()), false))
                .within("", " LIMIT 1 OFFSET " + size);
        return sandbox.rows(query, selection.timeLimit()).stream()
                .filter(row -> Cursor.isExact(row[0]))
                .findFirst();
    }

    /**
     * The page ends no later than a page of a sample does. One quick comparison with that value rules out most rows,
     * which then are neither sorted nor given their exact key.
     */
    private void readLikelyRowsFirst(ValueOrder column, Query range) {
        Optional<@Nullable Object[]> bound = RowIds.of(sandbox, selection.name)
                .flatMap(ids -> ids.sample(Math.max(FEW_ROWS / 2, 20 * size)))
                .flatMap(sample -> rowAfterAPage(order.first().sql() + ", " + column.stored(), sample.and(range)));
        if (bound.isEmpty()) {
            read(range, order);
            return;
        }
        Object key = bound.get()[0];
        Query roughly = column.roughlyThrough(bound.get()[1], order.first().down());
        read(roughly.and(anyOf(order.rangesThrough(key))).and(range), order);
        read(anyOf(order.rangesBeyond(key)).and(range), order);
    }

    /** An index has an enum's constants by name, so each is a stretch of its own, in which only the key is sorted by. */
    private void readByConstant(ValueOrder column, List<@Nullable Object> start) {
        List<@Nullable Long> places = placesInOrder(column.constants().size());
        int first = start.isEmpty() ? 0 : places.indexOf(start.get(0));
        if (first < 0) {
            throw Cursor.unfit();
        }
        boolean isIndexed = column.isIndexed();
        int end = isIndexed ? places.size() : Math.min(places.size(), first + UNINDEXED_CONSTANTS);
        RowOrder ties = order.ofTies();
        for (int i = first; i < end && reader.wantsMore(); i++) {
            Long place = places.get(i);
            Query atPlace = place == null ? column.hasNoConstant(isIndexed) : column.hasConstant(place.intValue());
            boolean holdsStart = i == first && !start.isEmpty();
            for (Query range : rangesAfter(ties, holdsStart ? start.subList(1, start.size()) : List.of())) {
                read(atPlace.and(range), ties);
            }
        }
        if (end < places.size()) {
            read(anyOf(order.rangesBeyond(places.get(end - 1))), order);
        }
    }

    /** Null stands for all that is no constant, and is the least. */
    private List<@Nullable Long> placesInOrder(int constants) {
        List<@Nullable Long> places = new ArrayList<>();
        places.add(null);
        LongStream.range(0, constants).forEach(places::add);
        if (order.first().down()) {
            Collections.reverse(places);
        }
        return places;
    }
}
