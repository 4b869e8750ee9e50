package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.schema.internal.StoredColumn;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column of a type that is none of ours, which a class change only reads, as the server prints it. */
record UnknownColumn(CatalogColumn column) implements StoredColumn {
    @Override
    public List<String> parts() {
        return List.of(column.name());
    }

    @Override
    public String value() {
        String value = "t." + quote(column.name());
        // JSON spells times by ISO 8601, whatever the session's settings, and an array as a list.
        return "(to_json(" + value + ") #>> '{}')";
    }

    @Override
    public @Nullable Object read(ResultSet result, int index) throws SQLException {
        return result.getString(index);
    }

    @Override
    public List<String> constants(@Nullable Object stored) {
        return List.of(stored == null ? "NULL" : literal(NativeWriter.inputText(stored)));
    }
}
