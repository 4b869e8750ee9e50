package io.modelstore.transfer.internal.csv;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.modelstore.transfer.internal.csv.CsvDialect.Quoting;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Limits;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/** One pass over the records of a CSV text. An empty cell is null unless it was quoted. */
final class CsvRecords {

    /** FastCSV takes the end of the text for a closing quote. A last line of ours shows whether it was swallowed. */
    private static final String END = "\uFFFF\uFFFE";

    /** Stands in for the quote where there is none. Unicode sets this character aside, so that no text has it. */
    private static final char NO_QUOTE = '\uFDD1';

    private static final String IF_QUOTES_ARE_TEXT = " If no cell is quoted, say so (noQuotes, --no-quotes).";

    private final long linesAbove;
    private final boolean tabbed;
    private final Cells cells = new Cells();
    private final Iterator<@Nullable String[]> records;
    private boolean ended;
    private boolean spaced;
    private boolean fenced;

    /** The text starts below so many lines of its file. */
    CsvRecords(Reader text, CsvDialect dialect, long linesAbove) {
        char delimiter = dialect.delimiter();
        char quote = dialect.quoting() == Quoting.NONE ? NO_QUOTE : dialect.quote();
        if (delimiter == quote || delimiter == '\n' || delimiter == '\r') {
            throw new BadFileException("The delimiter cannot be a line end or the quote character. Choose another.");
        }
        this.linesAbove = linesAbove;
        tabbed = delimiter == '\t';
        Reader standard = dialect.quoting() == Quoting.BACKSLASH ? new BackslashEscapes(text, dialect) : text;
        records = CsvReader.builder()
                .fieldSeparator(delimiter)
                .quoteCharacter(quote)
                .commentCharacter('\uFFFD')
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(dialect.padded())
                .maxBufferSize(Limits.ROW_CHARACTERS)
                .build(cells, new Terminated(standard))
                .iterator();
    }

    /** Passes over the line that closes a Markdown code block. */
    void expectFence() {
        fenced = true;
    }

    /** The next record that has a cell worth reading, or null at the end. */
    @Nullable
    String @Nullable [] next() {
        while (!ended) {
            @Nullable String[] record = read();
            if (record.length == 0) {
                continue;
            }
            String last = record[record.length - 1];
            ended = record.length == 1 && END.equals(last);
            if (!ended && last != null && last.endsWith(END)) {
                throw problem(
                        record.length,
                        "a quote opens here and is never closed. Close it, or double it." + IF_QUOTES_ARE_TEXT);
            }
            boolean closesFence = fenced && record.length == 1 && CsvLayout.FENCE.equals(last);
            if (!ended && !closesFence && filledWidth(record) > 0) {
                return record;
            }
        }
        return null;
    }

    /** The number of cells up to the last that is not blank. */
    static int filledWidth(@Nullable String[] record) {
        int width = record.length;
        while (width > 0 && isBlank(record[width - 1])) {
            width--;
        }
        return width;
    }

    static boolean isBlank(@Nullable String cell) {
        return cell == null || cell.isBlank();
    }

    /** Reads the header. If it has a space after every delimiter, that space is no part of the cells below. */
    @Nullable
    String @Nullable [] header() {
        @Nullable String[] header = next();
        spaced = header != null && isSpaced(header);
        return header;
    }

    static boolean isSpaced(@Nullable String[] record) {
        return record.length > 1
                && Arrays.stream(record).skip(1).allMatch(cell -> cell != null && cell.startsWith(" "));
    }

    long line() {
        return cells.line;
    }

    boolean allQuoted() {
        return cells.allQuoted;
    }

    long characters() {
        return cells.characters;
    }

    long quotedCells() {
        return cells.quotedCells;
    }

    long backslashLine() {
        return cells.backslashLine;
    }

    long quotedTabLine() {
        return cells.quotedTabLine;
    }

    private @Nullable String[] read() {
        try {
            return records.next();
        } catch (CsvParseException e) {
            Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
            if (cause instanceof BadFileException ours) {
                throw ours;
            }
            // FastCSV wraps even errors, which say nothing about the text.
            if (cause instanceof Error error) {
                throw error;
            }
            int column = cells.row.size() + 1;
            if (String.valueOf(cause.getMessage()).contains("buffer size")) {
                throw tooLong(column);
            }
            throw problem(
                    column, "text follows a closing quote. Double each quote inside a cell." + IF_QUOTES_ARE_TEXT);
        }
    }

    private BadFileException tooLong(int column) {
        return problem(
                column,
                "the row has more than " + Limits.ROW_CHARACTERS
                        + " characters. Look for a quote that is never closed.");
    }

    private BadFileException problem(int column, String text) {
        return new BadFileException(cells.line, String.valueOf(column), text);
    }

    private final class Cells extends AbstractBaseCsvCallbackHandler<@Nullable String[]> {
        final List<@Nullable String> row = new ArrayList<>();
        long line;
        boolean allQuoted;
        long quotedCells;
        long backslashLine;
        long quotedTabLine;
        private long characters;

        @Override
        protected void handleBegin(long startingLine) {
            row.clear();
            line = linesAbove + startingLine;
            characters = 0;
            allQuoted = true;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int length, boolean quoted) {
            characters += length;
            if (characters > Limits.ROW_CHARACTERS) {
                throw tooLong(index + 1);
            }
            if (index < Limits.COLUMNS) {
                allQuoted &= quoted;
                if (quoted) {
                    row.add(quotedCell(buffer, offset, length));
                } else {
                    row.add(unquotedCell(index, buffer, offset, length));
                }
            } else if (length > 0) {
                throw problem(
                        index + 1,
                        "a row may have " + Limits.COLUMNS + " cells. Check the delimiter, or split the file.");
            }
        }

        /** Notes the signs that the quotes may mean something else than they do in the standard. */
        private String quotedCell(char[] buffer, int offset, int length) {
            String cell = new String(buffer, offset, length);
            quotedCells++;
            if (backslashLine == 0 && length > 0 && buffer[offset + length - 1] == '\\') {
                backslashLine = line;
            }
            if (tabbed && quotedTabLine == 0 && cell.indexOf('\t') >= 0) {
                quotedTabLine = line;
            }
            return cell;
        }

        private @Nullable String unquotedCell(int index, char[] buffer, int offset, int length) {
            int start = offset;
            int end = offset + length;
            boolean mayBePadded = spaced && index > 0;
            if (mayBePadded && start < end && buffer[start] == ' ') {
                start++;
            }
            if (start == end) {
                return null;
            }
            return new String(buffer, start, end - start);
        }

        @Override
        protected @Nullable String[] buildRecord() {
            return row.toArray(new String[0]);
        }
    }

    private static final class Terminated extends Reader {
        private final Reader text;
        private final Reader ending = new StringReader("\r\n" + END);

        Terminated(Reader text) {
            this.text = text;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int read = text.read(buffer, offset, length);
            if (read < 0) {
                return ending.read(buffer, offset, length);
            }
            return read;
        }

        @Override
        public void close() {}
    }
}
