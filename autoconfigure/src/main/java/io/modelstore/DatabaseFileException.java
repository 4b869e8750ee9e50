package io.modelstore;

import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessResourceFailureException;

/** A database file cannot be opened, read or written. */
public class DatabaseFileException extends DataAccessResourceFailureException {

    private static final long serialVersionUID = 1L;

    private final String description;
    private final String action;

    /** Creates the exception from what went wrong and what to do about it. */
    public DatabaseFileException(String description, String action, @Nullable Throwable cause) {
        super(description + " " + action, cause);
        this.description = description;
        this.action = action;
    }

    /** What went wrong. */
    public String getDescription() {
        return description;
    }

    /** What to do about it. */
    public String getAction() {
        return action;
    }
}
