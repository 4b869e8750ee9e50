package io.modelstore.database;

/** What to do when the table, view or index to be created is already there. */
public enum IfExists {
    FAIL,
    /** Leave it as it is. */
    IGNORE,
    /** Drop it, with its rows, and create it anew. */
    REPLACE,
    /** Keep a table's rows and change it to the new definition, dropping other columns. Elsewhere, like REPLACE. */
    TRANSFORM
}
