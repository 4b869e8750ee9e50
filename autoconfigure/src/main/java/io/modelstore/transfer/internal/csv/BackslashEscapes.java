package io.modelstore.transfer.internal.csv;

import java.io.IOException;
import java.io.Reader;

/**
 * Turns the {@code \"} and {@code \\} of quoted cells into the standard's spelling, since FastCSV knows no escapes. Any
 * other backslash is text.
 */
final class BackslashEscapes extends Reader {

    private static final int NONE = -1;

    private final Reader text;
    private final CsvDialect dialect;
    private final char[] chunk = new char[8192];
    private int position;
    private int end;
    private int pending = NONE;
    private boolean quoted;
    private boolean quoteMayOpen = true;

    BackslashEscapes(Reader text, CsvDialect dialect) {
        this.text = text;
        this.dialect = dialect;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        for (int count = 0; count < length; count++) {
            int c = translated();
            if (c == NONE) {
                return count == 0 ? NONE : count;
            }
            buffer[offset + count] = (char) c;
        }
        return length;
    }

    private int translated() throws IOException {
        if (pending != NONE) {
            int c = pending;
            pending = NONE;
            return c;
        }
        int c = next();
        if (quoted && c == '\\') {
            return escaped(next());
        }
        if (c == dialect.quote() && quoteMayOpen) {
            // A doubled quote closes the cell and opens it again.
            quoted = !quoted;
        } else if (!quoted) {
            boolean padding = quoteMayOpen && c == ' ' && dialect.padded();
            quoteMayOpen = padding || c == dialect.delimiter() || c == '\n' || c == '\r';
        }
        return c;
    }

    private int escaped(int c) {
        if (c != '\\') {
            pending = c;
        }
        return c == dialect.quote() ? c : '\\';
    }

    private int next() throws IOException {
        while (position == end) {
            int read = text.read(chunk);
            if (read < 0) {
                return NONE;
            }
            position = 0;
            end = read;
        }
        return chunk[position++];
    }

    @Override
    public void close() {}
}
