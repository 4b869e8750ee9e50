package io.modelstore.console.internal.page;

import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.console.internal.chart.QueryChart;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Sandbox;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** The SQL box, with a query's rows, time and plan. */
public final class SqlPage {

    static final int MOST_ROWS = 1000;

    private static final int MOST_CELLS = 50_000;

    private record Line(List<Cell> cells) {}

    private SqlPage() {}

    public static Map<String, Object> model(Sandbox sandbox, Link link) {
        Map<String, Object> model = new HashMap<>(Map.of("title", "SQL", "sql", link.get("sql")));
        if (link.get("sql").isBlank()) {
            return model;
        }
        try {
            Query query = Query.typed(link.get("sql"));
            List<Line> lines = new ArrayList<>();
            List<@Nullable Object[]> pairs = new ArrayList<>();
            AtomicBoolean more = new AtomicBoolean();
            long start = System.nanoTime();
            List<String> columns = sandbox.read(query, Sandbox.PAGE_TIME, row -> {
                more.set(lines.size() == MOST_ROWS || lines.size() * row.length > MOST_CELLS);
                if (more.get()) {
                    return false;
                }
                if (row.length == 2) {
                    pairs.add(Arrays.stream(row).map(SqlPage::shortened).toArray());
                }
                return lines.add(new Line(Arrays.stream(row)
                        .map(value -> Cell.of(value, Cell.IN_A_GRID))
                        .toList()));
            });
            model.put("columns", columns);
            model.put("millis", String.format(Locale.ROOT, "%.1f", (System.nanoTime() - start) / 1e6));
            model.put("results", lines);
            String prefix = more.get() ? "The first " : "";
            model.put("count", prefix + Cell.rows(Optional.of((long) lines.size())));
            model.put("plan", plan(sandbox, query));
            if (!pairs.isEmpty()) {
                model.put("chart", QueryChart.of(columns, pairs, more.get()));
            }
        } catch (Refusal | DataAccessException e) {
            model.put("error", String.valueOf(e.getMessage()));
        }
        return model;
    }

    /** The chart's rows are all held at once, and each value may have megabytes. */
    private static @Nullable Object shortened(@Nullable Object value) {
        if (Cell.size(value) > Cell.IN_A_GRID) {
            return Cell.of(value, Cell.IN_A_GRID).shown();
        }
        return value;
    }

    private static String plan(Sandbox sandbox, Query query) {
        if (SqlStatement.single(query.sql()).startsWith("explain")) {
            return "";
        }
        Map<@Nullable Object, Integer> depths = new HashMap<>();
        StringJoiner plan = new StringJoiner("\n");
        for (@Nullable Object[] step : sandbox.rows(query.within("EXPLAIN QUERY PLAN ", ""), Sandbox.PAGE_TIME)) {
            int depth = depths.getOrDefault(step[1], -1) + 1;
            depths.put(step[0], depth);
            plan.add("  ".repeat(depth) + step[3]);
        }
        return plan.toString();
    }
}
