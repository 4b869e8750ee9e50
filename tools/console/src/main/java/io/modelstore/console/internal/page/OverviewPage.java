package io.modelstore.console.internal.page;

import static java.util.stream.Collectors.joining;

import io.modelstore.console.internal.diagram.Diagram;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.RowCount;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** The tables and views of a database. */
public final class OverviewPage {

    private static final Duration TIME_FOR_COUNTS = Duration.ofSeconds(1);

    private record Item(String table, String count, String columns, Link href) {}

    private final Sandbox sandbox;
    private final Link link;
    private final Budget budget = Budget.forPage();
    private final long deadline = System.nanoTime() + TIME_FOR_COUNTS.toNanos();

    public OverviewPage(Sandbox sandbox, Link link) {
        this.sandbox = sandbox;
        this.link = link;
    }

    public Map<String, Object> model(String title) {
        Database database = sandbox.database;
        Diagram diagram = new Diagram(database);
        Set<Object> shadows = database.query("SELECT name FROM pragma_table_list WHERE type = 'shadow'").stream()
                .map(row -> row.get("name"))
                .collect(Collectors.toSet());
        List<Table> tables = database.tables().stream()
                .sorted(Comparator.comparing(Table::name, String.CASE_INSENSITIVE_ORDER))
                .toList();
        List<Table> own = new ArrayList<>();
        List<Table> internal = new ArrayList<>();
        for (Table table : tables) {
            if (isInternal(table, shadows)) {
                internal.add(table);
            } else {
                own.add(table);
            }
        }
        Map<String, Object> model = new HashMap<>(Map.of(
                "title", title,
                "tables",
                        own.stream()
                                .map(table -> item(table.name(), table::columns))
                                .toList(),
                "views",
                        database.views().stream()
                                .map(view -> item(view.name(), view::columns))
                                .toList(),
                "internal",
                        internal.stream()
                                .map(table -> item(table.name(), table::columns))
                                .toList(),
                "schema", database.schema()));
        model.putAll(diagram.model(link, budget.rest()));
        return model;
    }

    private static boolean isInternal(Table table, Set<Object> shadows) {
        return table.name().startsWith("_modelstore_")
                || shadows.contains(table.name())
                || table.virtualModule().orElse("").matches("(?i)fts.");
    }

    public List<String> download(Consumer<@Nullable Object[]> taker) {
        sandbox.database.tables().forEach(table -> taker.accept(row(table.name(), "table", table::columns)));
        sandbox.database.views().forEach(view -> taker.accept(row(view.name(), "view", view::columns)));
        return List.of("name", "type", "rows", "columns");
    }

    private @Nullable Object[] row(String name, String type, Supplier<List<ColumnInfo>> columns) {
        return new @Nullable Object[] {name, type, count(name).orElse(null), names(columns)};
    }

    private Optional<Long> count(String name) {
        if (System.nanoTime() - deadline > 0) {
            return Optional.empty();
        }
        return sandbox.count(Filter.from(name, List.of()));
    }

    private Item item(String name, Supplier<List<ColumnInfo>> columns) {
        return new Item(
                name,
                RowCount.ofAll(sandbox, name, budget.share()).toString(),
                names(columns),
                link.to("table").plus("name", name));
    }

    private static String names(Supplier<List<ColumnInfo>> columns) {
        try {
            return columns.get().stream().map(ColumnInfo::name).collect(joining(", "));
        } catch (DataAccessException brokenViewOrMissingModule) {
            return "cannot be read";
        }
    }
}
