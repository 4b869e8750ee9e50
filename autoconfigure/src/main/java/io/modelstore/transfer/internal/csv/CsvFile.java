package io.modelstore.transfer.internal.csv;

import io.modelstore.transfer.internal.source.DecodedText;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.Progress;
import io.modelstore.transfer.internal.source.RowFile;
import java.io.IOException;
import java.io.PushbackReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A CSV file, which is read through once for its columns and what they hold. */
public final class CsvFile extends RowFile {

    public final List<CsvColumn> columns = new ArrayList<>();

    /** Whether even the header is quoted, so that quotes do not tell an empty text from none. */
    public boolean quotesEverything;

    private final DecodedText text;
    private final CsvLayout layout;

    public CsvFile(DecodedText text, Format format, ImportSettings settings, List<String> notices) throws IOException {
        super(text.input(), format, settings, notices);
        this.text = text;
        layout = CsvLayout.detect(head(text, CsvLayout.SAMPLE_CHARACTERS), format, settings);
        if (layout.titles() > 0) {
            String noun = layout.titles() == 1 ? " title line" : " title lines";
            notices.add("Skipped " + layout.titles() + noun
                    + " above the header, which is on line " + (layout.linesAbove() + 1)
                    + "; to keep them, set the lines to skip to 0.");
        }
        survey();
    }

    @Override
    public Charset encoding() {
        return text.charset();
    }

    private void survey() {
        CsvRecords records = start();
        @Nullable String[] header = readHeader(records);
        boolean hasHeader = header.length > 0;
        quotesEverything = hasHeader && records.allQuoted();
        widen(CsvRecords.filledWidth(header));
        for (var rows = iterate(() -> next(records), Progress.SILENT); rows.hasNext(); ) {
            @Nullable String[] cells = rows.next();
            int width = CsvRecords.filledWidth(cells);
            if (hasHeader && width > Math.max(columns.size(), header.length)) {
                notices.add("Line " + line + " has more cells than the header; they are kept in untitled columns.");
            }
            widen(width);
            for (int i = 0; i < width; i++) {
                columns.get(i).see(cells[i], line);
            }
        }
        name(header);
        CsvColumn.settleDecimalMarks(columns, layout.delimiter(), settings.decimalMark);
    }

    /** The cells of the header, of which there are none if the file has no header. */
    private @Nullable String[] readHeader(CsvRecords records) {
        if (!settings.header) {
            return new String[0];
        }
        return Objects.requireNonNullElse(records.header(), new String[0]);
    }

    private void widen(int width) {
        while (columns.size() < width) {
            columns.add(new CsvColumn());
        }
    }

    private void name(@Nullable String[] header) {
        List<String> names = ColumnNames.of(header, columns.size(), notices);
        for (int i = 0; i < names.size(); i++) {
            columns.get(i).name = names.get(i);
        }
    }

    /** The rows below the header. One may have fewer cells than there are columns, or more if those are blank. */
    public Iterator<@Nullable String[]> rows(Progress progress) {
        CsvRecords records = start();
        if (settings.header) {
            records.header();
        }
        return iterate(() -> next(records), progress);
    }

    private @Nullable String @Nullable [] next(CsvRecords records) {
        @Nullable String[] cells = records.next();
        if (cells != null) {
            line = records.line();
        }
        return cells;
    }

    private CsvRecords start() {
        return Input.io(() -> {
            PushbackReader reader = new PushbackReader(text.restart(), (int) layout.linesAbove() + 1);
            for (long i = 0; i < layout.linesAbove(); i++) {
                skipLine(reader);
            }
            // Empty lines stand in for the skipped ones, so that line numbers are those of the file.
            reader.unread("\r".repeat((int) layout.linesAbove()).toCharArray());
            return new CsvRecords(reader, layout.delimiter(), settings.quote, layout.padded());
        });
    }

    private static void skipLine(PushbackReader reader) throws IOException {
        int c = reader.read();
        while (c >= 0 && c != '\n' && c != '\r') {
            c = reader.read();
        }
        if (c != '\r') {
            return;
        }
        int following = reader.read();
        if (following >= 0 && following != '\n') {
            reader.unread(following);
        }
    }
}
