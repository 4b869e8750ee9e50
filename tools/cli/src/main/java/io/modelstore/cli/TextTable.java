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
        HTML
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
        values.forEach(row -> rows.add(Arrays.stream(row)
                .map(value -> value == null ? "" : Output.text(value))
                .collect(Collectors.toCollection(ArrayList::new))));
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
            widths[i] = Math.max(
                    header.isEmpty() ? 0 : width(header.get(i)) + HEADER_MARGIN,
                    rows.stream()
                            .flatMap(row -> row.get(column).lines())
                            .mapToInt(TextTable::width)
                            .max()
                            .orElse(0));
        }
    }

    void print(Style style, Consumer<String> out) {
        if (style == Style.HTML) {
            printHtml(out);
            return;
        }
        boolean boxed = style != Style.SIMPLE && style != Style.PLAIN && style != Style.RST;
        String edge = switch (style) {
            case GRID, PSQL -> boxRule("+", "-", "+");
            case RST -> rule("=");
            case SIMPLE -> header.isEmpty() ? rule("-") : "";
            default -> "";
        };
        Consumer<String> rules =
                line -> Stream.of(line).filter(text -> !text.isEmpty()).forEach(out);
        rules.accept(edge);
        if (!header.isEmpty()) {
            printRow(header, style, boxed, out);
            rules.accept(belowHeader(style));
        }
        for (int i = 0; i < rows.size(); i++) {
            rules.accept(style == Style.GRID && i > 0 ? edge : "");
            printRow(rows.get(i), style, boxed, out);
        }
        rules.accept(edge);
    }

    private String belowHeader(Style style) {
        return switch (style) {
            case SIMPLE -> rule("-");
            case RST -> rule("=");
            case GITHUB -> boxRule("|", "-", "|");
            case GRID -> boxRule("+", "=", "+");
            case PSQL -> boxRule("|", "-", "+");
            case PIPE ->
                each(i -> numeric[i] ? "-".repeat(widths[i] + 1) + ":" : ":" + "-".repeat(widths[i] + 1))
                        .collect(joining("|", "|", "|"));
            default -> "";
        };
    }

    private void printRow(List<String> cells, Style style, boolean boxed, Consumer<String> out) {
        boolean markdown = style == Style.GITHUB || style == Style.PIPE;
        List<List<String>> lines = cells.stream()
                .map(cell ->
                        markdown ? cell.replace("|", "\\|").replace("<", "&lt;").replaceAll("\\R", " ") : cell)
                .map(cell -> cell.lines().toList())
                .toList();
        int height = Math.max(1, lines.stream().mapToInt(List::size).max().orElse(1));
        for (int number = 0; number < height; number++) {
            int line = number;
            Stream<String> padded = each(i -> {
                String text = line < lines.get(i).size() ? lines.get(i).get(line) : "";
                String padding = " ".repeat(Math.max(0, widths[i] - width(text)));
                return numeric[i] ? padding + text : text + padding;
            });
            out.accept(
                    boxed
                            ? padded.collect(joining(" | ", "| ", " |"))
                            : padded.collect(joining("  ")).stripTrailing());
        }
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
        return number.contains(".") ? number.length() - number.indexOf('.') : 0;
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
