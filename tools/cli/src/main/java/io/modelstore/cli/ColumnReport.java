package io.modelstore.cli;

import static java.util.stream.Collectors.joining;

import io.modelstore.database.ColumnAnalysis;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.WriteOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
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

    private Durations durations = Durations.NONE;

    void print(Database database, List<Table> tables, Terminal terminal) {
        durations = new Durations(database);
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
            String table = entry.getKey().name();
            number++;
            terminal.line(table + "." + found.column() + ": (" + number + "/" + wanted.size() + ")\n" + summary(found)
                    + "\n");
            if (save) {
                save(database, table, found);
            }
        }
    }

    private String summary(ColumnAnalysis found) {
        String summary = "\n  Total rows: " + found.rows() + "\n  Null rows: " + found.nulls() + "\n  Blank rows: "
                + found.blanks() + "\n\n  Distinct values: " + found.distinct();
        if (found.nulls() != found.rows()) {
            summary += listed("Most common", mostCommon(found));
        }
        return summary + listed("Least common", leastCommon(found));
    }

    private List<ColumnAnalysis.ValueCount> mostCommon(ColumnAnalysis found) {
        if (noMost || !repeats(found)) {
            return List.of();
        }
        return found.mostCommon();
    }

    private List<ColumnAnalysis.ValueCount> leastCommon(ColumnAnalysis found) {
        if (noLeast || !repeats(found) || found.distinct() <= limit) {
            return List.of();
        }
        return found.leastCommon();
    }

    private static boolean repeats(ColumnAnalysis found) {
        return found.distinct() < found.rows() || found.rows() == 1;
    }

    private void save(Database database, String table, ColumnAnalysis found) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("table", table);
        row.put("column", found.column());
        row.put("total_rows", found.rows());
        row.put("num_null", found.nulls());
        row.put("num_blank", found.blanks());
        row.put("num_distinct", found.distinct());
        row.put("most_common", pairs(mostCommon(found)));
        row.put("least_common", pairs(leastCommon(found)));
        database.table("_analyze_tables_")
                .with(new WriteOptions().primaryKey("table", "column").replace())
                .insert(row);
    }

    private static @Nullable List<?> pairs(List<ColumnAnalysis.ValueCount> counts) {
        if (counts.isEmpty()) {
            return null;
        }
        return counts.stream()
                .map(each -> Arrays.asList(each.value(), each.count()))
                .toList();
    }

    private String listed(String title, List<ColumnAnalysis.ValueCount> counts) {
        if (counts.isEmpty()) {
            return "";
        }
        return counts.stream()
                .map(each -> "\n    " + each.count() + ": " + shortened(durations.shown(each.value())))
                .collect(joining("", "\n\n  " + title + ":", ""));
    }

    private static String shortened(@Nullable Object value) {
        if (value == null) {
            return "None";
        }
        String text = Output.text(value);
        if (text.codePointCount(0, text.length()) <= LONGEST_VALUE) {
            return text;
        }
        return text.substring(0, text.offsetByCodePoints(0, LONGEST_VALUE)) + "...";
    }
}
