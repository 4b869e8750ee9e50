package io.modelstore.schema.internal;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A foreign key as the database describes it.
 *
 * @param table the table that has it
 * @param columns its columns there
 * @param target the table that it refers to
 * @param targetColumns the columns that it refers to, in the same order
 */
public record ForeignKey(String table, List<String> columns, String target, List<String> targetColumns) {

    /** Whether this column of this table is part of it. */
    public boolean covers(String otherTable, String column) {
        return Names.same(table, otherTable) && columns.stream().anyMatch(own -> Names.same(own, column));
    }

    /** Those of its columns that refer to one column of the target. */
    public List<String> columnsReferringTo(String targetColumn) {
        return IntStream.range(0, Math.min(columns.size(), targetColumns.size()))
                .filter(i -> Names.same(targetColumns.get(i), targetColumn))
                .mapToObj(columns::get)
                .toList();
    }
}
