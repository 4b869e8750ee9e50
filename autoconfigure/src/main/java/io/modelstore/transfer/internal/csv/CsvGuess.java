package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.csv.CsvDialect.Quoting;
import io.modelstore.transfer.internal.source.ImportSettings;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What the first lines of a file are, if one character is its delimiter.
 *
 * @param comments the number of comments above the rows
 * @param titles the number of rows above the header
 */
record CsvGuess(CsvDialect dialect, long comments, List<RowShape> rows, int titles) {

    /** Less than a row, so that of two even readings the one that skips nothing wins. */
    private static final double COST_OF_TITLES = 0.6;

    static CsvGuess of(List<String> lines, long linesAbove, char delimiter, ImportSettings settings) {
        char quote = Objects.requireNonNullElse(settings.quote, '"');
        boolean mayBePadded = lines.stream().limit(TitleRows.SAMPLE_ROWS).anyMatch(line -> isPadded(line, delimiter));
        CsvDialect dialect = new CsvDialect(delimiter, quote, quoting(settings), mayBePadded);
        if (settings.sniff && settings.quote == null) {
            dialect = withCommonerQuote(lines, dialect);
        }
        CsvGuess guess = of(lines, linesAbove, dialect, settings);
        if (guess.rows.isEmpty()) {
            return guess;
        }
        // The header tells whether the space is padding, but it had to be found first.
        boolean padded = isPadded(lines.get((int) (guess.header().line() - linesAbove - 1)), delimiter);
        if (padded == dialect.padded()) {
            return guess;
        }
        return of(lines, linesAbove, dialect.withPadding(padded), settings);
    }

    private static CsvGuess of(List<String> lines, long linesAbove, CsvDialect dialect, ImportSettings settings) {
        if (settings.skipLines != null || !settings.header) {
            return new CsvGuess(
                    dialect, 0, CsvSample.of(lines, linesAbove, dialect).rows(), 0);
        }
        int skipped = CommentLines.count(lines, dialect);
        long comments =
                lines.stream().limit(skipped).filter(line -> !line.isBlank()).count();
        List<RowShape> rows = CsvSample.of(lines.subList(skipped, lines.size()), linesAbove + skipped, dialect)
                .rows();
        return new CsvGuess(dialect, comments, rows, TitleRows.likelyHeaderIndex(rows));
    }

    private static Quoting quoting(ImportSettings settings) {
        if (settings.noQuotes) {
            return Quoting.NONE;
        }
        return settings.backslashEscapes ? Quoting.BACKSLASH : Quoting.DOUBLED;
    }

    private static boolean isPadded(String line, char delimiter) {
        return delimiter != ' ' && line.contains(delimiter + " ");
    }

    /** The apostrophe is the quote if it encloses more cells, and reads as many rows, as the double quote. */
    private static CsvDialect withCommonerQuote(List<String> lines, CsvDialect usual) {
        if (usual.delimiter() == '\'') {
            return usual;
        }
        CsvDialect other = new CsvDialect(usual.delimiter(), '\'', usual.quoting(), usual.padded());
        CsvSample doubles = CsvSample.of(lines, 0, usual);
        CsvSample singles = CsvSample.of(lines, 0, other);
        boolean readsAsFar =
                !singles.broken() || singles.rows().size() >= doubles.rows().size();
        return readsAsFar && singles.quotedCells() > doubles.quotedCells() ? other : usual;
    }

    RowShape header() {
        return rows.get(titles);
    }

    int width() {
        return rows.isEmpty() ? 0 : header().size();
    }

    List<RowShape> table() {
        return rows.subList(titles, rows.size());
    }

    boolean isEven() {
        return table().stream().allMatch(row -> row.size() == width());
    }

    /** About the number of rows that are as wide as the header; 0 if the header is not split at all. */
    double score() {
        if (width() < 2) {
            return 0;
        }
        double agreement = table().stream().mapToDouble(this::agreement).sum();
        return titles > 0 ? agreement - COST_OF_TITLES : agreement;
    }

    /** A row of another width still speaks for the delimiter, as long as that splits it at all. */
    private double agreement(RowShape row) {
        if (row.size() == width()) {
            return 1;
        }
        return row.size() > 1 ? 0.75 : 0;
    }

    /** How often the cells hold quotes, or the other delimiter where it is neither a decimal mark nor punctuation. */
    long oddities(char other) {
        long quoted = cells().filter(cell -> cell.indexOf(dialect.quote()) >= 0).count();
        return quoted
                + cells().filter(cell -> !RowShape.isNumber(cell))
                        .flatMapToInt(cell -> cell.replace(other + " ", "").chars())
                        .filter(c -> c == other)
                        .count();
    }

    long numbers() {
        return cells().filter(RowShape::isNumber).count();
    }

    private Stream<String> cells() {
        return rows.stream().flatMap(row -> row.cells().stream());
    }
}
