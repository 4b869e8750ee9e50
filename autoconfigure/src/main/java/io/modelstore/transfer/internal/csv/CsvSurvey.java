package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.ImportSettings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one dialect finds in a file. */
final class CsvSurvey {

    record Findings(List<CsvColumn.Findings> columns, Set<String> notices, boolean oddQuotes) {}

    final CsvDialect dialect;
    final List<CsvColumn> columns = new ArrayList<>();
    final List<String> notices = new ArrayList<>();
    boolean quotesEverything;
    boolean quotesNames;

    /** The line of the header, or 0 if there is none. */
    long headerLine;

    /** How many rows have more or fewer cells than the first. */
    long unevenRows;

    /** What stopped the reading before the end. */
    @Nullable
    BadFileException failure;

    /** How many rows below the header it has seen. */
    long rows;

    private final CsvRecords records;
    private final ImportSettings settings;
    private final TotalsRow totals = new TotalsRow();
    private @Nullable String[] header = new String[0];
    private int usualCells;

    private CsvSurvey(CsvRecords records, CsvDialect dialect, ImportSettings settings) {
        this.records = records;
        this.dialect = dialect;
        this.settings = settings;
    }

    /** Reads up to so many rows. */
    static CsvSurvey of(CsvRecords records, CsvDialect dialect, ImportSettings settings, long limit) {
        CsvSurvey survey = new CsvSurvey(records, dialect, settings);
        try {
            survey.readHeader();
            boolean more = true;
            while (more && survey.rows < limit) {
                more = survey.next() != null;
            }
            survey.settleColumns(survey.notices);
        } catch (BadFileException e) {
            survey.failure = e;
        }
        return survey;
    }

    /** Reads the header, and leaves the rows to {@link #next}. */
    static CsvSurvey begin(CsvRecords records, CsvDialect dialect, ImportSettings settings) {
        CsvSurvey survey = new CsvSurvey(records, dialect, settings);
        survey.readHeader();
        return survey;
    }

    private void readHeader() {
        if (settings.header) {
            header = Objects.requireNonNullElse(records.header(), header);
            headerLine = header.length == 0 ? 0 : records.line();
            ColumnNames.requireShort(header, records.line());
        }
        quotesEverything = header.length > 0 && records.allQuoted();
        quotesNames = records.quotedCells() > 0;
        usualCells = header.length;
        widen(CsvRecords.filledWidth(header));
    }

    /** Sees the next row and gives it, or null at the end. */
    @Nullable
    String @Nullable [] next() {
        @Nullable String[] cells = records.next();
        if (cells == null) {
            totals.notice().ifPresent(notices::add);
            return null;
        }
        rows++;
        if (usualCells == 0) {
            usualCells = cells.length;
        }
        if (cells.length != usualCells) {
            unevenRows++;
        }
        see(cells, records.line());
        totals.see(cells, records.line(), records.characters());
        return cells;
    }

    private void settleColumns(List<String> noticesOfNames) {
        List<String> names = ColumnNames.of(header, columns.size(), noticesOfNames);
        for (int i = 0; i < names.size(); i++) {
            columns.get(i).name = names.get(i);
        }
        CsvColumn.settleDecimalMarks(columns, dialect.delimiter(), settings.decimalMark);
    }

    /** All that an import takes from the rows so far, for comparing two surveys of one file. */
    Findings findings() {
        Set<String> allNotices = new HashSet<>(notices);
        List<String> ofNames = new ArrayList<>();
        settleColumns(ofNames);
        allNotices.addAll(ofNames);
        return new Findings(columns.stream().map(CsvColumn::findings).toList(), allNotices, hasOddQuotes());
    }

    /** The first line with a quoted cell that ends in a backslash, or 0. */
    long backslashLine() {
        return records.backslashLine();
    }

    /** The first line with a quoted cell that holds a tab, where tabs are the delimiter; or 0. */
    long quotedTabLine() {
        return records.quotedTabLine();
    }

    /** Whether there is a sign that the quotes may mean something else than they do in the standard. */
    boolean hasOddQuotes() {
        return backslashLine() > 0 || quotedTabLine() > 0;
    }

    private void see(@Nullable String[] cells, long line) {
        int width = CsvRecords.filledWidth(cells);
        if (header.length > 0 && width > Math.max(columns.size(), header.length)) {
            notices.add("Line " + line + " has more cells than the header; they are kept in untitled columns.");
        }
        widen(width);
        for (int i = 0; i < width; i++) {
            columns.get(i).see(cells[i], line);
        }
    }

    private void widen(int width) {
        while (columns.size() < width) {
            columns.add(new CsvColumn());
        }
    }

    boolean isWhole() {
        return failure == null;
    }
}
