package io.modelstore.database.internal.ddl;

import java.util.Collection;
import java.util.List;
import java.util.Set;

/** An index to be created. With an empty name, it is named after its table and columns. */
public record IndexSpec(List<String> columns, Set<String> descending, boolean isUnique, String name) {

    static IndexSpec on(Collection<String> columns) {
        return new IndexSpec(List.copyOf(columns), Set.of(), false, "");
    }

    public static IndexSpec uniqueOn(Collection<String> columns) {
        return new IndexSpec(List.copyOf(columns), Set.of(), true, "");
    }
}
