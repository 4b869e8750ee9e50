package io.modelstore.schema.internal;

import io.modelstore.internal.value.StorageType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as the database describes it.
 *
 * @param columns its columns, in their order
 * @param primaryKey the columns of its primary key; empty if it declares none
 * @param uniqueKeys the columns of each unique index that covers all rows
 */
public record TableDescription(
        List<ColumnDescription> columns, List<String> primaryKey, List<List<String>> uniqueKeys) {

    /**
     * One column.
     *
     * @param name its name
     * @param declaredType its type in the engine's words
     * @param storage the stored form that it keeps, or null if it keeps any
     * @param generated whether it is computed from other columns
     */
    public record ColumnDescription(
            String name, String declaredType, @Nullable StorageType storage, boolean generated) {}

    /** The names of the columns that can be written. */
    public List<String> storedColumns() {
        return columns.stream()
                .filter(column -> !column.generated())
                .map(ColumnDescription::name)
                .toList();
    }
}
