package io.modelstore.console.internal.chart;

import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** How a column's values are spread: a histogram of numbers or times, and bars for categories. */
public final class Distribution {

    private static final int MOST_BARS = 12;
    private static final int MOST_BINS = 40;

    /** In percent, so that a bin with one row among thousands still shows. */
    private static final double LOWEST_BIN = 0.7;

    private final String column;
    private final List<@Nullable Object> values;
    private final List<String> notes;

    Distribution(String column, Sample sample) {
        this.column = column;
        this.values = sample.values();
        this.notes = new ArrayList<>(sample.notes());
    }

    /** Of the chosen rows. A foreign key is a category, and goes by its target's name. */
    public static Chart of(Sandbox sandbox, Selection selection, Relations relations, String column, Budget budget) {
        // A sample may take its time twice.
        Duration time = budget.share().dividedBy(2);
        Distribution distribution = new Distribution(column, Sample.of(sandbox, selection, column, time));
        if (!relations.isReference(column)) {
            return distribution.chart();
        }
        return distribution.commonest(value -> {
            Map<String, Object> row = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
            row.put(column, value);
            return relations.cell(column, row, Cell.IN_A_GRID).shown();
        });
    }

    Chart chart() {
        Series series = new Series(column, values);
        Scale scale = series.scale;
        if (scale == null) {
            return commonest(Bars::labelOf);
        }
        notes.addAll(series.leftOut());
        List<BigDecimal> places = series.placed();
        Map<BigDecimal, Integer> counts = new TreeMap<>();
        for (BigDecimal place : places) {
            counts.merge(place, 1, Integer::sum);
            if (counts.size() > MOST_BARS) {
                return histogram(scale, places);
            }
        }
        List<Bars.Entry> entries = new ArrayList<>();
        counts.forEach((place, count) -> entries.add(new Bars.Entry(scale.fullName(place), BigDecimal.valueOf(count))));
        return bars(entries);
    }

    private Chart commonest(Function<@Nullable Object, String> labels) {
        Map<Optional<Object>, Integer> counts = new LinkedHashMap<>();
        int binary = 0;
        for (Object value : values) {
            if (value instanceof byte[]) {
                binary++;
            } else {
                counts.merge(Optional.ofNullable(value), 1, Integer::sum);
            }
        }
        if (binary > 0) {
            notes.add("Not drawn from " + column + ": " + Cell.grouped(binary) + " binary.");
        }
        if (counts.size() > MOST_BARS) {
            notes.add("The " + MOST_BARS + " commonest of " + Cell.grouped(counts.size()) + " values.");
        }
        return bars(counts.entrySet().stream()
                .sorted(Collections.reverseOrder(Map.Entry.comparingByValue()))
                .limit(MOST_BARS)
                .map(each ->
                        new Bars.Entry(labels.apply(each.getKey().orElse(null)), BigDecimal.valueOf(each.getValue())))
                .toList());
    }

    private Chart bars(List<Bars.Entry> entries) {
        if (entries.isEmpty()) {
            return Chart.empty(notes);
        }
        List<Chart.Figure> figures = entries.stream()
                .map(entry -> new Chart.Figure(
                        entry.label(), Cell.grouped(entry.amount().longValue())))
                .toList();
        return new Chart("Bar chart of the rows by " + column, new Bars(entries), null, notes, figures);
    }

    private Chart histogram(Scale scale, List<BigDecimal> places) {
        BigDecimal least = Collections.min(places);
        BigDecimal greatest = Collections.max(places);
        List<BigDecimal> edges = scale.marks(least, greatest, Math.min(MOST_BINS, places.size()));
        List<BigDecimal> counts = countsBetween(edges, places);
        Axis x = Axis.between(column, scale, edges.get(0), edges.get(edges.size() - 1));
        Axis y = Axis.around("rows", new NumberScale(true), List.of(BigDecimal.ZERO, Collections.max(counts)));
        List<Plot.Bin> bins = new ArrayList<>();
        List<Chart.Figure> figures = new ArrayList<>();
        for (int i = 0; i < counts.size(); i++) {
            String range = scale.fullName(edges.get(i)) + " to under " + scale.fullName(edges.get(i + 1));
            String count = Cell.grouped(counts.get(i).longValue());
            figures.add(new Chart.Figure(range, count));
            if (counts.get(i).signum() > 0) {
                double left = x.percent(edges.get(i));
                double width = Axis.rounded(x.percent(edges.get(i + 1)) - left);
                double height = Math.max(LOWEST_BIN, y.percent(counts.get(i)));
                bins.add(new Plot.Bin(left, Axis.rounded(100 - height), width, height, range + ": " + count));
            }
        }
        String summary =
                "Histogram of " + column + ", from " + scale.fullName(least) + " to " + scale.fullName(greatest);
        return new Chart(summary, null, new Plot(x, y, bins, List.of(), ""), notes, figures);
    }

    /** A value on an edge belongs to the bin that starts there. */
    private static List<BigDecimal> countsBetween(List<BigDecimal> edges, List<BigDecimal> places) {
        long[] counts = new long[edges.size() - 1];
        for (BigDecimal place : places) {
            int found = Collections.binarySearch(edges, place);
            counts[found >= 0 ? found : -found - 2]++;
        }
        return Arrays.stream(counts).mapToObj(BigDecimal::valueOf).toList();
    }
}
