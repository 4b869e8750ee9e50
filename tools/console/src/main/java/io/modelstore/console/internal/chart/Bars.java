package io.modelstore.console.internal.chart;

import io.modelstore.console.internal.read.Cell;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Horizontal bars, each with its label to the left and its amount to the right. */
final class Bars {

    private static final int ROW_HEIGHT = 24;
    private static final int LONGEST_LABEL = 200;

    // In narrow letters: what the style sheet leaves room for.
    private static final int LABEL_ON_A_DESKTOP = 30;
    private static final int LABEL_ON_A_PHONE = 15;

    record Entry(String label, BigDecimal amount) {}

    /** The top is in pixels, and the other places in percent. */
    record Bar(
            int top, double x, double width, double end, String label, String shortLabel, String amount, String tip) {}

    final List<Bar> each = new ArrayList<>();
    final int height;
    final double zero;

    Bars(List<Entry> entries) {
        BigDecimal least = entries.stream().map(Entry::amount).reduce(BigDecimal.ZERO, BigDecimal::min);
        BigDecimal greatest = entries.stream().map(Entry::amount).reduce(BigDecimal.ZERO, BigDecimal::max);
        if (least.compareTo(greatest) == 0) {
            greatest = BigDecimal.ONE;
        }
        zero = Axis.percent(BigDecimal.ZERO, least, greatest);
        height = entries.size() * ROW_HEIGHT;
        for (Entry entry : entries) {
            double place = Axis.percent(entry.amount, least, greatest);
            each.add(new Bar(
                    each.size() * ROW_HEIGHT,
                    Math.min(place, zero),
                    Axis.rounded(Math.abs(place - zero)),
                    Math.max(place, zero),
                    Labels.cut(entry.label, LABEL_ON_A_DESKTOP),
                    Labels.cut(entry.label, LABEL_ON_A_PHONE),
                    NumberScale.brief(entry.amount),
                    entry.label + ": " + new NumberScale(false).fullName(entry.amount)));
        }
    }

    static String labelOf(@Nullable Object value) {
        if ("".equals(value)) {
            return "(empty)";
        }
        return Cell.of(value, LONGEST_LABEL).shown();
    }
}
