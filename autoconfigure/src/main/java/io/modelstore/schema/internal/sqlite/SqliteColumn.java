package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.schema.internal.StoredColumn;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SQLite keeps a stored form as it is, in one column. */
record SqliteColumn(String name) implements StoredColumn {
    @Override
    public List<String> parts() {
        return List.of(name);
    }

    @Override
    public String value() {
        return "t." + quote(name);
    }

    @Override
    public @Nullable Object read(ResultSet result, int index) throws SQLException {
        Object value = result.getObject(index);
        return value instanceof Integer small ? (Object) small.longValue() : value;
    }

    @Override
    public List<String> constants(@Nullable Object stored) {
        return List.of(TableDdl.constant(stored));
    }
}
