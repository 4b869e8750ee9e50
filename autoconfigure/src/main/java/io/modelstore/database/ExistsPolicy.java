package io.modelstore.database;

/** What to do when the table, view or index to be created is already there. */
enum ExistsPolicy {
    FAIL,
    IGNORE,
    REPLACE,
    TRANSFORM
}
