package io.modelstore.transfer.internal.source;

import org.springframework.dao.NonTransientDataAccessException;

/** What is wrong with a file, and where. {@code Importer} hands it to the user as an {@code ImportException}. */
public final class BadFileException extends NonTransientDataAccessException {

    private static final long serialVersionUID = 1L;

    private final long line;
    private final String column;

    public BadFileException(String problem) {
        this(0, "", problem);
    }

    public BadFileException(long line, String column, String problem) {
        super(place(line, column) + problem);
        this.line = line;
        this.column = column;
    }

    private static String place(long line, String column) {
        if (line <= 0) {
            return "";
        }
        if (column.isEmpty()) {
            return "Line " + line + ": ";
        }
        return "Line " + line + ", column " + column + ": ";
    }

    public long line() {
        return line;
    }

    public String column() {
        return column;
    }
}
