package io.modelstore.store.internal.copy.postgres;

import io.modelstore.store.internal.copy.TableLayout;
import java.util.List;

/**
 * A table that the server has.
 *
 * @param layout what a copy of it is to have
 * @param columns how to read each column of the layout
 * @param hasRowId whether it has our column for the order of insertion
 */
record ServerTable(TableLayout layout, List<ServerColumn> columns, boolean hasRowId) {

    List<ServerColumn> columnsNamed(List<String> names) {
        return names.stream()
                .map(name -> columns.get(layout.columnNames().indexOf(name)))
                .toList();
    }
}
