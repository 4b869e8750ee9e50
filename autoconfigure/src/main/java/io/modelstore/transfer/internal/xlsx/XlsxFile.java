package io.modelstore.transfer.internal.xlsx;

import io.modelstore.internal.io.ScratchFiles;
import io.modelstore.transfer.internal.csv.ColumnNames;
import io.modelstore.transfer.internal.csv.RowShape;
import io.modelstore.transfer.internal.csv.TitleRows;
import io.modelstore.transfer.internal.csv.TotalsRow;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.OptionalLibrary;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import io.modelstore.transfer.internal.xlsx.SpecialCell.Kind;
import io.modelstore.transfer.internal.xlsx.StoredSheet.Row;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook, which is read through once for its columns and what they hold. A line is a sheet's row. */
public final class XlsxFile extends RowFile {

    public final List<SheetColumn> columns = new ArrayList<>();

    private final StoredSheet sheet;
    private final Tally errors = new Tally();

    /** The number of the header's row, or of the first row if there is no header. */
    private final long top;

    private XlsxFile(Input input, ImportSettings settings, List<String> notices, StoredSheet sheet) {
        super(input, Format.XLSX, settings, notices);
        this.sheet = sheet;
        top = findTop();
        survey();
        reportOddCells();
    }

    public static XlsxFile open(Input input, ImportSettings settings, List<String> notices) throws IOException {
        OptionalLibrary.XLSX_READER.requireToRead("an Excel workbook");
        OptionalLibrary.COMMONS_COMPRESS.requireToRead("an Excel workbook");
        FileChannel scratch = ScratchFiles.open(".sheet");
        try {
            StoredSheet sheet = SheetChoice.read(input, settings.sheet, scratch, notices);
            return new XlsxFile(input, settings, notices, sheet);
        } catch (IOException | RuntimeException e) {
            scratch.close();
            throw e;
        }
    }

    @Override
    public void close() {
        sheet.close();
    }

    private long findTop() {
        if (settings.skipLines != null) {
            return settings.skipLines + 1L;
        }
        List<RowShape> rows = settings.header ? Outlines.ofFirstRows(sheet) : List.of();
        int titles = TitleRows.headerIndex(rows);
        if (titles == 0) {
            return 0;
        }
        notices.add(TitleRows.notice(titles, rows.get(titles).line()));
        return rows.get(titles).line();
    }

    private void survey() {
        Row header = settings.header ? sheet.from(top).get() : null;
        @Nullable Object[] names = header == null ? new Object[0] : header.cells();
        headerLine = header == null ? 0 : header.number();
        line = headerLine;
        for (int i = 0; i < names.length; i++) {
            columns.add(new SheetColumn(i));
            check(names[i], i);
        }
        TotalsRow totals = new TotalsRow();
        for (var rows = rows(Progress.SILENT); rows.hasNext(); ) {
            @Nullable Object[] cells = rows.next();
            for (int i = 0; i < cells.length; i++) {
                if (i == columns.size()) {
                    columns.add(new SheetColumn(i));
                }
                check(cells[i], i);
                columns.get(i).see(cells[i], line);
            }
            totals.see(Outlines.of(cells), line);
        }
        // Margins and spacers.
        columns.removeIf(column -> column.isEmpty() && Cells.isBlank(column.cellOf(names)));
        name(names);
        totals.notice().ifPresent(notices::add);
    }

    private void check(@Nullable Object cell, int index) {
        if (!(cell instanceof SpecialCell special)) {
            return;
        }
        if (special.kind() == Kind.NO_RESULT) {
            throw new BadFileException(
                    line,
                    "",
                    "the formula in " + special.text() + " has no saved result. Open the workbook in a spreadsheet"
                            + " program and save it, so that its formulas are worked out.");
        }
        if (special.kind() == Kind.ERROR) {
            errors.add(() -> special.text() + " in " + Cells.letters(index) + line);
        }
    }

    private void name(@Nullable Object[] header) {
        @Nullable String[] given = new String[settings.header ? columns.size() : 0];
        for (int i = 0; i < given.length; i++) {
            Object cell = columns.get(i).cellOf(header);
            given[i] = cell == null ? null : Cells.text(cell);
        }
        ColumnNames.requireShort(given, headerLine);
        List<String> names = ColumnNames.of(given, columns.size(), notices);
        for (int i = 0; i < names.size(); i++) {
            columns.get(i).name = names.get(i);
        }
    }

    private void reportOddCells() {
        errors.report(notices, "Errors are kept as text: %s.");
        sheet.hiddenRows.report(notices, "Hidden rows are read like the others: %s.");
        sheet.impossibleDates.report(notices, "Numbers that are formatted as dates but can be none stay numbers: %s.");
        sheet.placeholders.report(
                notices,
                "Formulas whose saved result is 0 or empty may never have been worked out: %s."
                        + " To be sure, recalculate the workbook in a spreadsheet program and save it.");
        Map.Entry<Integer, String> merged = sheet.merged.ceilingEntry((int) Math.min(top, Integer.MAX_VALUE));
        if (merged != null) {
            notices.add("Merged cells, such as " + merged.getValue()
                    + ", have their value in the first cell; the others are empty.");
        }
    }

    /** The {@linkplain Cells cells} of the rows below the header, from which each column picks its own. */
    public Iterator<@Nullable Object[]> rows(Progress progress) {
        Supplier<@Nullable Row> source = sheet.from(top);
        if (settings.header) {
            Row unused = source.get();
        }
        return iterate(() -> cellsOf(source.get()), progress);
    }

    @Override
    protected double fractionRead(long rows) {
        return (double) rows / sheet.size();
    }

    private @Nullable Object @Nullable [] cellsOf(@Nullable Row row) {
        if (row == null) {
            return null;
        }
        line = row.number();
        return row.cells();
    }
}
