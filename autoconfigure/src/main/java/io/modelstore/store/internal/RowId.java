package io.modelstore.store.internal;

/**
 * One row, named so that the graphs of different models agree on it.
 *
 * @param table the table's folded name
 * @param key the row's key
 */
record RowId(String table, Object key) {}
