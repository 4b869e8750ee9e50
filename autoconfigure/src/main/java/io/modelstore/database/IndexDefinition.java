package io.modelstore.database;

import java.util.List;
import java.util.Set;

/**
 * An index to be created.
 *
 * @param columns its columns, in order
 * @param descending those of them that sort downwards
 * @param isUnique whether rows may not share their values
 * @param name its name; empty for {@code idx_<table>_<columns>}, with a number if another index has that
 */
public record IndexDefinition(List<String> columns, Set<String> descending, boolean isUnique, String name) {

    /** A plain index. */
    public static IndexDefinition on(String... columns) {
        return new IndexDefinition(List.of(columns), Set.of(), false, "");
    }

    /** Makes it unique. */
    public IndexDefinition unique() {
        return new IndexDefinition(columns, descending, true, name);
    }

    /** Makes these columns sort downwards. */
    public IndexDefinition descending(String... downwards) {
        return new IndexDefinition(columns, Set.copyOf(List.of(downwards)), isUnique, name);
    }

    /** Names it. */
    public IndexDefinition named(String indexName) {
        return new IndexDefinition(columns, descending, isUnique, indexName);
    }
}
