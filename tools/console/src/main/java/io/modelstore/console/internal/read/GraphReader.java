package io.modelstore.console.internal.read;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Graph.Entry;
import io.modelstore.console.internal.read.Graph.Group;
import io.modelstore.console.internal.read.Graph.Line;
import io.modelstore.console.internal.read.Relation.Kind;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ForeignKey;
import io.modelstore.database.Table;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Values;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/**
 * Reads a row's {@link Graph}, the nearest rows first. Each model is unfolded once, which ends cycles. What lies beyond
 * the bounds stays a link.
 */
public final class GraphReader {

    private static final int MOST_ROWS = 300;
    private static final int DEEPEST = 5;
    private static final int ELEMENTS = 50;
    private static final int REFERRERS = 20;

    /** What is needed to show the rows of one table. */
    private record Shape(String table, List<String> columns, List<String> key, Relations relations) {

        List<String> selected() {
            return Stream.concat(columns.stream(), key.stream()).distinct().toList();
        }
    }

    /** A row that was read, so many steps from the page's own. */
    private record Node(Shape shape, Map<String, Object> row, int depth, boolean inAGroup) {}

    private final Sandbox sandbox;
    private final Link link;
    private final Budget budget;
    private final RelationMap relations;
    private final Map<String, Shape> shapes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Set<String> unfolded = new HashSet<>();
    private final Queue<Runnable> steps = new ArrayDeque<>();
    private int rowsLeft = MOST_ROWS;

    public GraphReader(Sandbox sandbox, Link link, Budget budget) {
        this.sandbox = sandbox;
        this.link = link;
        this.budget = budget;
        this.relations = new RelationMap(sandbox);
    }

    public Graph read(Selection selection, Map<String, Object> row) {
        Shape shape =
                new Shape(selection.name, selection.names(), selection.key, new Relations(sandbox, link, selection));
        Node root = new Node(shape, row, 0, false);
        unfolded.add(address(root));
        List<Entry> entries = entries(root, List.of(), true);
        List<Group> referrers = new ArrayList<>();
        for (Relation relation : relations.of(shape.table)) {
            if (relation.kind() == Kind.REFERRERS
                    && hasValues(row, relation.back().otherColumns())) {
                steps.add(() -> referrers.add(group(root, relation)));
            }
        }
        while (!steps.isEmpty()) {
            steps.remove().run();
        }
        return new Graph(entries, referrers);
    }

    /** A row's columns, and then the collections that have none. */
    private List<String> properties(Shape shape, List<String> hidden) {
        Stream<String> mapped = relations.of(shape.table).stream()
                .filter(relation -> relation.kind() == Kind.MAPPED)
                .map(Relation::name);
        return Stream.concat(shape.columns.stream(), mapped)
                .filter(name -> hidden.stream().noneMatch(name::equalsIgnoreCase))
                .distinct()
                .toList();
    }

    private List<Entry> entries(Node node, List<String> hidden, boolean unfold) {
        List<Entry> entries = new ArrayList<>();
        for (String name : properties(node.shape, hidden)) {
            Relation collection = collection(node, name);
            Entry entry;
            if (collection == null) {
                int longest = node.depth == 0 ? Cell.ALONE : Cell.IN_A_GRID;
                entry = new Entry(name, node.shape.relations.cell(name, node.row, longest));
            } else {
                entry = new Entry(name, new Cell("show", "text", address(node), ""));
            }
            entries.add(entry);
            if (unfold && node.depth < DEEPEST) {
                steps.add(() -> unfold(node, entry, collection));
            }
        }
        return entries;
    }

    /** Null if the property is no collection, or a null one. */
    private @Nullable Relation collection(Node node, String name) {
        return relations.of(node.shape.table).stream()
                .filter(relation ->
                        relation.kind() != Kind.REFERRERS && relation.name().equalsIgnoreCase(name))
                .filter(relation -> relation.kind() == Kind.MAPPED || node.row.get(name) != null)
                .findFirst()
                .orElse(null);
    }

    private void unfold(Node node, Entry entry, @Nullable Relation collection) {
        if (node.depth > 0 && rowsLeft <= 0) {
            return;
        }
        if (collection != null) {
            entry.contents.add(group(node, collection));
        } else if (relations.isLoaded(node.shape.table, entry.column)) {
            node.shape
                    .relations
                    .keyStartingAt(entry.column)
                    .filter(key -> hasValues(node.row, key.columns()))
                    .map(key -> target(node, key, entry))
                    .ifPresent(entry.targets::add);
        }
    }

    private Graph.@Nullable Target target(Node holder, ForeignKey key, Entry entry) {
        if (!unfolded.add(entry.cell.href())) {
            return null;
        }
        Shape shape = shapeOf(key.otherTable());
        Query query = Filter.rowsOf(shape.table, Relations.matching(key.otherColumns(), key.columns(), holder.row))
                .within("SELECT " + SqlText.quoteAll(shape.selected()) + " FROM ", " LIMIT 1");
        List<@Nullable Object[]> found = new ArrayList<>();
        sandbox.attempt(query, budget.share(), found::add);
        if (found.isEmpty()) {
            return null;
        }
        rowsLeft--;
        Node node = new Node(shape, named(shape, found.get(0)), holder.depth + 1, false);
        // Folded in a grid, whose rows would otherwise be too tall to compare.
        return new Graph.Target(shape.table, !holder.inAGroup, entries(node, List.of(), true));
    }

    private Group group(Node holder, Relation relation) {
        Shape shape = shapeOf(relation.table());
        Link all = Filter.added(link.to("table").plus("name", relation.via()), relation.filters(holder.row));
        Group group = new Group(shape.table, relation.name(), all.toString());
        List<String> hidden = relation.onward() == null ? relation.back().columns() : List.of();
        group.headings.addAll(properties(shape, hidden));
        int most = relation.kind() == Kind.REFERRERS ? REFERRERS : ELEMENTS;
        Query query = relation.select(holder.row, shape.selected(), shape.key).within("", " LIMIT " + (most + 1));
        // Rows wait in a spool, so that large files need little memory.
        try (Spool spool = new Spool()) {
            boolean inTime = sandbox.attempt(query, budget.share(), row -> {
                spool.add(row);
                return true;
            });
            spool.drain().forEach(row -> {
                if (group.lines.size() == most) {
                    group.hasMore = true;
                } else {
                    group.lines.add(line(holder, relation, row, group.lines.size(), hidden));
                }
            });
            group.hasMore |= !inTime;
        }
        int shown = group.lines.size();
        rowsLeft -= Math.max(1, shown);
        group.count = new RowCount(shown, !group.hasMore).toString();
        if (group.hasMore) {
            steps.add(() -> group.count = RowCount.of(sandbox, relation.from(holder.row), budget.share())
                    .atLeast(shown)
                    .toString());
        }
        return group;
    }

    private Line line(Node holder, Relation relation, @Nullable Object[] values, int index, List<String> hidden) {
        Shape shape = shapeOf(relation.table());
        Node node = new Node(shape, named(shape, Arrays.copyOfRange(values, 1, values.length)), holder.depth + 1, true);
        String lead = switch (relation.kind()) {
            case MAP -> Cell.of(values[0], Cell.IN_A_GRID).shown();
            case LIST -> String.valueOf(index + 1);
            default -> "";
        };
        if (relation.hasPositions() && !hasValues(node.row, shape.key)) {
            return new Line(lead, "", List.of());
        }
        boolean isPart = relation.kind() == Kind.MAPPED
                || (relation.hasPositions() && relations.isLoaded(holder.shape.table, relation.name()));
        return new Line(lead, address(node), entries(node, hidden, isPart && unfolded.add(address(node))));
    }

    private Shape shapeOf(String name) {
        return shapes.computeIfAbsent(name, unseen -> {
            Table table = sandbox.database.table(name);
            List<String> columns =
                    table.columns().stream().map(ColumnInfo::name).toList();
            return new Shape(name, columns, table.primaryKey(), new Relations(sandbox, link, name));
        });
    }

    private String address(Node node) {
        List<Filter> byKey = Relations.matching(node.shape.key, node.shape.key, node.row);
        return Filter.added(link.to("row").plus("name", node.shape.table), byKey)
                .toString();
    }

    private static Map<String, Object> named(Shape shape, @Nullable Object[] values) {
        Map<String, Object> row = new LinkedCaseInsensitiveMap<>(Locale.ROOT);
        row.putAll(Values.toMap(shape.selected(), values));
        return row;
    }

    private static boolean hasValues(Map<String, Object> row, List<String> columns) {
        return columns.stream().allMatch(column -> row.get(column) != null);
    }
}
