package io.modelstore.database.internal.ddl;

/** What to do when the table, view or index to be created is already there. */
public enum ExistsPolicy {
    FAIL,
    IGNORE,
    REPLACE,
    TRANSFORM
}
