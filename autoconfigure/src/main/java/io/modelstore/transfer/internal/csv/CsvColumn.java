package io.modelstore.transfer.internal.csv;

import io.modelstore.database.ColumnType;
import io.modelstore.transfer.internal.text.NumberText;
import io.modelstore.transfer.internal.text.ShortNumbers;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the cells of one column turned out to be, over the whole file. */
public final class CsvColumn {

    /** The column as one decimal mark reads it. */
    private static final class Reading {
        final char mark;
        boolean numeric = true;
        boolean exact = true;
        boolean whole = true;
        boolean real = true;
        boolean fraction;

        Reading(char mark) {
            this.mark = mark;
        }

        void see(@Nullable String plain) {
            if (plain == null) {
                numeric = false;
                return;
            }
            boolean isWhole = NumberText.isWhole(plain);
            exact &= !NumberText.looksLikeCode(plain);
            fraction |= !isWhole;
            whole &= isWhole && NumberText.fitsLong(plain);
            real &= NumberText.fitsDouble(plain) && (!isWhole || NumberText.fitsLong(plain));
        }
    }

    /** All that decides how a column's cells are read, and what the user is told of them. */
    record Findings(
            ColumnType type,
            @Nullable Character mark,
            boolean numeric,
            @Nullable Character fileMark,
            @Nullable String doubt,
            long lineThatEndsTheNumbers) {}

    public String name = "";

    private final Reading point = new Reading('.');
    private final Reading comma = new Reading(',');
    private final Lookalikes lookalikes = new Lookalikes();
    private long filled;
    private long lastLine;
    private boolean spaced;
    private boolean hasComma;
    private boolean hasPoint;
    private @Nullable Reading chosen;
    private @Nullable Character fileMark;
    private long firstMarkedLine;
    private @Nullable String suspicion;
    private boolean assumesComma;

    /** Whether a cell has a sign, thousands or a leading zero, which a list such as 3,7 has not. */
    private boolean unlikeLists;

    /** How many characters follow the comma in every cell that has one; 0 at first, and -1 once they differ. */
    private int places;

    void see(@Nullable String cell, long line) {
        if (cell == null || !(point.numeric || comma.numeric)) {
            return;
        }
        if (ShortNumbers.whole(cell) != ShortNumbers.NONE) {
            // The commonest cell changes nothing about either reading.
            filled++;
            lastLine = line;
            return;
        }
        String text = NumberText.trim(cell);
        if (text.isEmpty()) {
            return;
        }
        filled++;
        lastLine = line;
        spaced |= text.indexOf(' ') >= 0;
        seeMarks(text, line);
        if (point.numeric) {
            point.see(NumberText.plain(text, '.'));
        }
        if (comma.numeric) {
            comma.see(NumberText.plain(text, ','));
        }
    }

    private void seeMarks(String text, long line) {
        int commaAt = text.indexOf(',');
        boolean pointed = text.indexOf('.') >= 0;
        if (commaAt < 0 && !pointed) {
            return;
        }
        hasPoint |= pointed;
        if (firstMarkedLine == 0) {
            firstMarkedLine = line;
        }
        lookalikes.see(text);
        if (commaAt >= 0) {
            hasComma = true;
            unlikeLists |= pointed
                    || spaced
                    || text.charAt(0) == '-'
                    || text.charAt(0) == '0'
                    || (text.startsWith("0", commaAt + 1) && text.length() > commaAt + 2);
            int following = text.length() - commaAt - 1;
            places = places == 0 || places == following ? following : -1;
        }
    }

    /** A column that both marks can read takes the one that the other columns prove, if they agree. */
    static void settleDecimalMarks(List<CsvColumn> columns, char delimiter, @Nullable Character given) {
        for (CsvColumn column : columns) {
            // Whoever sets the comma as the mark has answered what 12,40 is.
            boolean answered = given != null && given == ',' && column.hasComma;
            column.suspicion = answered ? null : column.lookalikes.suspicion(column.name);
        }
        Set<Character> proven = columns.stream()
                .filter(column -> column.suspicion == null)
                .filter(CsvColumn::provesMark)
                .map(column -> column.provenReading().mark)
                .collect(Collectors.toSet());
        Character mark = given;
        if (mark == null && proven.size() == 1) {
            mark = proven.iterator().next();
        }
        for (CsvColumn column : columns) {
            column.fileMark = mark;
            if (given != null) {
                column.chosen = column.reading(given);
            } else {
                column.chosen = column.choose(mark, delimiter);
                column.weighCommas(proven.contains('.'), delimiter);
            }
        }
    }

    /** A cell such as 3,7 is a fraction or a list. Semicolons between cells speak for the one, and points against it. */
    private void weighCommas(boolean othersHavePoints, char delimiter) {
        if (suspicion != null || point.numeric || !comma.numeric || !hasComma || unlikeLists) {
            return;
        }
        boolean likePrices = delimiter == ';' && places > 1;
        if (othersHavePoints && !likePrices) {
            suspicion = "lists, as other columns have the point for their decimal mark";
        } else {
            assumesComma = delimiter == ',';
        }
    }

    /** What to tell the user if the column's type is detected and rests on a judgement; else null. */
    public @Nullable String doubt() {
        if (suspicion != null && (point.numeric || comma.numeric)) {
            return "Column '" + name + "' stays text, since its cells may be " + suspicion + "; to get numbers, set"
                    + " its type (columnType, --type).";
        }
        if (assumesComma && type() != ColumnType.TEXT) {
            return "The commas in column '" + name + "' were read as decimal marks; if its cells are lists, set its"
                    + " type (columnType, --type) to TEXT.";
        }
        return null;
    }

    /** Whether only one of the marks can read every cell. */
    private boolean provesMark() {
        return point.numeric != comma.numeric;
    }

    private Reading provenReading() {
        return point.numeric ? point : comma;
    }

    private @Nullable Reading choose(@Nullable Character proven, char delimiter) {
        if (provesMark()) {
            return provenReading();
        }
        if (!point.numeric || !(hasComma || hasPoint)) {
            return point;
        }
        if (!hasComma && delimiter == ',') {
            boolean contradicted = proven != null && proven == ',';
            return contradicted ? null : point;
        }
        if (proven != null) {
            return reading(proven);
        }
        // Semicolons are what spreadsheets use where the comma is the decimal mark.
        if (hasComma || delimiter == ';') {
            return null;
        }
        return point;
    }

    private Reading reading(char mark) {
        return mark == '.' ? point : comma;
    }

    Findings findings() {
        if (chosen == null) {
            return new Findings(type(), null, false, fileMark, doubt(), lineThatEndsTheNumbers());
        }
        return new Findings(type(), chosen.mark, chosen.numeric, fileMark, doubt(), lineThatEndsTheNumbers());
    }

    public boolean isAmbiguous() {
        return chosen == null;
    }

    public long firstAmbiguousLine() {
        return firstMarkedLine;
    }

    /** The line of a cell, such as a total or "n/a", that is no number although several above it are; or 0. */
    public long lineThatEndsTheNumbers() {
        if (point.numeric || comma.numeric || filled <= 2) {
            return 0;
        }
        return lastLine;
    }

    /** The type that loses no value. */
    public ColumnType type() {
        if (chosen == null || filled == 0 || !chosen.numeric || suspicion != null) {
            return ColumnType.TEXT;
        }
        // Groups of digits with spaces between them may be a phone number.
        boolean mayBeCodes = !chosen.exact || (spaced && !chosen.fraction);
        if (mayBeCodes) {
            return ColumnType.TEXT;
        }
        if (chosen.whole) {
            return ColumnType.INTEGER;
        }
        if (chosen.real) {
            return ColumnType.REAL;
        }
        return ColumnType.TEXT;
    }

    /** The cell as Java spells a number, or null if it is none or could be either of two. */
    public @Nullable String number(String cell) {
        if (chosen != null && chosen.numeric) {
            return NumberText.plain(cell, chosen.mark);
        }
        if (chosen != null && fileMark != null) {
            return NumberText.plain(cell, fileMark);
        }
        String withPoint = NumberText.plain(cell, '.');
        String withComma = NumberText.plain(cell, ',');
        if (withPoint == null) {
            return withComma;
        }
        if (withComma == null || withComma.equals(withPoint)) {
            return withPoint;
        }
        boolean pointIsCertain = chosen != null && cell.indexOf(',') < 0;
        return pointIsCertain ? withPoint : null;
    }
}
