package io.modelstore.console.internal.chart;

import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.RowIds;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * A column's values in the chosen rows: all of them, or else a random sample, or else the first.
 *
 * @param notes says which, unless they are all
 */
record Sample(List<@Nullable Object> values, List<String> notes) {

    static final int MOST_ROWS = 10_000;

    private static final int DRAWN_AT_ONCE = 1000;
    private static final int LEAST_RANDOM_ROWS = 500;

    /** Spends the time at most twice: on the first rows, and on random ones. */
    static Sample of(Sandbox sandbox, Selection selection, String column, Duration time) {
        // No chart needs the whole of a large value.
        String term = "CASE typeof(%1$s) WHEN 'text' THEN substr(%1$s, 1, 300) WHEN 'blob' THEN x'' ELSE %1$s END"
                .formatted(selection.known(column));
        Query query = selection.from().within("SELECT " + term + " FROM ", "");
        List<@Nullable Object> first = new ArrayList<>();
        boolean inTime = read(sandbox, query.within("", " LIMIT " + (MOST_ROWS + 1)), time, first);
        if (inTime && first.size() <= MOST_ROWS) {
            return new Sample(first, List.of());
        }
        List<@Nullable Object> random = randomRows(sandbox, selection, query, time);
        if (!random.isEmpty() && random.size() >= Math.min(first.size(), LEAST_RANDOM_ROWS)) {
            return new Sample(random, List.of("A random sample of " + Cell.grouped(random.size()) + " rows."));
        }
        if (first.isEmpty()) {
            return new Sample(first, List.of("No row was found in the time that a chart may take."));
        }
        first = first.subList(0, Math.min(first.size(), MOST_ROWS));
        return new Sample(first, List.of("A sample: only the first " + Cell.grouped(first.size()) + " rows."));
    }

    /** Looks up row ids drawn at random, so that each row has the same chance whatever the gaps between the ids. */
    private static List<@Nullable Object> randomRows(Sandbox sandbox, Selection selection, Query query, Duration time) {
        List<@Nullable Object> values = new ArrayList<>();
        RowIds rowIds = RowIds.of(sandbox, selection.name).orElse(null);
        if (rowIds == null) {
            return values;
        }
        long least = rowIds.least();
        long span = rowIds.span();
        // The same seed, so that a reload shows the same chart.
        Random random = new Random(0);
        Set<Long> drawn = new HashSet<>();
        long deadline = System.nanoTime() + time.toNanos();
        while (values.size() < MOST_ROWS && drawn.size() < span / 2 && System.nanoTime() - deadline < 0) {
            StringJoiner ids = new StringJoiner(",", " AND " + rowIds.term() + " IN (", ")");
            random.longs(DRAWN_AT_ONCE, 0, span).filter(drawn::add).forEach(id -> ids.add(Long.toString(least + id)));
            List<@Nullable Object> found = new ArrayList<>();
            // A round that is cut short holds only the lower ids.
            if (read(
                    sandbox, query.within("", ids.toString()), Duration.ofNanos(deadline - System.nanoTime()), found)) {
                values.addAll(found);
            }
        }
        return values;
    }

    /** False if the time ran out. */
    private static boolean read(Sandbox sandbox, Query query, Duration time, List<@Nullable Object> values) {
        return sandbox.attempt(query, time, row -> values.add(row[0]));
    }
}
