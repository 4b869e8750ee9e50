package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a CSV file is laid out, going by its first rows.
 *
 * @param linesAbove the number of lines above the header
 */
record CsvLayout(CsvDialect dialect, long linesAbove) {

    static final int SAMPLE_CHARACTERS = 1 << 18;

    private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=(.)\"?\\1*(\\R|$)");

    /** How much of a file's start {@link #hintIn} needs. */
    static final int HINT_CHARACTERS = 4096;

    /** Stands around text that was copied from Markdown. */
    static final String FENCE = "```";

    private static final Pattern OPENING_FENCE = Pattern.compile(FENCE + "\\w*\\R");

    static boolean opensFence(String head) {
        return OPENING_FENCE.matcher(head).lookingAt();
    }

    /** The delimiter that Excel's "sep=" line names, or an empty text if the file has no such line. */
    static String hintIn(String head) {
        Matcher hint = EXCEL_HINT.matcher(head);
        return hint.lookingAt() ? hint.group(1) : "";
    }

    /** The character that was named as the quote splits nothing. */
    private static char unlessQuote(char delimiter, ImportSettings settings) {
        return Character.valueOf(delimiter).equals(settings.quote) ? CsvDialect.NO_DELIMITER : delimiter;
    }

    /** The sample is the text that follows the skipped lines. */
    static CsvLayout detect(
            String sample, long skipped, String hint, Format format, ImportSettings settings, List<String> notices) {
        List<String> lines = sample.lines().toList();
        Delimiters delimiters = new Delimiters(
                delimiter -> CsvGuess.of(lines, skipped, unlessQuote(delimiter, settings), settings), notices);
        CsvGuess guess;
        if (settings.delimiter != null) {
            guess = CsvGuess.of(lines, skipped, settings.delimiter, settings);
        } else if (!hint.isEmpty()) {
            guess = CsvGuess.of(lines, skipped, hint.charAt(0), settings);
        } else if (format == Format.TSV && !settings.sniff) {
            guess = CsvGuess.of(lines, skipped, '\t', settings);
            if (settings.format == null && settings.header && !sample.contains("\t")) {
                guess = delimiters.despiteName().orElse(guess);
            }
        } else {
            guess = delimiters.choose(settings.sniff, settings.header);
        }
        if (guess.rows().isEmpty()) {
            return new CsvLayout(guess.dialect(), skipped);
        }
        noteQuotes(guess, settings, notices);
        if (settings.header && settings.skipLines == null) {
            TitleRows.doubt(guess.table()).ifPresent(notices::add);
        }
        if (guess.titles() == 0 && guess.comments() == 0) {
            return new CsvLayout(guess.dialect(), skipped);
        }
        long titles = guess.comments() + TitleRows.headerIndex(guess.rows());
        notices.add(TitleRows.notice(titles, guess.header().line()));
        return new CsvLayout(guess.dialect(), guess.header().line() - 1);
    }

    private static void noteQuotes(CsvGuess guess, ImportSettings settings, List<String> notices) {
        boolean enclosed = guess.header().cells().stream()
                .allMatch(cell -> cell.length() > 1 && cell.startsWith("'") && cell.endsWith("'"));
        if (enclosed && settings.quote == null && !settings.noQuotes) {
            notices.add("The apostrophes around the first cells were kept as text; if they are quotes, set the quote"
                    + " (quote, --quotechar) or have it detected (sniff, --sniff).");
        }
    }
}
