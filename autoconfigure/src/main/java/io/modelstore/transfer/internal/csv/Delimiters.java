package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.BadFileException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Chooses the delimiter of a file that names none. */
final class Delimiters {

    private static final String USUAL = ",\t;|";

    /** These also stand in times, names and sentences, so they are tried only on request. The space comes last. */
    private static final String RARE = "\u0001\u001f¦；，^~:§!*=#/ ";

    private static final String OPTION = "the delimiter (delimiter, --delimiter)";
    private static final double CLOSE_SCORE = 0.6;
    private static final Comparator<CsvGuess> BY_SCORE =
            Comparator.comparingDouble(CsvGuess::score).thenComparingInt(CsvGuess::width);

    private final Function<Character, CsvGuess> reading;
    private final List<String> notices;

    Delimiters(Function<Character, CsvGuess> reading, List<String> notices) {
        this.reading = reading;
        this.notices = notices;
    }

    CsvGuess choose(boolean sniff, boolean hasHeader) {
        List<CsvGuess> guesses =
                USUAL.chars().mapToObj(c -> reading.apply((char) c)).toList();
        CsvGuess best = guesses.stream().max(BY_SCORE).orElseThrow();
        if (best.score() == 0) {
            return withoutUsualDelimiter(guesses.get(0), sniff, hasHeader);
        }
        if (sniff && (best.titles() > 0 || !best.isEven())) {
            Optional<CsvGuess> rare = rare().filter(guess -> guess.dialect().delimiter() != ' ');
            if (rare.isPresent() && rare.get().score() > best.score()) {
                return rare.get();
            }
        }
        return guesses.stream()
                .filter(other -> other.dialect().delimiter() != best.dialect().delimiter() && isRival(other, best))
                .max(BY_SCORE)
                .map(rival -> settle(best, rival))
                .orElse(best);
    }

    /** For a file that is named as TSV and has no tab: another delimiter, if that splits all of its rows evenly. */
    Optional<CsvGuess> despiteName() {
        boolean splits = USUAL.chars()
                .mapToObj(c -> reading.apply((char) c))
                .anyMatch(guess -> guess.score() > 0 && guess.titles() == 0 && guess.isEven());
        if (!splits) {
            return Optional.empty();
        }
        CsvGuess guess = choose(false, true);
        notices.add("The file is named as TSV but has no tabs, so it was split at "
                + name(guess.dialect().delimiter()) + "; if it is one column, set the format (format, --tsv).");
        return Optional.of(guess);
    }

    private static boolean isRival(CsvGuess other, CsvGuess best) {
        boolean skipsNeedlessly = other.titles() > best.titles() && best.isEven();
        return !skipsNeedlessly && other.score() >= CLOSE_SCORE * best.score();
    }

    /** Both split the rows, as the comma and the semicolon split "Rake;12,40". */
    private CsvGuess settle(CsvGuess best, CsvGuess rival) {
        char first = best.dialect().delimiter();
        char second = rival.dialect().delimiter();
        long lead = lead(best, rival);
        if (lead == 0) {
            throw new BadFileException(
                    "Both " + name(first) + " and " + name(second) + " split the rows evenly. Set " + OPTION + ".");
        }
        CsvGuess winner = lead > 0 ? best : rival;
        if (best.header().line() == rival.header().line()) {
            notices.add("Both " + name(first) + " and " + name(second) + " split the rows, and "
                    + name(winner.dialect().delimiter()) + " fits the cells better; if that is wrong, set " + OPTION
                    + ".");
        }
        return winner;
    }

    /** Positive if the evidence is for the best guess, and negative if it is for its rival. */
    private static long lead(CsvGuess best, CsvGuess rival) {
        char first = best.dialect().delimiter();
        char second = rival.dialect().delimiter();
        // Text has commas and semicolons far more often than tabs.
        if (first == '\t' || (second == '\t' && rival.score() == best.score())) {
            return first == '\t' ? 1 : -1;
        }
        // Against rows that all line up, only cells without a fault count.
        if (best.isEven() && !rival.isEven() && rival.oddities(first) > 0) {
            return 1;
        }
        long fewerOddities = rival.oddities(first) - best.oddities(second);
        if (fewerOddities != 0) {
            return fewerOddities;
        }
        int better = BY_SCORE.compare(best, rival);
        return better != 0 ? better : best.numbers() - rival.numbers();
    }

    private CsvGuess withoutUsualDelimiter(CsvGuess comma, boolean sniff, boolean hasHeader) {
        Optional<CsvGuess> rare = rare();
        if (rare.isPresent()) {
            char delimiter = rare.get().dialect().delimiter();
            if (sniff) {
                return rare.get();
            }
            if (hasHeader
                    && delimiter != ' '
                    && rare.get().titles() == 0
                    && rare.get().rows().size() > 1) {
                notices.add("The file was read as one column, but " + name(delimiter)
                        + " splits its rows evenly; to split them, set " + OPTION + ".");
            }
        }
        List<RowShape> split =
                comma.table().stream().filter(row -> row.size() > 1).toList();
        if (!hasHeader || split.isEmpty() || !split.stream().allMatch(Delimiters::isOneValue)) {
            return comma;
        }
        notices.add(
                "The header has one name, so the commas of line " + split.get(0).line()
                        + " and below were kept as part of the cells; if they stand between cells, set " + OPTION
                        + " or the lines to skip.");
        return reading.apply(CsvDialect.NO_DELIMITER);
    }

    private static boolean isOneValue(RowShape row) {
        return row.prose() || RowShape.isNumber(String.join(",", row.cells()));
    }

    private Optional<CsvGuess> rare() {
        return RARE.chars()
                .mapToObj(c -> reading.apply((char) c))
                .filter(guess -> guess.score() > 0 && guess.isEven())
                // Words and times are everywhere, so they are no reason to skip a line.
                .filter(guess -> guess.titles() == 0 || guess.table().size() > guess.titles() + 1)
                .filter(guess -> guess.titles() == 0 || guess.dialect().delimiter() != ' ')
                .max(Comparator.comparingDouble(CsvGuess::score));
    }

    static String name(char delimiter) {
        if (delimiter == '\t') {
            return "the tab";
        }
        return delimiter < ' ' ? String.format("U+%04X", (int) delimiter) : "'" + delimiter + "'";
    }
}
