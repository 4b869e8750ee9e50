package io.modelstore.database.internal.write;

/** Rows that come from a file, whose owner cannot see what becomes of each and so has to be told. */
public interface ImportedRows {

    /** Hears one sentence on what was replaced or passed over, once the rows are written. */
    void notice(String sentence);

    /** Asked when there are no rows: whether the file says so, in a way that a failed download would not. */
    boolean isEmptyOnPurpose();
}
