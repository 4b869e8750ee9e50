package io.modelstore.transfer;

import org.springframework.dao.NonTransientDataAccessException;

/** What is wrong with a file, and where. {@code Importer} hands it to the user as an {@code ImportException}. */
final class BadFileException extends NonTransientDataAccessException {

    private static final long serialVersionUID = 1L;

    private final long line;
    private final String column;

    BadFileException(String problem) {
        this(0, "", problem);
    }

    BadFileException(long line, String column, String problem) {
        super(place(line, column) + problem);
        this.line = line;
        this.column = column;
    }

    private static String place(long line, String column) {
        if (line <= 0) {
            return "";
        }
        return column.isEmpty() ? "Line " + line + ": " : "Line " + line + ", column " + column + ": ";
    }

    long line() {
        return line;
    }

    String column() {
        return column;
    }
}
