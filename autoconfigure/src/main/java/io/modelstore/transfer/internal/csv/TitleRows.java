package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.BadFileException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tells the header from what stands above it: titles, or the particulars of a statement. The rules are the same for
 * CSV and for sheets. A skipped row is a lost row if they are wrong, so each asks for evidence.
 */
public final class TitleRows {

    /** How many rows that are not blank the rules should see. */
    public static final int SAMPLE_ROWS = 200;

    private static final int MOST_TITLES = 50;

    private final List<RowShape> above;
    private final RowShape header;
    private final List<RowShape> below;

    private TitleRows(List<RowShape> rows, int index) {
        above = rows.subList(0, index);
        header = rows.get(index);
        below = rows.subList(index + 1, rows.size());
    }

    /**
     * The index of the header among a file's first rows, which is also the number of titles.
     *
     * @throws BadFileException if what stands above the header may be a table too
     */
    public static int headerIndex(List<RowShape> rows) {
        int index = likelyHeaderIndex(rows);
        if (index > 0 && new TitleRows(rows, index).followsAnotherTable()) {
            long line = rows.get(index).line();
            throw new BadFileException(
                    line,
                    "",
                    "a second table seems to start here. To read from here, set the lines to skip (skipLines,"
                            + " --skip-lines) to " + (line - 1) + "; to read both as one, set them to 0.");
        }
        return index;
    }

    static int likelyHeaderIndex(List<RowShape> rows) {
        for (int i = 1; i < Math.min(rows.size(), MOST_TITLES + 1); i++) {
            if (new TitleRows(rows, i).isHeader()) {
                return i;
            }
        }
        return 0;
    }

    /** What to tell the user about so many titles. */
    public static String notice(long titles, long headerLine) {
        String noun = titles == 1 ? " title line" : " title lines";
        return "Skipped " + titles + noun + " above the header, which is on line " + headerLine
                + "; to keep them, set the lines to skip (skipLines, --skip-lines) to 0.";
    }

    /** What to tell the user if the row below the header, which is the first of these, may be no data either. */
    public static Optional<String> doubt(List<RowShape> table) {
        if (table.size() < 4) {
            return Optional.empty();
        }
        TitleRows second = new TitleRows(table, 1);
        boolean oneColumn = table.stream().allMatch(row -> row.size() == 1);
        boolean titled = oneColumn && table.get(0).hasSentence() && second.isSetOff();
        if (!titled && !namesFigures(second.header, second.below)) {
            return Optional.empty();
        }
        return Optional.of("Line " + second.header.line() + " may hold names or units, and was imported like any other"
                + " row; if it is the header, set the lines to skip (skipLines, --skip-lines).");
    }

    private boolean isHeader() {
        if (header.size() == 1) {
            return isHeaderOfOneColumn();
        }
        boolean named = header.filled() > 1 || header.lacksOnlyFirstCells();
        if (!named || header.isLabelled() || !above.stream().allMatch(this::mayBeTitle)) {
            return false;
        }
        boolean setOff = isSetOff();
        boolean typed = namesFigures(header, below);
        boolean onlyTitles = above.stream().allMatch(row -> row.filled() == 1);
        if (header.hasFigure() && !setOff && !namesYears()) {
            return false;
        }
        boolean headed = setOff && above.stream().anyMatch(row -> row.hasSentence() || row.size() > 1);
        if (!rowsFitHeader(typed || headed) || above.stream().anyMatch(row -> isHeaderOverLabels(row, setOff, typed))) {
            return false;
        }
        if (onlyTitles) {
            return typed || standsOutFromOneColumn(setOff);
        }
        return standsOutFromParticulars(setOff, typed);
    }

    /** With one column, widths tell nothing. It takes an empty line, and a word over numbers or dates. */
    private boolean isHeaderOfOneColumn() {
        return above.stream().allMatch(row -> row.size() == 1 && row.hasSentence())
                && below.stream().allMatch(row -> row.size() == 1 && row.hasFigure())
                && below.size() > above.size()
                && isSetOff()
                && namesFigures(header, below);
    }

    /** A row such as "Person,,Address,," names groups of columns, which all have different names of their own. */
    private boolean groupsColumns(RowShape row) {
        boolean allNamed = header.cells().stream()
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .count()
                == header.width();
        return allNamed && row.size() == header.size() && row.filled() * 2 <= header.filled();
    }

    /** Whether its figures are years in a row, as in "country,2023,2024", and those of the rows below are not. */
    private boolean namesYears() {
        if (!header.hasOnlyYears() || below.isEmpty()) {
            return false;
        }
        int[] columns = IntStream.range(0, header.width())
                .filter(column -> RowShape.isFigure(header.cell(column)))
                .toArray();
        if (columns.length > 1) {
            return !below.get(0).hasOnlyYears();
        }
        // A single year says less: it may be the first of a column of years, or of any such numbers.
        return count(below, row -> row.cell(columns[0]).matches("\\d{4}")) == 0;
    }

    private boolean mayBeTitle(RowShape row) {
        return row.filled() == 1 || row.filled() < header.filled() || row.isLabelled();
    }

    /** Whether an empty line stands above it, and not just because one stands between all rows. */
    private boolean isSetOff() {
        long gap = header.line() - above.get(above.size() - 1).lastLine();
        if (below.size() < 2) {
            return gap > 1;
        }
        long gapBetweenRows = below.get(1).line() - below.get(0).lastLine();
        long gapBelow = below.get(0).line() - header.lastLine();
        return gap > Math.min(gapBelow, gapBetweenRows);
    }

    /** Whether the row is all words, and one of them stands over a column that is mostly numbers or dates. */
    static boolean namesFigures(RowShape row, List<RowShape> below) {
        if (row.hasFigure()) {
            return false;
        }
        return IntStream.range(0, row.width()).anyMatch(column -> {
            long filled = count(below, other -> !other.cell(column).isEmpty());
            long figures = count(below, other -> RowShape.isFigure(other.cell(column)));
            return !row.cell(column).isEmpty() && figures * 2 > filled;
        });
    }

    /** With other evidence, half of the rows will do, since notes may follow a table and rows may end early. */
    private boolean rowsFitHeader(boolean otherEvidence) {
        long alike = count(below, row -> row.size() == header.size() || row.width() == header.width());
        if (otherEvidence) {
            return alike * 2 >= below.size();
        }
        return alike * 5 >= below.size() * 4L;
    }

    /** A row such as ",leaf" is a header that gives no name to the labels of the rows. */
    private boolean isHeaderOverLabels(RowShape row, boolean setOff, boolean typed) {
        if (row.width() < header.width() || !row.cell(0).isEmpty() || !row.lacksOnlyFirstCells()) {
            return false;
        }
        if (row.size() - row.filled() == 1) {
            return !(setOff && typed);
        }
        return !(setOff || typed);
    }

    /** The lines above may be the first of a single column, some of whose cells hold the delimiter. */
    private boolean standsOutFromOneColumn(boolean setOff) {
        boolean titlesHaveEmptyCells = above.stream().allMatch(row -> row.size() > 1);
        if (titlesHaveEmptyCells) {
            return setOff || below.size() + 1 >= above.size();
        }
        if (header.prose()) {
            return setOff && below.size() > above.size();
        }
        if (setOff) {
            return true;
        }
        return !below.isEmpty() && below.size() + 1 >= above.size() && !namesRecur();
    }

    /** The items of lists, such as tags, come again in later rows, and none is empty. A header's names seldom do. */
    private boolean namesRecur() {
        long recurring = below.stream()
                .flatMap(row -> row.cells().stream())
                .filter(cell -> !cell.isEmpty() && header.cells().contains(cell))
                .distinct()
                .count();
        boolean hasGaps = below.stream().anyMatch(row -> row.filled() < row.width());
        return recurring * 2 >= header.filled() && !hasGaps;
    }

    /** The lines above may be a header and rows that are shorter than later ones. */
    private boolean standsOutFromParticulars(boolean setOff, boolean typed) {
        if (!setOff && !typed) {
            return false;
        }
        List<RowShape> particulars =
                above.stream().filter(row -> row.filled() > 1).toList();
        if (particulars.stream().allMatch(RowShape::isLabelled)) {
            return true;
        }
        if (particulars.size() == 1 && particulars.get(0).hasSentence()) {
            return true;
        }
        if (typed && particulars.size() == 1 && groupsColumns(particulars.get(0))) {
            return true;
        }
        if (header.hasFigure() || particulars.stream().anyMatch(row -> row.width() >= header.width())) {
            return false;
        }
        if (setOff && typed) {
            return true;
        }
        return particulars.size() > 1 && below.size() > 1 && below.size() + 1 >= particulars.size();
    }

    /** Whether the rows above have a header of their own, over a column that is all numbers. */
    private boolean followsAnotherTable() {
        List<RowShape> rows = above.stream()
                .filter(row -> row.filled() > 1 && !row.isLabelled())
                .toList();
        if (rows.size() < 3 || rows.get(0).hasFigure()) {
            return false;
        }
        List<RowShape> data = rows.subList(1, rows.size());
        return IntStream.range(0, rows.get(0).width())
                .anyMatch(column -> data.stream().allMatch(row -> RowShape.isNumber(row.cell(column))));
    }

    private static long count(List<RowShape> rows, Predicate<RowShape> test) {
        return rows.stream().filter(test).count();
    }
}
