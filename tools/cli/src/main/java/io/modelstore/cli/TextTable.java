package io.modelstore.cli;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows laid out in columns. Numbers line up at their decimal point, and nothing is rounded. */
final class TextTable {

    enum Style {
        SIMPLE,
        PLAIN,
        GITHUB,
        PIPE,
        GRID,
        PSQL,
        RST,
        HTML;

        boolean isBoxed() {
            return this != SIMPLE && this != PLAIN && this != RST;
        }

        boolean isMarkdown() {
            return this == GITHUB || this == PIPE;
        }
    }

    private static final int HEADER_MARGIN = 2;

    private final List<String> header;
    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;
    private final boolean[] numeric;

    TextTable(List<String> header, List<@Nullable Object[]> values) {
        this.header = header;
        int columns = values.isEmpty() ? header.size() : values.get(0).length;
        widths = new int[columns];
        numeric = new boolean[columns];
        values.forEach(row ->
                rows.add(Arrays.stream(row).map(TextTable::cell).collect(Collectors.toCollection(ArrayList::new))));
        for (int i = 0; i < columns; i++) {
            int column = i;
            List<Object> filled = values.stream()
                    .map(row -> row[column])
                    .filter(Objects::nonNull)
                    .toList();
            numeric[i] = !filled.isEmpty() && filled.stream().allMatch(Number.class::isInstance);
            if (numeric[i]) {
                int decimals = rows.stream()
                        .mapToInt(row -> decimals(row.get(column)))
                        .max()
                        .orElse(0);
                rows.forEach(row ->
                        row.set(column, row.get(column) + " ".repeat(decimals - decimals(row.get(column)))));
            }
            widths[i] = columnWidth(column);
        }
    }

    private static String cell(@Nullable Object value) {
        return value == null ? "" : Output.text(value);
    }

    private int columnWidth(int column) {
        int widestCell = rows.stream()
                .flatMap(row -> row.get(column).lines())
                .mapToInt(TextTable::width)
                .max()
                .orElse(0);
        if (header.isEmpty()) {
            return widestCell;
        }
        return Math.max(widestCell, width(header.get(column)) + HEADER_MARGIN);
    }

    void print(Style style, Consumer<String> out) {
        if (style == Style.HTML) {
            printHtml(out);
            return;
        }

        String edge = edge(style);
        Consumer<String> rules =
                line -> Stream.of(line).filter(text -> !text.isEmpty()).forEach(out);
        rules.accept(edge);
        if (!header.isEmpty()) {
            printRow(header, style, out);
            rules.accept(belowHeader(style));
        }
        for (int i = 0; i < rows.size(); i++) {
            if (style == Style.GRID && i > 0) {
                rules.accept(edge);
            }
            printRow(rows.get(i), style, out);
        }
        rules.accept(edge);
    }

    /** The rule above and below the table, or an empty one for none. */
    private String edge(Style style) {
        if (style == Style.SIMPLE && header.isEmpty()) {
            return rule("-");
        }
        return switch (style) {
            case GRID, PSQL -> boxRule("+", "-", "+");
            case RST -> rule("=");
            default -> "";
        };
    }

    private String belowHeader(Style style) {
        return switch (style) {
            case SIMPLE -> rule("-");
            case RST -> rule("=");
            case GITHUB -> boxRule("|", "-", "|");
            case GRID -> boxRule("+", "=", "+");
            case PSQL -> boxRule("|", "-", "+");
            case PIPE -> each(this::alignmentRule).collect(joining("|", "|", "|"));
            default -> "";
        };
    }

    /** In Markdown, a colon marks the side to which a column is aligned. */
    private String alignmentRule(int column) {
        String dashes = "-".repeat(widths[column] + 1);
        return numeric[column] ? dashes + ":" : ":" + dashes;
    }

    private void printRow(List<String> cells, Style style, Consumer<String> out) {
        List<List<String>> lines =
                cells.stream().map(cell -> linesOf(cell, style)).toList();
        int height = Math.max(1, lines.stream().mapToInt(List::size).max().orElse(1));
        for (int number = 0; number < height; number++) {
            int line = number;
            Stream<String> padded = each(column -> padded(column, lines.get(column), line));
            if (style.isBoxed()) {
                out.accept(padded.collect(joining(" | ", "| ", " |")));
            } else {
                out.accept(padded.collect(joining("  ")).stripTrailing());
            }
        }
    }

    private static List<String> linesOf(String cell, Style style) {
        if (style.isMarkdown()) {
            String escaped = cell.replace("|", "\\|").replace("<", "&lt;");
            return escaped.replaceAll("\\R", " ").lines().toList();
        }
        return cell.lines().toList();
    }

    /** One line of a cell, as wide as its column. */
    private String padded(int column, List<String> lines, int line) {
        if (line >= lines.size()) {
            return " ".repeat(widths[column]);
        }
        String text = lines.get(line);
        String padding = " ".repeat(Math.max(0, widths[column] - width(text)));
        return numeric[column] ? padding + text : text + padding;
    }

    private void printHtml(Consumer<String> out) {
        out.accept("<table>");
        if (!header.isEmpty()) {
            out.accept(htmlRow("th", header));
        }
        rows.forEach(row -> out.accept(htmlRow("td", row)));
        out.accept("</table>");
    }

    private static String htmlRow(String tag, List<String> cells) {
        return cells.stream()
                .map(cell ->
                        cell.strip().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"))
                .map(cell -> "<" + tag + ">" + cell + "</" + tag + ">")
                .collect(joining("", "<tr>", "</tr>"));
    }

    private String rule(String fill) {
        return each(i -> fill.repeat(widths[i])).collect(joining("  "));
    }

    private String boxRule(String end, String fill, String joint) {
        return each(i -> fill.repeat(widths[i] + 2)).collect(joining(joint, end, end));
    }

    private Stream<String> each(IntFunction<String> column) {
        return IntStream.range(0, widths.length).mapToObj(column);
    }

    private static int decimals(String number) {
        int point = number.indexOf('.');
        if (point < 0) {
            return 0;
        }
        return number.length() - point;
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
