package io.modelstore.cli;

import io.modelstore.database.Database;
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

    @Option(names = "--parquet", description = "Write a Parquet file to standard output.")
    boolean parquet;

    @Option(names = "--xlsx", description = "Write an Excel workbook to standard output.")
    boolean xlsx;

    @Option(
            names = "--exact",
            description = "Print values as they are stored: no apostrophe before a formula in CSV, no short durations.")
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

    private Durations durations = Durations.NONE;

    /** Prints rows that hold values of this database. */
    void print(Result result, Database database, Terminal terminal) {
        durations = new Durations(exact ? null : database);
        print(result, terminal);
    }

    private @Nullable Object[] forPeople(@Nullable Object[] row) {
        return Arrays.stream(row).map(durations::shown).toArray();
    }

    void print(Result result, Terminal terminal) {
        try (Stream<@Nullable Object[]> rows = result.rows()) {
            if (table || style != null) {
                List<String> header = noHeaders ? List.of() : result.columns();
                new TextTable(header, rows.map(this::forPeople).toList())
                        .print(Objects.requireNonNullElse(style, TextTable.Style.SIMPLE), terminal::line);
            } else if (csv || tsv || xlsx) {
                exporter(terminal).rows(result.columns(), rows.map(row -> Values.toMap(result.columns(), row)));
            } else if (parquet) {
                Exporter.to(terminal.out, FileFormat.PARQUET)
                        .rows(result.columns(), rows.map(row -> Values.toMap(result.columns(), row)));
            } else {
                printJson(result.columns(), rows.iterator(), terminal);
            }
        }
    }

    private Exporter exporter(Terminal terminal) {
        FileFormat format = tsv ? FileFormat.TSV : FileFormat.CSV;
        Exporter exporter = Exporter.to(terminal.out, xlsx ? FileFormat.XLSX : format);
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
            String json = json(columns, rows.next());
            if (lines) {
                terminal.line(json);
            } else {
                String after = rows.hasNext() ? "," : "]";
                terminal.line(before + json + after);
            }
        }
    }

    private String json(List<String> columns, @Nullable Object[] row) {
        Arrays.setAll(row, i -> jsonValue(row[i]));
        Object value = arrays ? Arrays.asList(row) : Values.toMap(columns, row);
        String json = PythonJson.PLAIN.write(value);
        if (ascii) {
            return escaped(json);
        }
        return json;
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
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c < 0x80) {
                escaped.append(c);
            } else {
                escaped.append("\\u").append(HexFormat.of().toHexDigits(c));
            }
        }
        return escaped.toString();
    }

    /** A value as people read it. */
    static String text(@Nullable Object value) {
        if (value instanceof String text) {
            return text;
        }
        if (value instanceof byte[] bytes) {
            return "<" + bytes.length + " bytes>";
        }
        return PythonJson.PLAIN.write(value);
    }
}
