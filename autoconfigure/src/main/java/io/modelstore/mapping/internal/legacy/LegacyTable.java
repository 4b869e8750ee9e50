package io.modelstore.mapping.internal.legacy;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The ways of one table that ModelStore did not create.
 *
 * @param columns by folded name
 * @param textOrders by folded name
 * @param rowKey the columns that tell its rows apart, if the engine gives it no row ids; or else none
 * @param counter where another program counts its ids, or null
 * @param sequence the sequence from which another program takes its ids, as SQL names it; or null
 * @param awaitsRows whether it is empty, and its first rows may show a column's form to be another one
 */
public record LegacyTable(
        Map<String, ColumnForm> columns,
        Map<String, TextOrder> textOrders,
        List<String> rowKey,
        @Nullable IdCounter counter,
        @Nullable String sequence,
        boolean awaitsRows) {}
