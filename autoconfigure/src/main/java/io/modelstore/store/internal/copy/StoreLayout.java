package io.modelstore.store.internal.copy;

import io.modelstore.schema.internal.Names;
import java.util.List;
import java.util.Optional;

/**
 * All that a copy takes from its source, but for the rows.
 *
 * @param tables the tables, ModelStore's own included
 * @param shapes what the source records of its models
 */
public record StoreLayout(List<TableLayout> tables, RecordedShapes shapes) {

    public Optional<TableLayout> table(String name) {
        return tables.stream().filter(table -> Names.same(table.name(), name)).findFirst();
    }
}
