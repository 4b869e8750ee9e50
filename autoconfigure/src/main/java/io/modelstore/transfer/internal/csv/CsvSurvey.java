package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.ImportSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one dialect finds in a whole file. */
final class CsvSurvey {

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

    /** The first line with a quoted cell that ends in a backslash, or 0. */
    long backslashLine;

    /** The first line with a quoted cell that holds a tab, where tabs are the delimiter; or 0. */
    long quotedTabLine;

    CsvSurvey(CsvRecords records, CsvDialect dialect, ImportSettings settings) {
        this.dialect = dialect;
        try {
            read(records, settings);
        } catch (BadFileException e) {
            failure = e;
        }
        backslashLine = records.backslashLine();
        quotedTabLine = records.quotedTabLine();
    }

    private void read(CsvRecords records, ImportSettings settings) {
        @Nullable String[] header = new String[0];
        if (settings.header) {
            header = Objects.requireNonNullElse(records.header(), header);
            headerLine = header.length == 0 ? 0 : records.line();
            ColumnNames.requireShort(header, records.line());
        }
        quotesEverything = header.length > 0 && records.allQuoted();
        quotesNames = records.quotedCells() > 0;
        widen(CsvRecords.filledWidth(header));
        readRows(records, header.length, settings.limit);
        List<String> names = ColumnNames.of(header, columns.size(), notices);
        for (int i = 0; i < names.size(); i++) {
            columns.get(i).name = names.get(i);
        }
        CsvColumn.settleDecimalMarks(columns, dialect.delimiter(), settings.decimalMark);
    }

    private void readRows(CsvRecords records, int headerCells, long limit) {
        TotalsRow totals = new TotalsRow();
        int usualCells = headerCells;
        for (long row = 0; row < limit; row++) {
            @Nullable String[] cells = records.next();
            if (cells == null) {
                totals.notice().ifPresent(notices::add);
                return;
            }
            if (usualCells == 0) {
                usualCells = cells.length;
            }
            if (cells.length != usualCells) {
                unevenRows++;
            }
            see(cells, records.line(), headerCells);
            totals.see(cells, records.line(), records.characters());
        }
    }

    private void see(@Nullable String[] cells, long line, int headerCells) {
        int width = CsvRecords.filledWidth(cells);
        if (headerCells > 0 && width > Math.max(columns.size(), headerCells)) {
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
