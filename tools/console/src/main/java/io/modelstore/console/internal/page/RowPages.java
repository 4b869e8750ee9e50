package io.modelstore.console.internal.page;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Page;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.ColumnInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** The pages of a table's rows and of a single row. */
public final class RowPages {

    private static final int PAGE_ROWS = 50;
    private static final int MOST_VALUES = 30;

    private record Heading(String column, String type, Link sortLink, String arrow, Link countLink) {}

    private record Line(String open, List<Cell> cells) {}

    private record Chip(String label, Link href) {}

    private record Tally(Cell cell, String times, Link filterLink) {}

    private record Entry(String column, Cell cell) {}

    private final Sandbox sandbox;
    private final Link link;
    private final Selection selection;
    private final Relations relations;

    public RowPages(Sandbox sandbox, Link link, Selection selection) {
        this.sandbox = sandbox;
        this.selection = selection;
        this.link = link;
        this.relations = new Relations(sandbox, link, selection);
    }

    public Map<String, Object> table() {
        Page<Line> page = selection.page(PAGE_ROWS, this::line);
        Map<String, Object> model = new HashMap<>();
        model.put("title", selection.name);
        model.put("count", Cell.rows(sandbox.count(selection.from())));
        model.put("schema", selection.schema);
        model.put("headings", selection.columns.stream().map(this::heading).toList());
        model.put("lines", page.rows());
        model.put("page", page.rowsBefore() / PAGE_ROWS + 1);
        model.put("previous", Objects.toString(page.previous(), ""));
        model.put("next", Objects.toString(page.next(), ""));
        model.put(
                "kept",
                Filter.added(link.without("search", "column", "is", "value"), selection.filters)
                        .parameters());
        model.put("search", link.get("search"));
        model.put("comparisons", List.of(Filter.Comparison.values()));
        model.put("chips", selection.filters.stream().map(this::chip).toList());
        if (!link.get("count").isEmpty()) {
            model.put("counted", link.get("count"));
            Link values = link.with("values", link.get("count"));
            model.put("valuesCsvLink", values.with("format", "csv"));
            model.put("valuesJsonLink", values.with("format", "json"));
            model.put("closeLink", link.without("count"));
            model.put("tallies", tallies(link.get("count")));
        }
        return model;
    }

    public Map<String, Object> row() {
        List<Map<String, Object>> found = selection.page(1, row -> row).rows();
        if (found.isEmpty()) {
            throw new Refusal(404, "'" + selection.name + "' has no such row. It may have been deleted.");
        }
        Map<String, Object> row = found.get(0);
        return Map.of(
                "title", selection.name,
                "key", selection.filters.stream().map(Filter::toString).collect(joining(", ")),
                "tableLink", link.to("table").plus("name", selection.name),
                "entries",
                        selection.names().stream()
                                .map(name -> new Entry(name, relations.cell(name, row, Cell.ALONE)))
                                .toList(),
                "referrers", relations.referrers(row));
    }

    private Line line(Map<String, Object> row) {
        return new Line(
                rowAddress(row),
                selection.names().stream()
                        .map(name -> relations.cell(name, row, Cell.IN_A_GRID))
                        .toList());
    }

    /** Empty for a row of a view, which has no key to be found by. */
    private String rowAddress(Map<String, Object> row) {
        if (selection.key.isEmpty()) {
            return "";
        }
        List<Filter> byKey = Relations.matching(selection.key, selection.key, row);
        return Filter.added(link.to("row").plus("name", selection.name), byKey).toString();
    }

    private Heading heading(ColumnInfo column) {
        Link sort = link.without("page", "cursor", "down").with("sort", column.name());
        boolean sorted = link.get("sort").equals(column.name());
        String arrow = "";
        if (sorted && link.get("down").isEmpty()) {
            arrow = "▲";
            sort = sort.plus("down", 1);
        } else if (sorted) {
            arrow = "▼";
        }
        return new Heading(
                column.name(), column.type().toLowerCase(Locale.ROOT), sort, arrow, link.with("count", column.name()));
    }

    private Chip chip(Filter filter) {
        List<Filter> others = selection.filters.stream()
                .filter(other -> !other.equals(filter))
                .toList();
        return new Chip(filter.toString(), Filter.added(link.without("column", "is", "value"), others));
    }

    private List<Tally> tallies(String column) {
        Query query = selection.tallies(column).within("", " LIMIT " + MOST_VALUES);
        return sandbox.rows(query, Sandbox.PAGE_TIME).stream()
                .map(row -> {
                    Map<String, Object> alone = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
                    alone.put(column, row[0]);
                    return new Tally(
                            relations.cell(column, alone, 60),
                            Cell.grouped((Long) requireNonNull(row[1])),
                            filterLink(column, row[0]));
                })
                .toList();
    }

    /** A value that is too long for an address gives no filter. */
    private Link filterLink(String column, @Nullable Object value) {
        if (Cell.size(value) > Cell.IN_A_GRID) {
            return link;
        }
        return Filter.added(link, List.of(Filter.equalTo(column, value)));
    }
}
