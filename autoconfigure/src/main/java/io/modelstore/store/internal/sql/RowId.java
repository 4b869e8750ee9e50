package io.modelstore.store.internal.sql;

/**
 * One row, named so that the graphs of different models agree on it.
 *
 * @param table the table's folded name
 * @param key the row's key
 */
public record RowId(String table, Object key) {}
