package io.modelstore.mapping.internal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Sort;

/**
 * The names and the order that JPA's annotations give a relation.
 *
 * @param holderColumns the columns with the holder's key: in the join table, or in the targets' own table
 * @param targetColumns the columns with the target's key: in the join table, or in the holder's own table
 * @param mappedBy the targets' property that holds the relation, or null
 * @param orderBy the targets' properties by which a collection is sorted
 * @param orderColumn the column with each element's position, beside the holder's key; or null
 */
public record Join(
        List<String> holderColumns,
        List<String> targetColumns,
        @Nullable String mappedBy,
        Sort orderBy,
        @Nullable String orderColumn) {

    /** For a single reference in the holder's row. */
    static Join by(List<String> targetColumns) {
        return new Join(List.of(), targetColumns, null, Sort.unsorted(), null);
    }
}
