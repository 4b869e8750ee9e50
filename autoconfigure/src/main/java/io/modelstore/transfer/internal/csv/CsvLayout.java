package io.modelstore.transfer.internal.csv;

import static java.util.stream.Collectors.joining;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.text.NumberText;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a CSV file is laid out, going by its first rows.
 *
 * @param linesAbove the number of lines above the header
 * @param titles how many records among those are titles
 */
record CsvLayout(char delimiter, boolean padded, long linesAbove, int titles) {

    static final int SAMPLE_CHARACTERS = 1 << 18;

    private static final String DELIMITERS = ",\t;|";
    private static final int SAMPLE_ROWS = 200;
    private static final int MOST_TITLES = 10;
    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"?\\1*(\\R|$)");

    private record Row(long line, int cells, int filled, boolean numeric, boolean sentence) {}

    private record Guess(CsvLayout layout, double score) {}

    static CsvLayout detect(String sample, Format format, ImportSettings settings) {
        Matcher hint = EXCEL_HINT.matcher(sample);
        boolean hinted = hint.lookingAt();
        String candidates = DELIMITERS;
        if (settings.delimiter != null) {
            candidates = settings.delimiter.toString();
        } else if (hinted) {
            candidates = hint.group(1);
        } else if (format == Format.TSV) {
            candidates = "\t";
        }
        int hintLines = hinted ? 1 : 0;
        int skipped = Math.max(hintLines, Objects.requireNonNullElse(settings.skipLines, 0));
        String rest = sample.lines().skip(skipped).collect(joining("\n"));
        return candidates
                .chars()
                .mapToObj(delimiter -> guess(rest, (char) delimiter, skipped, settings))
                .reduce(CsvLayout::better)
                .orElseThrow()
                .layout;
    }

    /** Of two equal guesses, the first wins. */
    private static Guess better(Guess first, Guess second) {
        return second.score > first.score ? second : first;
    }

    private static Guess guess(String sample, char delimiter, int skipped, ImportSettings settings) {
        boolean padded = delimiter != ' '
                && sample.lines()
                        .filter(line -> !line.isBlank())
                        .limit(1)
                        .anyMatch(line -> line.contains(delimiter + " "));
        List<Row> rows = sample(new CsvRecords(new StringReader(sample), delimiter, settings.quote, padded));
        boolean findsTitles = settings.skipLines == null && settings.header;
        int header = findsTitles ? headerIndex(rows) : 0;
        long above = skipped;
        double titlePenalty = 0;
        if (header > 0) {
            above += rows.get(header).line - 1;
            titlePenalty = 0.6;
        }
        CsvLayout layout = new CsvLayout(delimiter, padded, above, header);
        if (rows.isEmpty() || rows.get(header).cells < 2) {
            return new Guess(layout, 0);
        }
        int width = rows.get(header).cells;
        double agreement = rows.stream()
                .skip(header)
                .mapToDouble(row -> agreement(row, width))
                .sum();
        return new Guess(layout, agreement - titlePenalty + (double) width / (10 * Limits.COLUMNS));
    }

    /** A row of another width still speaks for the delimiter, as long as that splits it at all. */
    private static double agreement(Row row, int width) {
        if (row.cells == width) {
            return 1;
        }
        if (row.cells > 1) {
            return 0.75;
        }
        return 0;
    }

    private static List<Row> sample(CsvRecords records) {
        List<Row> rows = new ArrayList<>();
        try {
            for (var cells = records.next(); cells != null && rows.size() < SAMPLE_ROWS; cells = records.next()) {
                List<String> filled = Arrays.stream(cells)
                        .filter(cell -> !CsvRecords.isBlank(cell))
                        .toList();
                boolean numeric = filled.stream().anyMatch(cell -> NumberText.plain(cell, '.') != null);
                boolean sentence = filled.stream().anyMatch(cell -> cell.contains(" "));
                rows.add(new Row(records.line(), cells.length, filled.size(), numeric, sentence));
            }
            return rows;
        } catch (BadFileException wrongDelimiterOrCutOff) {
            return rows;
        }
    }

    /** Titles are narrower than the header, which is a row of words as wide as the rows below it. */
    private static int headerIndex(List<Row> rows) {
        for (int i = 1; i < Math.min(rows.size(), MOST_TITLES + 1); i++) {
            Row above = rows.get(i - 1);
            Row row = rows.get(i);
            List<Row> below = rows.subList(i + 1, rows.size());
            boolean setOff = row.line > above.line + 1;
            boolean typedBelow = !row.numeric && below.stream().anyMatch(Row::numeric);
            boolean readsAsTitle = above.filled < row.filled && above.sentence && (setOff || typedBelow);
            if (above.filled > 1 && !readsAsTitle) {
                return 0;
            }
            long alike =
                    below.stream().filter(other -> other.cells == row.cells).count();
            boolean readsAsHeader = row.filled > 1 && (setOff || !row.numeric);
            boolean mostAreAlike = alike * 5 >= below.size() * 4L;
            if (readsAsHeader && mostAreAlike) {
                return i;
            }
        }
        return 0;
    }
}
