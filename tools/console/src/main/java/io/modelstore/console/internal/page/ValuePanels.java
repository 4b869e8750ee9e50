package io.modelstore.console.internal.page;

import io.modelstore.console.internal.chart.Chart;
import io.modelstore.console.internal.chart.Distribution;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.CommonValues;
import io.modelstore.console.internal.read.Facets;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** The counted values on a table's page: the facets beside its rows, and the panel of one column. */
final class ValuePanels {

    private static final int VALUES_IN_A_FACET = 8;
    private static final int LONGEST_LABEL = 60;

    private record Choice(Cell cell, String times, Link filterLink) {}

    private record Facet(String column, List<Choice> choices, boolean hasMore, Link countLink) {}

    private final Sandbox sandbox;
    private final Link link;
    private final Selection selection;
    private final Relations relations;

    ValuePanels(Sandbox sandbox, Link link, Selection selection, Relations relations) {
        this.sandbox = sandbox;
        this.link = link;
        this.selection = selection;
        this.relations = relations;
    }

    Map<String, Object> column(String column, Budget budget) {
        Chart chart = Distribution.of(sandbox, selection, relations, column, budget);
        CommonValues values = CommonValues.of(sandbox, selection, column, budget);
        Link download = link.with("values", column);
        return Map.of(
                "counted", column,
                "chart", chart,
                "valuesCsvLink", download.with("format", "csv"),
                "valuesJsonLink", download.with("format", "json"),
                "closeLink", link.without("count"),
                "tallies", choices(column, values.tallies()),
                "talliesNote", values.complete() ? "" : partial(values.rows()));
    }

    Map<String, Object> facets(Budget budget) {
        Facets counted = Facets.of(sandbox, selection, relations::isReference, budget);
        List<Facet> facets = counted.list().stream().map(this::facet).toList();
        boolean partial = !counted.isComplete() && !facets.isEmpty();
        return Map.of("facets", facets, "facetsNote", partial ? partial(counted.rows()) : "");
    }

    private static String partial(long rows) {
        if (rows == 0) {
            return "These could not be counted in time.";
        }
        return "Counted in the first " + Cell.grouped(rows) + " rows only.";
    }

    private Facet facet(Facets.Facet facet) {
        int shown = Math.min(VALUES_IN_A_FACET, facet.tallies().size());
        return new Facet(
                facet.column(),
                choices(facet.column(), facet.tallies().subList(0, shown)),
                shown < facet.tallies().size(),
                link.with("count", facet.column()));
    }

    private List<Choice> choices(String column, List<Facets.Tally> tallies) {
        return tallies.stream().map(tally -> choice(column, tally)).toList();
    }

    private Choice choice(String column, Facets.Tally tally) {
        Map<String, Object> alone = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
        alone.put(column, tally.value());
        Link filtered = link;
        // A value that is too long for an address gives no filter.
        if (Cell.size(tally.value()) <= Cell.IN_A_GRID) {
            filtered = Filter.added(link, List.of(Filter.equalTo(column, tally.value())));
        }
        return new Choice(relations.cell(column, alone, LONGEST_LABEL), Cell.grouped(tally.rows()), filtered);
    }
}
