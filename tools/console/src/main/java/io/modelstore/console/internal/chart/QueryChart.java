package io.modelstore.console.internal.chart;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.read.Cell;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The chart that the two columns of a query suggest. */
public final class QueryChart {

    private static final int MOST_BARS = 30;

    /** So few whole numbers, each once, are likelier codes or years than measurements. */
    private static final int MOST_CODES = 12;

    /** On a longer line, dots would hide it. */
    private static final int MOST_DOTS_ON_A_LINE = 100;

    private record Point(BigDecimal x, BigDecimal y) {}

    private final Series x;
    private final Series y;
    private final List<String> notes = new ArrayList<>();

    private QueryChart(Series x, Series y) {
        this.x = x;
        this.y = y;
    }

    /** Of these rows, beyond which the query may have {@code more}. */
    public static Chart of(List<String> columns, List<@Nullable Object[]> rows, boolean more) {
        Series first = series(columns, rows, 0);
        Series second = series(columns, rows, 1);
        boolean amountComesFirst = first.isNumbers() && !second.isNumbers();
        QueryChart chart = amountComesFirst ? new QueryChart(second, first) : new QueryChart(first, second);
        if (more) {
            chart.notes.add("A sample: only the query's first " + Cell.grouped(rows.size()) + " rows.");
        }
        return chart.choose();
    }

    private static Series series(List<String> columns, List<@Nullable Object[]> rows, int index) {
        List<@Nullable Object> values = new ArrayList<>();
        rows.forEach(row -> values.add(row[index]));
        return new Series(columns.get(index), values);
    }

    private Chart choose() {
        if (y.isNumbers() && (x.scale == null || isCodes(x))) {
            return amounts();
        }
        if (x.scale == null || y.scale == null) {
            return pairs();
        }
        return plot(x.scale, y.scale);
    }

    private static boolean isCodes(Series series) {
        return series.scale instanceof NumberScale numbers
                && numbers.whole()
                && series.values.size() <= MOST_CODES
                && areDistinct(series.placed());
    }

    private static boolean areDistinct(List<BigDecimal> places) {
        return new TreeSet<>(places).size() == places.size();
    }

    /** A bar for each row, in the query's order. */
    private Chart amounts() {
        notes.addAll(y.leftOut());
        List<Bars.Entry> entries = new ArrayList<>();
        for (int row = 0; row < y.places.size(); row++) {
            BigDecimal amount = y.places.get(row);
            if (amount != null) {
                entries.add(new Bars.Entry(Bars.labelOf(x.values.get(row)), amount));
            }
        }
        return bars("Bar chart of " + y.name + " by " + x.name, entries, "first");
    }

    /** With no amount to draw, a bar counts the rows that have a pair of values. */
    private Chart pairs() {
        Map<List<String>, BigDecimal> counts = new LinkedHashMap<>();
        for (int row = 0; row < x.values.size(); row++) {
            List<String> pair = List.of(Bars.labelOf(x.values.get(row)), Bars.labelOf(y.values.get(row)));
            counts.merge(pair, BigDecimal.ONE, BigDecimal::add);
        }
        List<Bars.Entry> entries = counts.entrySet().stream()
                .sorted(Collections.reverseOrder(Map.Entry.comparingByValue()))
                .map(each -> new Bars.Entry(String.join(" · ", each.getKey()), each.getValue()))
                .toList();
        return bars("Bar chart of the rows by " + x.name + " and " + y.name, entries, "commonest");
    }

    private Chart bars(String summary, List<Bars.Entry> entries, String which) {
        if (entries.isEmpty()) {
            return Chart.empty(notes);
        }
        if (entries.size() > MOST_BARS) {
            notes.add("The " + which + " " + MOST_BARS + " of " + Cell.grouped(entries.size()) + " bars.");
        }
        Bars bars = new Bars(entries.subList(0, Math.min(entries.size(), MOST_BARS)));
        return new Chart(summary, bars, null, notes, List.of());
    }

    private Chart plot(Scale across, Scale upwards) {
        notes.addAll(x.leftOut());
        notes.addAll(y.leftOut());
        List<Point> points = points();
        if (points.isEmpty()) {
            return Chart.empty(notes);
        }
        List<BigDecimal> xs = points.stream().map(Point::x).toList();
        Axis xAxis = Axis.around(x.name, across, xs);
        Axis yAxis = Axis.around(y.name, upwards, points.stream().map(Point::y).toList());
        List<Plot.Dot> dots = points.stream()
                .sorted(Comparator.comparing(Point::x))
                .map(point -> new Plot.Dot(
                        xAxis.percent(point.x),
                        Axis.rounded(100 - yAxis.percent(point.y)),
                        across.fullName(point.x) + ": " + upwards.fullName(point.y)))
                .toList();
        String subject = " of " + y.name + " by " + x.name;
        if (!isLine(xs)) {
            return new Chart(
                    "Scatter plot" + subject, null, new Plot(xAxis, yAxis, List.of(), dots, ""), notes, List.of());
        }
        String line = dots.stream().map(dot -> dot.x() + "," + dot.y()).collect(joining(" "));
        List<Plot.Dot> shown = dots.size() > MOST_DOTS_ON_A_LINE ? List.of() : dots;
        return new Chart(
                "Line chart" + subject, null, new Plot(xAxis, yAxis, List.of(), shown, line), notes, List.of());
    }

    private List<Point> points() {
        List<Point> points = new ArrayList<>();
        for (int row = 0; row < x.places.size(); row++) {
            BigDecimal across = x.places.get(row);
            BigDecimal upwards = y.places.get(row);
            if (across != null && upwards != null) {
                points.add(new Point(across, upwards));
            }
        }
        return points;
    }

    /** A line needs one amount for each time, or for each number of a column that the query has sorted. */
    private boolean isLine(List<BigDecimal> xs) {
        if (xs.size() < 2 || !y.isNumbers() || !areDistinct(xs)) {
            return false;
        }
        return !x.isNumbers()
                || xs.equals(xs.stream().sorted().toList())
                || xs.equals(xs.stream().sorted(Comparator.reverseOrder()).toList());
    }
}
