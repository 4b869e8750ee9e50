package io.modelstore.cli;

import static java.util.stream.Collectors.joining;

import io.modelstore.database.ColumnAnalysis;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import io.modelstore.internal.value.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Summaries of columns, and the options that shape them. */
final class ColumnReport {

    private static final int LONGEST_VALUE = 80;

    @Option(
            names = {"-c", "--column"},
            paramLabel = "NAME",
            description = "Summarize only this column.")
    List<String> columns = new ArrayList<>();

    @Option(names = "--save", description = "Keep the summaries in the table _analyze_tables_.")
    boolean save;

    @Option(names = "--common-limit", paramLabel = "N", description = "List so many values.")
    int limit = 10;

    @Option(names = "--no-most", description = "Leave out the commonest values.")
    boolean noMost;

    @Option(names = "--no-least", description = "Leave out the rarest values.")
    boolean noLeast;

    void print(Database database, List<Table> tables, Terminal terminal) {
        List<Map.Entry<Table, String>> wanted = tables.stream()
                .flatMap(table -> table.columns().stream().map(column -> Map.entry(table, column.name())))
                .filter(entry -> columns.isEmpty() || columns.contains(entry.getValue()))
                .toList();
        columns.forEach(name -> Arguments.require(
                wanted.stream().anyMatch(entry -> entry.getValue().equals(name)),
                "No table has a column '" + name + "'. Check --column."));
        int number = 0;
        for (Map.Entry<Table, String> entry : wanted) {
            ColumnAnalysis found = entry.getKey().analyzeColumn(entry.getValue(), limit);
            boolean repeats = found.distinct() < found.rows() || found.rows() == 1;
            List<ColumnAnalysis.ValueCount> most = noMost || !repeats ? List.of() : found.mostCommon();
            List<ColumnAnalysis.ValueCount> least =
                    noLeast || !repeats || found.distinct() <= limit ? List.of() : found.leastCommon();
            terminal.line(entry.getKey().name() + "." + found.column() + ": (" + ++number + "/" + wanted.size() + ")\n"
                    + "\n  Total rows: " + found.rows() + "\n  Null rows: " + found.nulls() + "\n  Blank rows: "
                    + found.blanks()
                    + "\n\n  Distinct values: " + found.distinct()
                    + listed("Most common", found.nulls() == found.rows() ? List.of() : most)
                    + listed("Least common", least) + "\n");
            if (save) {
                List<String> keys = List.of(
                        "table",
                        "column",
                        "total_rows",
                        "num_null",
                        "num_blank",
                        "num_distinct",
                        "most_common",
                        "least_common");
                @Nullable
                Object[] row = {
                    entry.getKey().name(),
                    found.column(),
                    found.rows(),
                    found.nulls(),
                    found.blanks(),
                    found.distinct(),
                    pairs(most),
                    pairs(least)
                };
                database.table("_analyze_tables_")
                        .with(new WriteOptions().primaryKey("table", "column").replace())
                        .insert(Values.toMap(keys, row));
            }
        }
    }

    private static @Nullable List<?> pairs(List<ColumnAnalysis.ValueCount> counts) {
        return counts.isEmpty()
                ? null
                : counts.stream()
                        .map(each -> Arrays.asList(each.value(), each.count()))
                        .toList();
    }

    private static String listed(String title, List<ColumnAnalysis.ValueCount> counts) {
        if (counts.isEmpty()) {
            return "";
        }
        return counts.stream()
                .map(each -> "\n    " + each.count() + ": "
                        + shortened(each.value() == null ? "None" : Output.text(each.value())))
                .collect(joining("", "\n\n  " + title + ":", ""));
    }

    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) > LONGEST_VALUE
                ? text.substring(0, text.offsetByCodePoints(0, LONGEST_VALUE)) + "..."
                : text;
    }
}
