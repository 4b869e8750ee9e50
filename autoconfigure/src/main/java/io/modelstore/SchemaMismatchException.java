package io.modelstore;

import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** A table does not fit its model, and the store will not change it by itself. The file is as it was. */
public class SchemaMismatchException extends InvalidDataAccessResourceUsageException {

    private static final long serialVersionUID = 1L;

    private final String description;
    private final String action;

    /** Creates the exception from the difference that was found and what to do about it. */
    public SchemaMismatchException(String description, String action) {
        super(description + "\n" + action);
        this.description = description;
        this.action = action;
    }

    /** The difference between the model and the file. */
    public String getDescription() {
        return description;
    }

    /** What to do about it. */
    public String getAction() {
        return action;
    }
}
