package io.modelstore.console.internal.chart;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the chart template draws: bars, a plot, or only notes if there is nothing to draw. Places are percentages, so a
 * chart fills any width while its text keeps its size.
 *
 * @param summary the chart in a sentence, for those who cannot see it
 * @param notes what the reader must know, such as that this is a sample or that values are left out
 * @param figures the chart as a table; empty where the page shows those numbers anyway
 */
public record Chart(
        String summary, @Nullable Bars bars, @Nullable Plot plot, List<String> notes, List<Figure> figures) {

    record Figure(String label, String amount) {}

    static Chart empty(List<String> notes) {
        return new Chart("", null, null, notes, List.of());
    }
}
