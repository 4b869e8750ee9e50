package io.modelstore.store.internal.sql;

import io.modelstore.mapping.internal.legacy.TextOrder;

/**
 * A text column that is part of an index.
 *
 * @param sql its expression in the query
 * @param table the quoted name of its table
 * @param column its quoted name
 * @param leading whether an index starts with it, so that any of its values is quick to find
 * @param order how it orders its text
 */
public record IndexedText(String sql, String table, String column, boolean leading, TextOrder order) {}
