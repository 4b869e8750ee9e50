package io.modelstore.transfer;

import io.modelstore.transfer.internal.source.BadFileException;
import org.springframework.dao.NonTransientDataAccessException;

/** A file cannot be imported as it is. Nothing was written. */
public class ImportException extends NonTransientDataAccessException {

    private static final long serialVersionUID = 1L;

    private final long line;
    private final String column;

    ImportException(BadFileException problem) {
        super(problem.getMessage());
        this.line = problem.line();
        this.column = problem.column();
        for (Throwable detail : problem.getSuppressed()) {
            addSuppressed(detail);
        }
    }

    /** The line of the file, from 1; or 0 if the problem is with the whole file. */
    public long getLine() {
        return line;
    }

    /** The column's name or else its number; empty if the problem is with no single column. */
    public String getColumn() {
        return column;
    }
}
