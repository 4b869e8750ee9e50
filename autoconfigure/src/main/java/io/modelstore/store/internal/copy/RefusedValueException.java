package io.modelstore.store.internal.copy;

/** One value cannot be copied. {@link StoreCopy} adds the table and the row's id. The message never holds the value. */
public final class RefusedValueException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    /** Counts from 1, in the order of the source. */
    final long row;

    final String column;

    /** The column is empty if it is not known. */
    public RefusedValueException(long row, String column, String reason) {
        super(reason);
        this.row = row;
        this.column = column;
    }
}
