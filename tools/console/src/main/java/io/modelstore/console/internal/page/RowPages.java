package io.modelstore.console.internal.page;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Values;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
        this.link = Filter.added(link.without("column", "is", "value"), selection.filters)
                .with("page", pageOf(link));
        this.relations = new Relations(sandbox, link, selection);
    }

    private static long pageOf(Link link) {
        String page = link.get("page");
        return page.matches("[1-9]\\d{0,9}") ? Long.parseLong(page) : 1;
    }

    public Map<String, Object> table() {
        long page = pageOf(link);
        List<Line> lines = new ArrayList<>();
        read(PAGE_ROWS + 1, (page - 1) * PAGE_ROWS, row -> lines.add(line(row)));
        Map<String, Object> model = new HashMap<>();
        model.put("title", selection.name);
        model.put("count", Cell.rows(sandbox.count(selection.from())));
        model.put("schema", selection.schema);
        model.put("headings", selection.columns.stream().map(this::heading).toList());
        model.put("lines", lines.subList(0, Math.min(PAGE_ROWS, lines.size())));
        model.put("page", page);
        model.put("previous", "");
        model.put("next", "");
        if (page > 1) {
            model.put("previous", link.with("page", page - 1));
        }
        if (lines.size() > PAGE_ROWS) {
            model.put("next", link.with("page", page + 1));
        }
        model.put("kept", link.without("search", "page").parameters());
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
        List<Map<String, Object>> found = new ArrayList<>();
        read(1, 0, found::add);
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

    /** Rows wait in a spool, so that a page of large files needs little memory. */
    private void read(int limit, long offset, Consumer<Map<String, Object>> taker) {
        List<String> names = Stream.concat(selection.names().stream(), selection.key.stream())
                .distinct()
                .toList();
        String terms = names.stream().map(Database::quoteName).collect(joining(", "));
        try (Spool spool = new Spool()) {
            sandbox.read(
                    selection.select(terms).within("", " LIMIT " + limit + " OFFSET " + offset),
                    selection.timeLimit(),
                    row -> {
                        spool.add(row);
                        return true;
                    });
            spool.drain().forEach(values -> {
                Map<String, Object> row = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
                row.putAll(Values.toMap(names, values));
                taker.accept(row);
            });
        }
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
        Link sort = link.without("page", "down").with("sort", column.name());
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
