package io.modelstore.cli;

import static java.util.stream.Collectors.joining;

import io.modelstore.internal.value.PythonJson;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.FileFormat;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.core.JacksonException;

/** The options that choose how rows are printed. */
final class Output {

    @Option(names = "--nl", description = "Print one JSON object a line.")
    boolean lines;

    @Option(names = "--arrays", description = "Print each row as a JSON array.")
    boolean arrays;

    @Option(names = "--json-cols", description = "Print text that holds JSON as JSON.")
    boolean jsonColumns;

    @Option(names = "--ascii", description = "Escape all but ASCII in JSON.")
    boolean ascii;

    @Option(names = "--csv", description = "Print CSV.")
    boolean csv;

    @Option(names = "--tsv", description = "Print TSV.")
    boolean tsv;

    @Option(names = "--exact", description = "In CSV and TSV, put no apostrophe before text that looks like a formula.")
    boolean exact;

    @Option(names = "--no-headers", description = "Leave out the column names.")
    boolean noHeaders;

    @Option(
            names = {"-t", "--table"},
            description = "Print a table.")
    boolean table;

    @Option(
            names = "--fmt",
            paramLabel = "STYLE",
            description = "Print a table: simple, plain, github, pipe, grid, psql, rst or html.")
    TextTable.@Nullable Style style;

    void print(Result result, Terminal terminal) {
        try (Stream<@Nullable Object[]> rows = result.rows()) {
            if (table || style != null) {
                new TextTable(noHeaders ? List.of() : result.columns(), rows.toList())
                        .print(Objects.requireNonNullElse(style, TextTable.Style.SIMPLE), terminal::line);
            } else if (csv || tsv) {
                csvExporter(terminal).rows(result.columns(), rows.map(row -> Values.toMap(result.columns(), row)));
            } else {
                printJson(result.columns(), rows.iterator(), terminal);
            }
        }
    }

    private Exporter csvExporter(Terminal terminal) {
        Exporter exporter = Exporter.to(terminal.out, tsv ? FileFormat.TSV : FileFormat.CSV);
        if (noHeaders) {
            exporter.noHeader();
        }
        if (exact) {
            exporter.exact();
        }
        return exporter;
    }

    private void printJson(List<String> columns, Iterator<@Nullable Object[]> rows, Terminal terminal) {
        if (!rows.hasNext() && !lines) {
            terminal.line("[]");
        }
        for (String before = "["; rows.hasNext(); before = " ") {
            @Nullable Object[] row = rows.next();
            Arrays.setAll(row, i -> jsonValue(row[i]));
            String json = PythonJson.PLAIN.write(arrays ? Arrays.asList(row) : Values.toMap(columns, row));
            if (ascii) {
                json = escaped(json);
            }
            if (lines) {
                terminal.line(json);
            } else {
                String after = rows.hasNext() ? "," : "]";
                terminal.line(before + json + after);
            }
        }
    }

    private @Nullable Object jsonValue(@Nullable Object value) {
        if (value instanceof byte[] bytes) {
            return Values.toMap(List.of("$base64", "encoded"), new Object[] {true, bytes});
        }
        if (jsonColumns && value instanceof String text && text.stripLeading().matches("(?s)[\\[{].*")) {
            try {
                return Functions.json(text);
            } catch (JacksonException notJson) {
                return text;
            }
        }
        return value;
    }

    private static String escaped(String json) {
        return json.chars()
                .mapToObj(c -> c < 0x80
                        ? String.valueOf((char) c)
                        : "\\u" + HexFormat.of().toHexDigits((char) c))
                .collect(joining());
    }

    /** A value as people read it. */
    static String text(@Nullable Object value) {
        if (value instanceof String text) {
            return text;
        }
        return value instanceof byte[] bytes ? "<" + bytes.length + " bytes>" : PythonJson.PLAIN.write(value);
    }
}
