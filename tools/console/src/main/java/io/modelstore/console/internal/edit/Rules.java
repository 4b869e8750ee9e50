package io.modelstore.console.internal.edit;

import io.modelstore.database.ColumnInfo;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How the rows of a table are written. These rules are for a table that belongs to no model. */
class Rules {

    final TableRows rows;

    Rules(TableRows rows) {
        this.rows = rows;
    }

    /** A given value in the form in which its column stores it. */
    @Nullable
    Object stored(ColumnInfo column, @Nullable Object value) {
        return PlainValues.stored(column, value);
    }

    StoredRow insert(Map<String, @Nullable Object> values) {
        return rows.insert(values);
    }

    /** Each of the changes differs from what the row holds. */
    StoredRow update(StoredRow row, Map<String, @Nullable Object> changes) {
        return rows.update(row, changes);
    }

    void delete(StoredRow row) {
        rows.delete(row);
    }
}
