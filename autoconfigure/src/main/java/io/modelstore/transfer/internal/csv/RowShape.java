package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.text.NumberText;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of a file's first rows, as far as it tells where the header is.
 *
 * @param line the line on which it begins, or its number in a sheet
 * @param lastLine the line on which it ends
 * @param cells the start of each cell, trimmed; empty for a blank one
 * @param filled how many cells are not blank
 * @param width the number of cells up to the last that is not blank
 * @param prose whether a space follows every delimiter, as it follows the commas of a sentence
 */
public record RowShape(long line, long lastLine, List<String> cells, int filled, int width, boolean prose) {

    private static final int LONGEST_CELL = 200;

    /** A row of a sheet that is not blank. Numbers and dates are given as text, and a blank cell as null. */
    public static RowShape of(long line, @Nullable String[] cells) {
        return of(line, line, cells, false);
    }

    static RowShape of(long line, long lastLine, @Nullable String[] cells, boolean prose) {
        List<String> starts = Arrays.stream(cells).map(RowShape::start).toList();
        int filled = (int) starts.stream().filter(cell -> !cell.isEmpty()).count();
        return new RowShape(line, lastLine, starts, filled, CsvRecords.filledWidth(cells), prose);
    }

    private static String start(@Nullable String cell) {
        String text = Objects.toString(cell, "");
        return NumberText.trim(text.substring(0, Math.min(text.length(), LONGEST_CELL)));
    }

    int size() {
        return cells.size();
    }

    String cell(int index) {
        return index < cells.size() ? cells.get(index) : "";
    }

    /** Whether any cell is a number, a date or the like, which the names in a header seldom are. */
    boolean hasFigure() {
        return cells.stream().anyMatch(RowShape::isFigure);
    }

    /** Whether its figures are years, each next to the one before. */
    boolean hasOnlyYears() {
        List<String> figures = cells.stream().filter(RowShape::isFigure).toList();
        if (figures.isEmpty() || !figures.stream().allMatch(cell -> cell.matches("(19|20)\\d\\d"))) {
            return false;
        }
        return IntStream.range(1, figures.size())
                .allMatch(i -> Math.abs(Integer.parseInt(figures.get(i)) - Integer.parseInt(figures.get(i - 1))) == 1);
    }

    boolean hasSentence() {
        return cells.stream().anyMatch(cell -> cell.contains(" "));
    }

    /** Whether it reads like "Account:" and a value. */
    boolean isLabelled() {
        return cell(0).endsWith(":") && !cell(1).endsWith(":");
    }

    /** Whether all its blank cells come first, as in the header of a table whose rows have labels. */
    boolean lacksOnlyFirstCells() {
        return width == size() && cells.subList(width - filled, width).stream().noneMatch(String::isEmpty);
    }

    /** Digits and no letters, but for the T and Z of a time. */
    static boolean isFigure(String cell) {
        boolean digits = false;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            boolean partOfTime = digits && (c == 'T' || c == 'Z');
            if (Character.isLetter(c) && !partOfTime) {
                return false;
            }
            digits |= Character.isDigit(c);
        }
        return digits;
    }

    static boolean isNumber(String cell) {
        return NumberText.plain(cell, '.') != null || NumberText.plain(cell, ',') != null;
    }
}
