package io.modelstore.console.internal.page;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.Graph;
import io.modelstore.console.internal.read.GraphReader;
import io.modelstore.console.internal.read.IndexSearch;
import io.modelstore.console.internal.read.Page;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.RowCount;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.ColumnInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** The pages of a table's rows and of a single row. */
public final class RowPages {

    private static final int PAGE_ROWS = 50;

    private record Heading(String column, String type, Link sortLink, String arrow, Link countLink) {}

    private record Line(String open, List<Cell> cells) {}

    private record Chip(String label, Link href) {}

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

    /** If a filter or search outlasts the page's time, the rows so far are handed to {@code draft}, and it goes on. */
    public Map<String, Object> table(Consumer<Map<String, Object>> draft) {
        Budget budget = newBudget();
        Page<Line> page = selection.page(PAGE_ROWS, budget, this::line);
        if (!page.stopped()) {
            return table(page, budget);
        }
        Map<String, Object> soFar = table(page, budget);
        soFar.put("goesOn", true);
        draft.accept(soFar);
        Page<Line> whole = selection.page(PAGE_ROWS, Budget.forScan(sandbox), this::line);
        return table(whole, newBudget());
    }

    private Budget newBudget() {
        return link.get("wait").isEmpty() ? Budget.forPage() : Budget.forWaiting();
    }

    private Map<String, Object> table(Page<Line> page, Budget budget) {
        Map<String, Object> model = new HashMap<>();
        model.put("title", selection.name);
        model.put("schema", selection.schema);
        if (!selection.key.isEmpty()) {
            model.put("alterLink", link.to("alter").plus("name", selection.name));
        }
        model.put("headings", selection.columns.stream().map(this::heading).toList());
        model.put("lines", page.rows());
        model.put("page", page.rowsBefore() / PAGE_ROWS + 1);
        model.put("previous", Objects.toString(page.previous(), ""));
        model.put("next", Objects.toString(page.next(), ""));
        model.put(
                "kept",
                Filter.added(link.without("search", "wait", "column", "is", "value"), selection.filters)
                        .parameters());
        model.put("search", link.get("search"));
        model.put("comparisons", List.of(Filter.Comparison.values()));
        model.put("chips", selection.filters.stream().map(this::chip).toList());
        model.put("stopped", page.stopped());
        model.put("goesOn", false);
        model.putAll(searchNote());
        ValuePanels panels = new ValuePanels(sandbox, link, selection, relations);
        if (!link.get("count").isEmpty()) {
            model.putAll(panels.column(link.get("count"), budget));
        }
        RowCount count = count(page, budget);
        model.putAll(panels.facets(budget));
        model.put("count", count.toString());
        model.put("countIsPartial", !count.exact() && !page.stopped());
        model.put("waitLink", link.get("wait").isEmpty() ? link.with("wait", 1) : "");
        return model;
    }

    private RowCount count(Page<Line> page, Budget budget) {
        if (page.previous() == null && page.next() == null) {
            return new RowCount(page.rows().size(), !page.stopped());
        }
        return selection.count(budget.share()).atLeast(page.rows().size());
    }

    private Map<String, Object> searchNote() {
        IndexSearch search = selection.indexSearch;
        Link fromTheStart = link.without("page", "cursor");
        if (search == null) {
            boolean byChoice =
                    !link.get("scan").isEmpty() && !link.get("search").isBlank();
            return Map.of("indexLink", byChoice ? fromTheStart.without("scan") : "");
        }
        String order = "";
        if (link.get("sort").isEmpty()) {
            order = search.ranked()
                    ? "The best matches come first."
                    : "Over " + Cell.grouped(IndexSearch.MOST_RANKED) + " matches are too many to rank.";
        }
        return Map.of(
                "indexed", String.join(", ", search.columns()),
                "searchOrder", order,
                "scanLink", fromTheStart.with("scan", 1));
    }

    public Map<String, Object> row() {
        Budget budget = newBudget();
        List<Map<String, Object>> found = selection.page(1, row -> row).rows();
        if (found.isEmpty()) {
            throw new Refusal(404, "'" + selection.name + "' has no such row. It may have been deleted.");
        }
        Graph graph = new GraphReader(sandbox, link, budget).read(selection, found.get(0));
        return Map.of(
                "title", selection.name,
                "key", selection.filters.stream().map(Filter::toString).collect(joining(", ")),
                "tableLink", link.to("table").plus("name", selection.name),
                "entries", graph.entries(),
                "referrers", graph.referrers());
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
}
